"""A condition's national rates by sex and age, from a file or from the study itself."""

import re

import pandas as pd
from duckdb import DuckDBPyRelation

from prevalence.errors import InputError
from prevalence.readers.folder import Folder
from prevalence.readers.labels import bands_in, read_ages, read_levels
from prevalence.readers.number_styles import has_percent_sign
from prevalence.readers.rows import stored
from prevalence.readers.sources import open_rows
from prevalence.readers.table import Table
from prevalence.stats.printed import error_from_limits
from prevalence.study import SEX, Study
from prevalence.study.inputs import RateTable
from prevalence.study.published import EVERY_SEX, Rates
from prevalence.study.published_references import lack_of_rates


def rates(study: Study, folder: Folder, name: str, stated: Rates) -> DuckDBPyRelation:
    """As proportions. A rate whose error is unknown has no variance."""
    rows = _in_file(study, folder, name, stated) if stated.table else _in_study(stated)
    rows = rows.reindex(columns=["sex", "first_age", "last_age", "rate", "lower", "upper", "base"])
    rate, lower, upper = (rows[column].astype(float) / stated.per for column in ("rate", "lower", "upper"))
    variance = (error_from_limits(lower, upper) ** 2).fillna(rate * (1 - rate) / rows["base"])
    rows = rows.assign(condition=name, rate=rate, variance=variance.mask(rate == 0, 0), _row=rows.index)
    return folder.session.sql(f"""
        select _row, condition, sex::varchar as sex, first_age::integer as first_age, last_age::integer as last_age,
            rate, variance
        from {stored(folder.session, rows)}
    """)


def _in_study(stated: Rates) -> pd.DataFrame:
    rows = [(sex, *ages, *rate) for sex in stated.values for ages, rate in stated.bands_of(sex).items()]
    return pd.DataFrame(rows, columns=["sex", "first_age", "last_age", "rate", "lower", "upper"])


def _in_file(study: Study, folder: Folder, name: str, stated: Rates) -> pd.DataFrame:
    source, setting = study.inputs.rates[str(stated.table)], f"inputs.rates.{stated.table}"
    wanted = [source.age, source.rate, source.sex, source.lower, source.upper, source.base]
    table = open_rows(study, folder, source, setting, wanted).in_memory()
    everyone = pd.Series(EVERY_SEX, table.cells.index, name="sex")
    sexes = read_levels(table, source.sex, study, SEX) if source.sex else everyone
    ages = read_ages(table, source.age, [sexes], source.top_age)
    figures, condition = _figures(table, source, stated.per, name), study.conditions[name]
    for sex in study.levels_of(study.as_estimated(condition), SEX) if sexes.notna().all() else []:
        own = ages[sexes.isin([sex, EVERY_SEX])]
        if ages.notna().all(axis=None) and (problem := lack_of_rates(study, condition, sex, bands_in(own))):
            raise InputError(f'{table.name}: for "{name}", {problem}')
    return ages.assign(sex=sexes, **figures)


def _figures(table: Table, source: RateTable, per: float, name: str) -> dict[str, pd.Series]:
    rate, cells = _in_units(table, source.rate, per, name), table.column(source.rate)
    table.expect_present("values_are_known", rate, cells, "where a rate is needed", "Fill it in.")
    cause, cure = f"which is no rate per {per:g}", f"Correct it, or conditions.{name}.published.rates.per in study.yml."
    table.expect_between("values_are_in_range", rate / per, (0, 1 - 1e-9), cells, cause, cure)
    if source.base:
        table.expect_range(str(table.column(source.base).name), (1, None), "A base is a number of respondents.")
        return {"rate": rate, "base": table.numbers(source.base)}
    if not (source.lower and source.upper):
        return {"rate": rate}
    lower, upper = (_in_units(table, headings, per, name) for headings in (source.lower, source.upper))
    cause, cure = "which is not between its limits", f"Check the columns in {table.setting}."
    table.expect_between(
        "rates_are_within_limits", (rate - lower).clip(upper=upper - rate), (0, None), cells, cause, cure
    )
    return {"rate": rate, "lower": lower, "upper": upper}


def _in_units(table: Table, headings: list[str], per: float, name: str) -> pd.Series:
    """A per cent sign states its cell's unit, which the study's `per` must not contradict."""
    numbers, cells = table.numbers(headings), table.column(headings)
    if per > 1 and numbers.max() < 1 and re.search(r"(?i)proportion|fraction", str(cells.name)):
        raise InputError(
            f"{table.name}: column {cells.name} seems to run from 0 to 1, and conditions.{name}.published.rates.per is "
            f"{per:g}. Make that 1 in study.yml or, if it is right, give the column another heading."
        )
    if not (is_signed := has_percent_sign(cells)).any():
        return numbers
    if per not in (1, 100):
        raise InputError(
            f"{table.name}: column {cells.name} has percentages, and conditions.{name}.published.rates.per is {per:g}. "
            "Make that 100 in study.yml, or take the per cent signs off."
        )
    if per * table.percent_sign != 100:
        cause, cure = "where the others have a per cent sign", "Write them all in one way."
        table.expect_between("units_agree", numbers.mask(is_signed, 0), (0, 0), cells, cause, cure)
    return numbers * (per / 100 / table.percent_sign)
