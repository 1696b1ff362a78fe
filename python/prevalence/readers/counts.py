"""Counts by sex and age that are averaged over several years: a proxy's, and deaths with the life that each loses."""

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from prevalence.errors import InputError, suggestion
from prevalence.readers.folder import Folder
from prevalence.readers.labels import expect_splittable, read_ages, read_levels, require_every_age_and_sex
from prevalence.readers.rows import Column, Rows, stacked
from prevalence.readers.sources import open_rows
from prevalence.readers.strata import Bands, Levels, bands_of, in_lower_case, levels_in, require_the_oldest
from prevalence.study import SEX, Study
from prevalence.study.ages import OLDEST
from prevalence.study.inputs import Counts, YearlyCounts

# Deaths in a band with no end, such as 90+, are taken to be this many years into it.
_YEARS_INTO_OPEN_BAND = 2.5


def proxy(study: Study, folder: Folder, name: str) -> DuckDBPyRelation:
    """`name` is the condition's."""
    own = study.conditions[name].proxy
    assert own is not None
    source = study.inputs.proxies[own.table]
    wanted = [source.area, source.people, *_columns(source)]
    rows = open_rows(study, folder, source, f"inputs.proxies.{own.table}", wanted)
    if source.age is None:
        return _rates_by_level(rows, source, study, own.factor or "").select(f"*, '{name}' as condition")
    sexes, bands, columns = _yearly_counts(rows, source, study, own.factor)
    require_every_age_and_sex(bands.table, source.age, study, bands.found, sexes.found)
    return rows.select(**columns, condition=f"'{name}'")


def _rates_by_level(rows: Rows, source: Counts, study: Study, factor: str) -> DuckDBPyRelation:
    """Areas and years are pooled."""
    levels = levels_in(rows, source.level or [], study, factor)
    rows.expect_unique(*(rows.keys(headings) for headings in (source.area, source.year, source.level) if headings))
    counts, people = rows.known_counts(source.count), rows.known_counts(source.people or [])
    rates = rows.query(
        f"min(_row) as _row, {levels.column} as level, sum({counts}) / sum({people}) as rate",
        f"group by level having sum({people}) > 0 and level is not null",
    )
    for level in sorted(set(study.factors[factor].levels) - set(rates.df()["level"])):
        raise InputError(f'{rows.name}: no row has people at the level "{level}" of "{factor}". Add one.')
    return rates


def deaths(study: Study, folder: Folder) -> DuckDBPyRelation | None:
    causes = {name: one.burden.cause for name, one in study.conditions.items() if one.burden and one.burden.cause}
    if (source := study.inputs.deaths) is None or not causes:
        return None
    rows = open_rows(study, folder, source, "inputs.deaths", [source.area, source.cause, *_columns(source)])
    values = rows.distinct(rows.column(source.cause))
    written = values.table.keys(source.cause)
    for name, cause in causes.items():
        if not (written.str.lower() == cause.lower()).any():
            raise InputError(
                f'{rows.name}: no row has the cause "{cause}". {suggestion(cause, written.dropna().unique())} '
                f"Correct conditions.{name}.burden.cause in study.yml."
            )
    areas = rows.keys(source.area)
    within = [areas, in_lower_case(values.spread(written))]
    _, bands, columns = _yearly_counts(rows, source, study, study.burden_factor, *within)
    expect_splittable(bands.table, source.age, study, bands.found)
    strata = rows.distinct(*(Column(name, str(columns[name])) for name in ("sex", "first_age", "last_age")))
    columns |= {"area_code": areas, "years_left": strata.spread(_years_left(study, folder, strata.table.cells))}
    return stacked(
        rows.where(values.spread(written.str.lower() == cause.lower())).select(**columns, condition=f"'{name}'")
        for name, cause in causes.items()
    )


def _columns(source: YearlyCounts) -> list[list[str] | None]:
    return [source.sex, source.age, source.count, source.year, source.level]


def _yearly_counts(
    rows: Rows, source: YearlyCounts, study: Study, factor: str | None, *within: Column
) -> tuple[Levels, Bands, dict[str, Column | str]]:
    sexes = levels_in(rows, source.sex or [], study, SEX)
    keys = [rows.keys(headings) for headings in (source.year, source.level) if headings]
    [(years,)] = rows.query(f"count(distinct {keys[0]})").fetchall() if source.year else [(1,)]
    bands = bands_of(rows, source.age or [], [*within, sexes.column, *keys], source.top_age)
    level = levels_in(rows, source.level, study, factor).column if source.level and factor else "null::varchar"
    per_year = f"{rows.known_counts(source.count)} / {years}"
    require_the_oldest(rows, bands, f"{per_year} * {years}", study)
    return (
        sexes,
        bands,
        {**bands.columns, "sex": sexes.column, "level": level, "per_year": per_year, "years": str(years)},
    )


def _years_left(study: Study, folder: Folder, deaths: pd.DataFrame) -> pd.Series:
    """Life expectancy at the middle of each row's ages. A life table gives it at the start of each of its own."""
    source = study.inputs.life_table
    assert source is not None
    wanted = [source.sex, source.age, source.years_left]
    table = open_rows(study, folder, source, "inputs.life_table", wanted).in_memory()
    sexes, left = read_levels(table, source.sex, study, SEX), table.numbers(source.years_left)
    starts = read_ages(table, source.age, within=[sexes])["first_age"]
    cells = table.column(source.years_left)
    table.expect_present("values_are_known", left, cells, "where a life expectancy is needed", "Fill it in.")
    table.expect_range(str(cells.name), (0, OLDEST), "Check that the column is in years.")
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
