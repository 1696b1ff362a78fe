"""Population projections, for the years that a study forecasts."""

import pandas as pd

from prevalence.errors import InputError, listing
from prevalence.readers.folder import Folder
from prevalence.readers.labels import read_ages, read_levels, require_every_age_and_sex
from prevalence.readers.sources import open_source
from prevalence.readers.table import Table
from prevalence.study import SEX, Study
from prevalence.study.inputs import Projections
from prevalence.study.methods import Forecast

SETTING = "inputs.projections"


def read_projections(study: Study, folder: Folder) -> pd.DataFrame:
    source, forecast = study.inputs.projections, study.forecast
    if source is None or forecast is None or (source.optional and not folder.has(source.file + source.fallback)):
        return pd.DataFrame()
    wanted = [source.area, source.sex, source.age, source.year, source.people, source.scenario]
    table = open_source(folder, source, SETTING, [headings for headings in wanted if headings])
    base_year = _base_year(forecast, folder)
    years = sorted({base_year, *forecast.years})
    if source.year:
        table = table.rows(table.numbers(source.year, are_whole=True).isin(years))
        _require_years(table, source, years)
    else:
        table.require([[str(year)] for year in years])
    keys = _keys(table, source, study)
    if source.year and source.people:
        rows = keys.assign(year=table.numbers(source.year), people=table.known_counts(source.people))
    else:
        rows = pd.concat(keys.assign(year=year, people=table.known_counts(str(year))) for year in years)
    successors = {old: new for new, olds in forecast.recode.items() for old in olds}
    present = set(rows["area_code"])
    stand_ins = [
        rows[rows["area_code"] == new].assign(area_code=old) for old, new in successors.items() if old not in present
    ]
    rows = pd.concat([rows, *stand_ins])
    return rows.assign(is_base=rows["year"] == base_year, is_forecast=rows["year"].isin(forecast.years))


def _base_year(forecast: Forecast, folder: Folder) -> int:
    dated = folder.facts.get("inputs.population", {}).get("dated")
    if not (year := forecast.base_year or (dated and dated.year)):
        raise InputError(
            "The year of the head counts is unknown, so their growth is too. Set forecast.base_year in study.yml."
        )
    return int(year)


def _scenarios(table: Table, source: Projections) -> pd.Series:
    default = pd.Series("principal", index=table.cells.index, name="scenario")
    return table.keys(source.scenario) if source.scenario else default


def _require_years(table: Table, source: Projections, years: list[int]) -> None:
    held = table.numbers(source.year or []).groupby(_scenarios(table, source)).unique()
    for scenario, own in held.items() if held.size else [("principal", [])]:
        if absent := [year for year in years if year not in own]:
            raise InputError(
                f'{table.name}: the scenario "{scenario}" has no rows for {listing(absent)}. '
                "Check forecast.years and forecast.base_year in study.yml."
            )


def _keys(table: Table, source: Projections, study: Study) -> pd.DataFrame:
    areas, sexes = table.keys(source.area), read_levels(table, source.sex, study, SEX)
    scenarios = _scenarios(table, source)
    periods = [scenarios, *([table.keys(source.year)] if source.year else [])]
    ages = read_ages(table, source.age, within=[areas, sexes, *periods])
    require_every_age_and_sex(table, source.age, study, ages, sexes)
    rows = ages["first_age"].groupby(areas).transform("size")
    cause = "which has fewer rows than other areas"
    cure = "Give every area each scenario, year, sex and age."
    table.expect_between("areas_have_every_row", rows, (float(rows.max()), None), areas, cause, cure)
    return ages.assign(area_code=areas, sex=sexes, scenario=scenarios)
