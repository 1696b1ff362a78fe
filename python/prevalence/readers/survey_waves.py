"""Each file of a survey, brought to common names, with its codes checked and its variables derived."""

from dataclasses import replace
from itertools import combinations

import pandas as pd

from prevalence.errors import InputError, listing
from prevalence.readers.combine import open_combined
from prevalence.readers.folder import Folder
from prevalence.readers.headings import ROW_BREAK, heading_key, matching
from prevalence.readers.page import Needs
from prevalence.readers.parts import MISSING_MARK
from prevalence.readers.replicate_weights import replicate_headings
from prevalence.readers.survey_derived import Derived
from prevalence.readers.survey_readings import looks_like_design
from prevalence.readers.survey_values import declared
from prevalence.readers.syntax import names_in
from prevalence.readers.table import Table
from prevalence.study import AGE, Study
from prevalence.study.cells import as_codes, as_numbers, codes_of
from prevalence.study.factors import Factor
from prevalence.study.survey import Column, Survey, Wave


def read_waves(study: Study, survey: Survey, folder: Folder) -> dict[str, Derived]:
    """Waves stay apart, so that a column which one of them lacks is an error and never a run of blanks."""
    tables, problems = {}, []
    for name, wave in survey.waves.items():
        try:
            tables[name] = _open(study, survey, folder, name, wave)
        except InputError as error:
            problems.append(str(error))
    for one, other in combinations(tables.values(), 2):
        if one.page.cells.equals(other.page.cells) and len(one.cells) == len(other.cells):
            problems.append(
                f"{one.setting} and {other.setting} hold the same rows ({one.name}). Give each its own file."
            )
    if problems:
        raise InputError("\n".join(problems))
    for column in survey.columns:
        if not any(table.has(column) for table in tables.values()):
            raise InputError(
                f'{listing(table.name for table in tables.values())}: there is no column "{column}". '
                f"Correct survey.columns.{column} in study.yml, or rename the file's column under survey.waves."
            )
    waves = {}
    for name, wave in survey.waves.items():
        _expect_no_doubtful_codes(tables[name], study, survey)
        if survey.design.id:
            tables[name].expect_unique(tables[name].keys(survey.design.id))
        table = _decode(tables[name], study, survey)
        for column, allowed in survey.columns.items():
            if table.has(column):
                _expect(table, column, allowed)
        sections = [(f"survey.waves.{name}", wave.derive), ("survey", survey.derive)]
        waves[name] = Derived(table, [(*step, section) for section, steps in sections for step in steps.items()])
    return waves


def _open(study: Study, survey: Survey, folder: Folder, name: str, wave: Wave) -> Table:
    """Only the columns that the study mentions are kept, since a survey has thousands."""
    likely = [*survey.columns, *wave.rename, *(factor.survey or key for key, factor in study.factors.items())]
    mentioned = heading_key(study.model_dump_json())

    def keeps(heading: str) -> bool:
        is_mentioned = any(heading_key(row).rpartition(":")[2] in mentioned for row in heading.split(ROW_BREAK))
        return is_mentioned or bool(replicate_headings(survey.design, [heading])) or looks_like_design(study, heading)

    needs = Needs([[heading] for heading in likely], keeps, keeps_missing_codes=True)
    rows = open_combined(folder, wave, f"survey.waves.{name}", needs)
    for heading in filter(rows.has, likely):
        rows.column(heading)
    labels = dict(rows.outline.page.value_labels)
    for common, column in {common: rows.column(own) for own, common in wave.rename.items()}.items():
        rows, labels[common] = rows.with_column(common, column), rows.outline.page.value_labels.get(column.name, {})
    table = rows.in_memory()
    return replace(table, page=replace(table.page, value_labels=labels))


