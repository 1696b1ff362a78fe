"""Counts by sex and age that are averaged over several years: a proxy's, and deaths with the life that each loses."""

import numpy as np
import pandas as pd

from prevalence.ages import OLDEST
from prevalence.errors import InputError, suggestion
from prevalence.readers.folder import Folder
from prevalence.readers.labels import expect_splittable, read_ages, read_levels, require_every_age_and_sex
from prevalence.readers.sources import open_source
from prevalence.readers.table import Table
from prevalence.study import SEX, Study
from prevalence.study.inputs import Counts

# Deaths in a band with no end, such as 90+, are taken to be this many years into it.
_YEARS_INTO_OPEN_BAND = 2.5


def read_proxy(study: Study, folder: Folder, name: str) -> pd.DataFrame:
    """`name` is the condition's."""
    proxy = study.conditions[name].proxy
    assert proxy is not None
    source = study.inputs.proxies[proxy.table]
    table = open_source(folder, source, f"inputs.proxies.{proxy.table}", _columns(source))
    rows = _yearly_counts(table, source, study, proxy.factor, _years(table, source))
    require_every_age_and_sex(table, source.age, study, rows, rows["sex"])
    return rows.assign(condition=name)


def read_deaths(study: Study, folder: Folder) -> pd.DataFrame:
    causes = {name: one.burden.cause for name, one in study.conditions.items() if one.burden and one.burden.cause}
    if (source := study.inputs.deaths) is None or not causes:
        return pd.DataFrame()
    table = open_source(folder, source, "inputs.deaths", [source.area, source.cause, *_columns(source)])
    written, years = table.keys(source.cause), _years(table, source)
    for name, cause in causes.items():
        if not (written.str.lower() == cause.lower()).any():
            raise InputError(
                f'{table.name}: no row has the cause "{cause}". {suggestion(cause, written.dropna().unique())} '
                f"Correct conditions.{name}.burden.cause in study.yml."
            )
    areas = table.keys(source.area)
    rows = _yearly_counts(table, source, study, study.burden_factor, years, areas, written.str.lower())
    expect_splittable(table, source.age, study, rows)
    rows = rows.assign(area_code=areas, years_left=_years_left(study, folder, rows))
    return pd.concat(rows[written.str.lower() == own.lower()].assign(condition=name) for name, own in causes.items())


def _columns(source: Counts) -> list[list[str]]:
    return [headings for headings in (source.sex, source.age, source.count, source.year, source.level) if headings]


def _years(table: Table, source: Counts) -> int:
    return table.keys(source.year).nunique() if source.year else 1


def _yearly_counts(
    table: Table, source: Counts, study: Study, factor: str | None, years: int, *within: pd.Series
) -> pd.DataFrame:
    sexes = read_levels(table, source.sex, study, SEX)
    keys = [table.keys(headings) for headings in (source.year, source.level) if headings]
    return read_ages(table, source.age, within=[*within, sexes, *keys]).assign(
        sex=sexes,
        level=read_levels(table, source.level, study, factor) if source.level and factor else None,
        per_year=table.known_counts(source.count) / years,
    )


def _years_left(study: Study, folder: Folder, deaths: pd.DataFrame) -> pd.Series:
    """Life expectancy at the middle of each row's ages. A life table gives it at the start of each of its own."""
    source = study.inputs.life_table
    assert source is not None
    table = open_source(folder, source, "inputs.life_table", [source.sex, source.age, source.years_left])
    sexes, left = read_levels(table, source.sex, study, SEX), table.numbers(source.years_left)
    starts = read_ages(table, source.age, within=[sexes])["first_age"]
    cells = table.column(source.years_left)
    table.expect_present("values_are_known", left, cells, "where a life expectancy is needed", "Fill it in.")
    table.expect_range(source.years_left[0], (0, OLDEST), "Check that the column is in years.")
    middles = ((deaths["first_age"] + deaths["last_age"] + 1) / 2).mask(
        deaths["last_age"] == OLDEST, deaths["first_age"] + _YEARS_INTO_OPEN_BAND
    )
    result = pd.Series(np.nan, index=deaths.index)
    for sex, ages in middles.groupby(deaths["sex"]):
        own = starts[sexes == sex].dropna().sort_values()
        if own.empty or own.iloc[0] > study.ages.first or own.iloc[-1] < min(ages.max() - 10, 85):
            raise InputError(
                f'{table.name}: it does not cover the ages at which "{sex}" people die. Use a whole life table.'
            )
        result[ages.index] = np.interp(ages, own, left[own.index])
    return result
