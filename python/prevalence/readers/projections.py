"""Population projections, for the years that a study forecasts."""

from duckdb import DuckDBPyRelation

from prevalence.errors import InputError, listing
from prevalence.readers.folder import Folder
from prevalence.readers.labels import require_every_age_and_sex
from prevalence.readers.recoding import with_stand_ins
from prevalence.readers.rows import Column, Rows
from prevalence.readers.sources import open_rows
from prevalence.readers.strata import bands_of, levels_in, require_the_oldest
from prevalence.study import SEX, Study
from prevalence.study.methods import Forecast

SETTING = "inputs.projections"


def projections(study: Study, folder: Folder) -> DuckDBPyRelation | None:
    source, forecast = study.inputs.projections, study.forecast
    if source is None or forecast is None:
        return None
    if source.optional and not source.database and not folder.has(source.file + source.fallback):
        return None
    year, people = source.year or ["year"], source.people or ["people"]
    if not source.year:
        source = source.model_copy(update={"wide": source.wide or ["{year}"], "year": year, "people": people})
    rows = open_rows(
        study, folder, source, SETTING, [source.area, source.sex, source.age, year, people, source.scenario]
    )
    base_year = _base_year(forecast, folder)
    wanted = sorted({base_year, *forecast.years})
    years = rows.numbers(year, are_whole=True)
    rows = rows.where(f"{years} in {wanted}")
    scenarios = rows.keys(source.scenario) if source.scenario else Column("scenario", "'principal'")
    _require_years(rows, scenarios, years, wanted)
    areas, sexes = rows.keys(source.area), levels_in(rows, source.sex, study, SEX)
    bands = bands_of(rows, source.age, [areas, sexes.column, scenarios, rows.keys(year)], source.top_age)
    require_every_age_and_sex(bands.table, source.age, study, bands.found, sexes.found)
    require_the_oldest(rows, bands, counts := rows.known_counts(people), study)
    table = rows.distinct(areas).table
    cause, cure = "which has fewer rows than other areas", "Give every area each scenario, year, sex and age."
    limits = (float(table.sizes.max()), None)
    table.expect_between("areas_have_every_row", table.sizes, limits, table.cells[areas.name], cause, cure)
    projected = rows.select(
        **bands.columns,
        area_code=areas,
        sex=sexes.column,
        scenario=scenarios,
        year=f"{years}::integer",
        people=counts,
        is_base=f"{years} = {base_year}",
        is_forecast=f"{years} in {list(forecast.years)}",
    )
    return with_stand_ins(rows.session, projected, "area_code", forecast.recode)


def _base_year(forecast: Forecast, folder: Folder) -> int:
    dated = folder.facts.get("inputs.population", {}).get("dated")
    if not (year := forecast.base_year or (dated and dated.year)):
        raise InputError(
            "The year of the head counts is unknown, so their growth is too. Set forecast.base_year in study.yml."
        )
    return int(year)


def _require_years(rows: Rows, scenarios: Column, years: Column, wanted: list[int]) -> None:
    held = rows.query(f"{scenarios}, list(distinct {years})", "group by 1 order by 1").fetchall()
    for scenario, own in held or [("principal", [])]:
        if scenario and (absent := [year for year in wanted if year not in own]):
            raise InputError(
                f'{rows.name}: the scenario "{scenario}" has no rows for {listing(absent)}. '
                "Check forecast.years and forecast.base_year in study.yml."
            )
