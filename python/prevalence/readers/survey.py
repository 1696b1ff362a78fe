"""The survey as each condition sees it: design, outcome and risk-factor levels for every row."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from prevalence.errors import InputError
from prevalence.readers.folder import Folder
from prevalence.readers.replicate_weights import read_multipliers
from prevalence.readers.survey_gaps import lopsided_blanks, unseen_ages
from prevalence.readers.survey_pooling import relabelled_codes, unlike_outcomes, unlike_units
from prevalence.readers.survey_readings import pooled_design, unnamed_design
from prevalence.readers.survey_values import Answers, unaccounted_values
from prevalence.readers.survey_waves import read_waves
from prevalence.readers.table import Table
from prevalence.study import AGE, SEX, Condition, Study
from prevalence.study.ages import OLDEST
from prevalence.study.cells import as_codes, as_keys, as_padded, as_text, codes_of
from prevalence.study.factors import Factor
from prevalence.study.survey import Survey, SurveyArea

LEVEL_PREFIX = "level_of_"
# For a respondent with both a measurement and a report of it: their age and sex's ratio of the two.
RATIO_PREFIX = "ratio_of_"


def read_survey(study: Study, folder: Folder) -> pd.DataFrame:
    """A row for each condition and respondent. Rows outside the analysis stay, with their `exclusion`."""
    if (survey := study.survey) is None or not study.surveyed_conditions:
        return pd.DataFrame()
    frames, answers = [], {name: dict[str, Answers]() for name in study.surveyed_conditions}
    described = [one for one in [*survey.describe, survey.region] if one and one not in survey.areas]
    for wave, derived in read_waves(study, survey, folder).items():
        table = derived.table
        eligible = _eligible(table, survey.eligible, "survey.eligible")
        adults, read = table.rows(eligible), dict[str, pd.Series]()
        common = _common_columns(folder, table, study, survey, eligible)
        ages = None if study.factors[AGE].is_coded else _measure(adults, study, AGE).reindex(table.cells.index)
        for name, condition in study.surveyed_conditions.items():
            if wave in (condition.waves or survey.waves):
                factors = list(dict.fromkeys([*study.survey_factors(condition), *described]))
                read |= {factor: _levels(adults, study, factor) for factor in factors if factor not in read}
                levels = pd.DataFrame({factor: read[factor] for factor in factors}, index=table.cells.index)
                sample = _sample(table, study, survey, name, condition, eligible, levels, ages)
                answers[name][wave] = Answers(derived, sample, levels, ages)
                for factor in (one for one in factors if study.factors[one].self_reported):
                    sample[RATIO_PREFIX + factor] = _corrected(adults, study, factor)[1]
                rows = _numbered(sample.join(levels.add_prefix(LEVEL_PREFIX)).assign(**common), survey)
                frames.append(rows.assign(condition=name, wave=wave))
    _note_design(folder, survey)
    for name, waves in answers.items():
        for check, message in _doubts(study, name, waves):
            finding = {"check_name": check, "subject": name, "message": message, "affected": 1, "total": 1}
            folder.notes.append(finding | {"input": "survey", "outcome": "error"})
    return pd.concat(frames).reset_index(drop=True)


def _doubts(study: Study, name: str, waves: dict[str, Answers]) -> Iterator[tuple[str, str]]:
    condition = study.conditions[name]
    checks = [
        ("values_are_accounted_for", unaccounted_values(study, condition, waves)),
        ("waves_agree", relabelled_codes(study, condition, waves)),
        ("waves_agree", unlike_units(study, condition, waves)),
        ("waves_agree", unlike_outcomes(name, waves)),
        ("design_has_one_reading", pooled_design(study, name, condition, waves)),
        ("respondents_span_the_ages", unseen_ages(study, name, condition, waves)),
    ]
    for one in waves.values():
        checks.append(("design_has_one_reading", unnamed_design(study, name, condition, one)))
        checks.append(("blanks_leave_a_fair_sample", lopsided_blanks(study, name, condition, one)))
    yield from ((check, message) for check, messages in checks for message in messages)


def _numbered(rows: pd.DataFrame, survey: Survey) -> pd.DataFrame:
    """By id, or else by all that is known of them, so that no draw depends on the order of a file."""
    design, keys = survey.design, []
    for name in ["id"] if design.id else rows.columns.drop([] if design.psu or design.household else ["psu"]):
        values = rows[name]
        if name == "multipliers":
            values = values.map(lambda own: own @ np.sqrt(np.arange(2, len(own) + 2)), na_action="ignore").astype(float)
        keys += [values.str.len(), values] if name == "id" else [values]
    numbers = np.empty(len(rows), dtype=int)
    numbers[np.lexsort([pd.factorize(key, sort=True)[0] for key in reversed(keys)])] = np.arange(1, len(rows) + 1)
    rows["respondent"] = numbers
    if not (design.psu or design.household):
        rows["psu"] = rows["id"] if design.waves_share_psus else pd.array(pa.array(numbers).cast(pa.string()), "str")
    return rows.drop(columns="id", errors="ignore")


def _common_columns(
    folder: Folder, table: Table, study: Study, survey: Survey, eligible: pd.Series
) -> dict[str, pd.Series]:
    """Those that are the same for every condition."""
    adults = table.rows(eligible)
    columns = {LEVEL_PREFIX + level: _area_codes(folder, adults, level, area) for level, area in survey.areas.items()}
    if survey.design.replicates:
        columns["multipliers"] = read_multipliers(adults, survey.design)
    if sql := study.validation.split_by:
        values = adults.with_column("validation.split_by", adults.evaluate(sql, "validation.split_by"))
        numbers = values.known_counts("validation.split_by")
        columns["part"] = (numbers % study.validation.parts // 1).astype("Int32")
    return columns


def _area_codes(folder: Folder, table: Table, level: str, area: SurveyArea) -> pd.Series:
    cells = table.column(area.column)
    written = as_padded(cells, area.pad) if area.pad else as_keys(cells)
    codes = written.where(as_codes(cells).notna() | written.isin(area.codes))
    # The gate refuses any of these that is also an area's code.
    for mark in written[codes.isna()].dropna().unique():
        message = f'{table.name}: "{mark}" in column {cells.name} is read as unknown.'
        folder.note("survey", "marks_are_not_areas", f"survey.areas.{level}: {mark}", message, 0, 1)
    if codes.isna().all():
        raise InputError(
            f"{table.name}: column {cells.name} is missing for everyone who is eligible. "
            f"Check survey.areas.{level} in study.yml."
        )
    return codes


def _note_design(folder: Folder, survey: Survey) -> None:
    design = survey.design
    is_unstated = not (design.stratum or design.psu or design.household or design.replicates)
    message = (
        "survey.design: it names no strata and no PSUs, so each respondent counts as drawn alone. "
        "If the survey was clustered, every interval is too narrow: name its columns there."
        if is_unstated
        else "survey.design: it names strata, PSUs or replicate weights."
    )
    folder.note("survey", "design_is_declared", "survey.design", message, int(is_unstated), 1)


def _eligible(table: Table, sql: str | None, setting: str) -> pd.Series:
    if sql is None:
        return pd.Series(True, index=table.cells.index)
    eligible = table.holds(sql, setting).fillna(False).astype(bool)
    if not eligible.any():
        raise InputError(f'{table.name}: no row has "{sql}". Check {setting} in study.yml.')
    return eligible


def _is_known(table: Table, study: Study, name: str, column: str | None = None) -> pd.Series:
    factor = study.factors[name]
    cells = table.column(column or factor.survey or name)
    codes = as_codes(cells)
    return (codes.notna() & ~codes.isin(codes_of(factor.missing))) | _by_mark(cells, factor).notna()


def _by_mark(cells: pd.Series, factor: Factor) -> pd.Series:
    """The level of each mark, such as NA, that the study lists as a code."""
    marks = {code.strip().lower(): level for code, level in factor.survey_codes if not codes_of([code])}
    return as_text(cells).str.lower().map(marks) if marks else pd.Series(np.nan, cells.index)


def _measure(table: Table, study: Study, name: str, column: str | None = None) -> pd.Series:
    cells = table.column(column or study.factors[name].survey or name).where(_is_known(table, study, name, column))
    return replace(table, cells=cells.to_frame()).numbers(str(cells.name))


def _corrected(table: Table, study: Study, name: str) -> tuple[pd.Series, pd.Series]:
    """The measurement, or else the report times its age and sex's ratio; and that ratio for those with both."""
    measured, reported = _measure(table, study, name), _measure(table, study, name, study.factors[name].self_reported)
    groups = _levels(table, study, SEX) + " " + _levels(table, study, AGE)
    has_both = measured.notna() & reported.notna()
    pairs = has_both.groupby(groups).sum()[groups[measured.isna() & reported.notna()].dropna().unique()]
    for group, size in pairs[pairs < study.thresholds.fewest_respondents].items():
        raise InputError(
            f'{table.name}: only {size} respondents who are "{group}" have both {measured.name} and {reported.name}, '
            f"too few to correct the others by. Merge age bands, or remove factors.{name}.self_reported in study.yml."
        )
    means = [values.where(has_both).groupby(groups).transform("mean") for values in (measured, reported)]
    return measured.fillna(reported * means[0] / means[1]), (means[0] / means[1]).where(has_both)