def _decode(table: Table, study: Study, survey: Survey) -> Table:
    """Blank the missing codes, and put its value label in place of any code that the study lists by label.

    A code that its file declares missing is blanked too, unless the study lists it or its label.
    """
    stated = {table.column(name).name: one for name, one in survey.columns.items() if table.has(name)}
    blanked: dict[str, pd.Series] = {}
    sources = [(one.survey or name, one) for name, one in study.factors.items()]
    fed = [(table.column(name).name, one) for name, one in sources if table.has(name)]
    columns, replicates = [], set(replicate_headings(survey.design, table.cells.columns.tolist()))
    for heading, marked in table.cells.items():
        # Any number is a possible weight, whatever codes mean missing elsewhere.
        if heading in replicates:
            columns.append(marked)
            continue
        own, factors = stated.get(heading, Column()), [one for name, one in fed if name == heading]
        missing, listed = survey.missing if own.missing is None else own.missing, list(own.codes or [])
        listed += [code for one in factors for code in [*dict(one.survey_codes), *one.missing]]
        cells = marked.str.removeprefix(MISSING_MARK)
        values = table.plain(cells) if heading in stated or factors or missing else cells
        labels = table.page.value_labels.get(str(heading))
        # A weight's values may all differ, and are slow to read as codes.
        codes = as_codes(values) if missing or listed or labels else values
        is_missing, is_listed = codes.isin(codes_of(missing)), codes.isin(codes_of(listed))
        if labels:
            named = codes.map({code: label for value, label in labels.items() for code in codes_of([str(value)])})
            is_missing |= as_codes(named).isin(codes_of(missing))
            by_label = as_codes(named).isin(codes_of(listed)) & ~is_listed
            values = named.where(by_label, codes).astype("str").rename(str(heading)) if by_label.any() else values
            is_listed |= by_label
        is_missing |= marked.str.startswith(MISSING_MARK) & ~is_listed
        columns.append(values.mask(is_missing))
        blanked |= {str(heading): values[is_missing]} if is_missing.any() else {}
    return replace(table, cells=pd.concat(columns, axis=1), page=replace(table.page, missing_codes=blanked))


def _expect_no_doubtful_codes(table: Table, study: Study, survey: Survey) -> None:
    """A survey-wide missing code such as 9 could as well be a real weight, PSU, area, age, score or answer."""
    codes = [code for code in codes_of(survey.missing) if code.lstrip("-")[:1].isdigit()]
    if not codes:
        return
    design, age = survey.design, study.factors[AGE]
    keys = [design.weight, design.stratum, design.psu, design.household, *(x.column for x in survey.areas.values())]
    keys += [None if age.is_coded else age.survey or AGE]
    expressions = [survey.eligible, *survey.derive.values()]
    expressions += [sql for wave in survey.waves.values() for sql in wave.derive.values()]
    for one in study.conditions.values():
        check = one.false_negatives
        keys += [one.weight, check.weight if check else None]
        expressions += [one.outcome, one.eligible, check.evidence if check else None]
    read = [name for sql in filter(None, expressions) for name in names_in(sql)]
    read += [
        own for name, one in study.factors.items() for own in filter(None, [one.survey or name, one.self_reported])
    ]
    any_number = {table.column(name).name for name in filter(None, keys) if table.has(name)}
    for heading in dict.fromkeys(table.column(name).name for name in filter(None, [*keys, *read]) if table.has(name)):
        cells, own = table.column(str(heading)), declared(survey, str(heading)) or Column()
        if own.missing is None:
            values = as_codes(table.plain(cells))
            factors = [one for name, one in study.factors.items() if matching(one.survey or name, [str(heading)])]
            real = [x for x in codes if x[0] != "-"] if heading in any_number else _real(codes, values, own, factors)
            table.expect_between(
                "missing_codes_are_clear",
                values.isin(real),
                (None, 0),
                cells,
                "which survey.missing lists but may be a real value",
                f"List this column's own missing codes, or [], under survey.columns.{heading}.missing in study.yml.",
            )


def _real(codes: list[str], values: pd.Series, own: Column, factors: list[Factor]) -> list[str]:
    """Those that the study also lists as answers, or that lie among the column's other numbers."""
    listed = codes_of([*(own.codes or []), *(code for one in factors if one.is_coded for code, _ in one.survey_codes)])
    if listed:
        return [code for code in codes if code in listed]
    others = as_numbers(values[~values.isin(codes)].drop_duplicates())[0].dropna()
    lower, upper = own.range or (None, None)
    # A scale that reaches 6 may as well go on to 7.
    lower, upper = (
        others.min() if lower is None else lower,
        others.max() + (len(others) > 4) if upper is None else upper,
    )
    known = codes_of([code for one in factors for code in one.missing])
    return [code for code in codes if lower <= float(code) <= upper and code not in known]


def _expect(table: Table, column: str, allowed: Column) -> None:
    cells = table.column(column)
    cure = f"Compare survey.columns.{column} in study.yml with the survey's dictionary."
    if allowed.codes is not None:
        cause = "which is neither one of its codes nor a missing code"
        table.expect_in(as_codes(cells), codes_of(allowed.codes), cells, cause, cure)
    if allowed.range is not None:
        table.expect_range(column, allowed.range, cure)
