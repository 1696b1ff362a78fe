"""Each file of a survey, brought to common names, with its codes checked and its variables derived."""

import json
from dataclasses import replace
from pathlib import Path

import pandas as pd

from prevalence.cells import as_codes, codes_of
from prevalence.errors import InputError, listing
from prevalence.readers.table import Table, heading_key
from prevalence.study import AGE, Study
from prevalence.study.inputs import Source
from prevalence.study.survey import Column, Survey, Wave


def read_waves(study: Study, survey: Survey, data_dir: Path) -> dict[str, Table]:
    """Waves stay apart, so that a column which one of them lacks is an error and never a run of blanks."""
    tables = {name: _open(data_dir, name, wave) for name, wave in survey.waves.items()}
    for column in survey.columns:
        if not any(table.has(column) for table in tables.values()):
            raise InputError(
                f'{listing(table.name for table in tables.values())}: there is no column "{column}". '
                f"Correct survey.columns.{column} in study.yml, or rename the file's column under survey.waves."
            )
    for name, wave in survey.waves.items():
        table = _blank_missing(tables[name], study, survey)
        for column, allowed in survey.columns.items():
            if table.has(column):
                _check(table, column, allowed)
        for setting, derived in [(f"survey.waves.{name}", wave.derive), ("survey", survey.derive)]:
            for variable, sql in derived.items():
                table = table.with_column(variable, table.evaluate(sql, f"{setting}.derive.{variable}"))
        tables[name] = table
    return tables


def _open(data_dir: Path, name: str, wave: Wave) -> Table:
    table = Table.open(data_dir, Source(file=wave.file), f"survey.waves.{name}")
    for common, cells in {common: table.column(own) for own, common in wave.rename.items()}.items():
        table = table.with_column(common, cells)
    return table


def _blank_missing(table: Table, study: Study, survey: Survey) -> Table:
    """Blank the missing codes, in just the columns that the study mentions: a survey has thousands."""
    mentioned = heading_key(study.model_dump_json())
    declared = {table.column(name).name: column for name, column in survey.columns.items() if table.has(name)}
    _refuse_doubtful_codes(table, study, survey)
    columns = []
    for heading, cells in table.cells.items():
        own = declared[heading].missing if heading in declared else None
        if heading_key(str(heading)).rpartition(": ")[2] in mentioned:
            cells = cells.mask(as_codes(cells).isin(codes_of(survey.missing if own is None else own)))
        columns.append(cells)
    return replace(table, cells=pd.concat(columns, axis=1))


def _refuse_doubtful_codes(table: Table, study: Study, survey: Survey) -> None:
    """A survey-wide missing code such as 9 could as well be a real weight, PSU or age."""
    design, age = survey.design, study.factors[AGE]
    names = [design.weight, design.stratum, design.psu, *(one.weight for one in study.conditions.values())]
    doubtful = [code for code in codes_of(survey.missing) if not code.startswith("-")]
    for name in filter(None, [*names, None if age.is_coded else age.survey or AGE]):
        if doubtful and table.has(name) and survey.columns.get(name, Column()).missing is None:
            table.refuse(
                table.column(name),
                as_codes(table.column(name)).isin(doubtful),
                "which survey.missing lists but may be a real value",
                f"List this column's own missing codes, or [], under survey.columns.{name}.missing in study.yml.",
            )


def _check(table: Table, column: str, allowed: Column) -> None:
    cells = table.column(column)
    cure = f"Compare survey.columns.{column} in study.yml with the survey's dictionary."
    if allowed.codes is not None:
        codes = as_codes(cells)
        is_bad = codes.notna() & ~codes.isin(codes_of(allowed.codes))
        table.refuse(cells, is_bad, "which is neither one of its codes nor a missing code", cure)
    if allowed.range is not None:
        numbers = table.numbers(column)
        is_bad = numbers.notna() & (numbers != numbers.clip(*allowed.range))
        table.refuse(cells, is_bad, f"which is outside {json.dumps(allowed.range)}", cure)