def _levels(table: Table, study: Study, name: str) -> pd.Series:
    factor = study.factors[name]
    if factor.collapses:
        return _levels(table, study, factor.collapses).map(factor.merged_levels)
    cells = table.column(factor.survey or name)
    is_known = _is_known(table, study, name)
    if not is_known.any():
        raise InputError(
            f"{table.name}: column {cells.name} is missing for everyone who is eligible. "
            f"Check factors.{name}.survey in study.yml, or leave this wave out of the conditions that use it."
        )
    cause = f'which no level of factor "{name}" lists'
    cure = f"Add it under factors.{name}.levels or .missing in study.yml."
    if name == AGE and not factor.is_coded:
        years = _measure(table, study, name)
        levels = _cut(years, {band: (ages.first, ages.last + 1) for band, ages in study.age_bands.items()})
        # Ages outside every band are no fault: children are simply not modelled.
        table.expect_between("values_are_in_range", years, (0, OLDEST), cells, cause, cure)
    elif factor.is_measured:
        values = _corrected(table, study, name)[0] if factor.self_reported else _measure(table, study, name)
        is_known = values.notna()
        levels = _cut(values, {level_name: level.bounds for level_name, level in factor.levels.items()})
        table.expect_present("values_have_a_level", levels[values.notna()], cells, cause, cure)
    else:
        level_of = {code: level for written, level in factor.survey_codes for code in codes_of([written])}
        levels, by_mark = as_codes(cells).map(level_of), _by_mark(cells, factor)
        levels = levels.astype("str").fillna(by_mark) if by_mark.notna().any() else levels
        table.expect_in(as_codes(cells).where(is_known), level_of, cells, cause, cure)
    return levels.astype("str").where(is_known, factor.missing_as)


def _cut(values: pd.Series, bounds: Mapping[str, tuple[float, float]]) -> pd.Series:
    levels = pd.Series(None, index=values.index, dtype="str")
    for level, (lower, upper) in bounds.items():
        levels[values.between(lower, upper, inclusive="left")] = level
    return levels


def _sample(
    table: Table,
    study: Study,
    survey: Survey,
    name: str,
    condition: Condition,
    eligible: pd.Series,
    levels: pd.DataFrame,
    ages: pd.Series | None,
) -> pd.DataFrame:
    setting = f"conditions.{name}"
    outcome = table.holds(condition.outcome or "", f"{setting}.outcome")
    weight_column = condition.weight or survey.design.weight
    weight = table.counts(weight_column, are_whole=False) if weight_column else pd.Series(1.0, index=table.cells.index)
    reasons = {
        "not_eligible": ~eligible,
        "age_missing": ~_is_known(table, study, AGE) & levels[AGE].isna(),
        "outside_ages_or_sexes": _is_outside(study, condition, levels, ages),
        "not_eligible_for_condition": ~_eligible(table, condition.eligible, f"{setting}.eligible"),
        "weight_missing": weight.isna(),
        "weight_zero": weight == 0,
        "outcome_missing": outcome.isna(),
        "factor_missing": levels[study.survey_factors(condition)].isna().any(axis=1) & (study.imputation.copies == 0),
    }
    exclusion = pd.Series(np.select(list(reasons.values()), list(reasons), ""), index=table.cells.index)
    is_analysed = exclusion == ""
    if not is_analysed.any():
        tally = ", ".join(f"{rows:,} {reason}" for reason, rows in exclusion.value_counts().items())
        raise InputError(
            f'{table.name}: no row can be analysed for "{name}" ({tally}). '
            f"Check its outcome and weight, or list the waves that asked about it under {setting}.waves."
        )
    design = {"stratum": pd.Series("all", index=table.cells.index)}
    units = {"stratum": survey.design.stratum, "household": survey.design.household}
    for unit, column in (units | {"psu": survey.design.psu or survey.design.household}).items():
        if column:
            design[unit] = as_codes(table.column(column)).rename(column)
            needed, cause = design[unit][exclusion.isin(["", "factor_missing"])], "for a respondent in the analysis"
            table.expect_present("design_is_known", needed, design[unit], cause, f"Fill in the {unit}.")
    return pd.DataFrame(
        {
            "psu": table.cells.index.to_series(),
            **{unit: codes.astype("str") for unit, codes in design.items()},
            **({"id": as_keys(table.column(survey.design.id))} if survey.design.id else {}),
            "weight": weight,
            "outcome": outcome,
            "exclusion": exclusion.mask(is_analysed),
            **_evidence(table, setting, condition, weight),
        }
    )


def _evidence(table: Table, setting: str, condition: Condition, weight: pd.Series) -> dict[str, pd.Series]:
    if (check := condition.false_negatives) is None:
        return {}
    return {
        "has_evidence": table.holds(check.evidence, f"{setting}.false_negatives.evidence"),
        "evidence_weight": table.counts(check.weight, are_whole=False) if check.weight else weight,
    }


def _is_outside(study: Study, condition: Condition, levels: pd.DataFrame, years: pd.Series | None) -> pd.Series:
    """Whoever cannot be shown to be of the condition's ages and sexes."""
    inside = levels[AGE].isin(study.levels_of(condition, AGE))
    if condition.sexes:
        inside &= levels[SEX].isin(condition.sexes)
    if years is not None:
        ages = study.ages_of(condition)
        inside &= ~((years < ages.first) | (years >= ages.last + 1))
    return ~inside
