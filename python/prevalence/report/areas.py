"""Every area's figures, as columns for the page's search. Each is rounded once, to the digits that are shown."""

from typing import Any

from duckdb import DuckDBPyConnection

from prevalence.report import words
from prevalence.report.overview import COMPARISON, ESTIMATES, FINDING, rows

# Estimates in one page. Past this the most numerous levels are left out, since a browser would stall on them.
MOST_ESTIMATES = 80_000

_LEVELS = """
    select area_level, sum(count(*)) over (order by count(*), area_level) <= $most as fits
    from prevalence_estimates group by area_level order by count(*), area_level
"""
_SHOWN = """
    create or replace temp table shown as
    select *, row_number() over (order by list_position($levels, area_level), area_code) as place
    from areas where list_contains($levels, area_level)
"""
_FIGURES = f"""
    select
        round(columns(['prevalence', 'lower_95', 'upper_95', 'prediction_lower_95', 'prediction_upper_95',
            'standardised_prevalence', 'model_prevalence', 'qof_prevalence']), 4),
        round(columns(['population', 'cases']))::bigint,
        round(qof.register)::bigint as register,
        round(qof.expected_cases)::bigint as expected_cases,
        round(qof.gap)::bigint as gap,
        round(coalesce(fitted_register, finding.expected_cases * national_ratio))::bigint as fitted_register,
        round(extra_at_upper_quartile)::bigint as extra,
        round(columns(['relative_ratio', 'funnel_lower_95', 'funnel_upper_95', 'funnel_lower_998',
            'funnel_upper_998']), 3),
        signal, peer_group, peers, peer_rank, explanation,
        nullif(concat_ws(' ',
            if(is_small_population, 'Its population is very small.', null),
            if(is_low_coverage, 'Risk factors are known for only part of its people.', null),
            if(is_imprecise, 'The estimate is imprecise.', null),
            if(is_missing_from_a_source, 'It is missing from an input file.', null),
            if(do_intervals_disagree, 'The bootstrap disagrees with the interval.', null),
            if(is_raking_fallback, 'Raking could not be used for all of it.', null),
            if(is_unsurveyed, 'The survey has no respondents, or too few, where most of its people live.', null),
            if(is_extrapolated, 'A covariate lies outside the range that the model was fitted on.', null),
            if(estimates.is_apportioned, 'It is apportioned by where patients live.', null),
            qof.register_doubt,
            qof.unusual_list,
            if(status = 'compared' and areas_left_out > 0,
                'The register and the gap leave out ' || areas_left_out || ' of the areas in it.', null)
        ), '') as doubts
    from shown
    left join (from {ESTIMATES} where condition = $condition) as estimates using (area_key)
    left join (from {COMPARISON} where condition = $condition) as qof using (area_key)
    left join (from {FINDING} where condition = $condition) as finding using (area_key)
    left join (select area_key, explanation from excluded_areas where condition = $condition) using (area_key)
    order by place
"""
_DRIVERS = """
    with own as (from prevalence_drivers where condition = $condition)
    select driver, list(round(contribution, 4) order by place) as contribution
    from shown cross join (select distinct driver from own) left join own using (area_key, driver)
    group by driver order by driver
"""
_FORECASTS = """
    with own as (from prevalence_forecasts where condition = $condition)
    select scenario, year,
        list(round(columns(['prevalence', 'lower_95', 'upper_95']), 4) order by place),
        list(round(cases)::bigint order by place) as cases
    from shown cross join (select distinct scenario, year from own) left join own using (area_key, scenario, year)
    group by scenario, year order by scenario, year
"""


def choose_areas(release: DuckDBPyConnection) -> tuple[dict[str, list[Any]], list[str]]:
    """The areas that the page holds, and the levels that it leaves out."""
    levels = rows(release, _LEVELS, most=MOST_ESTIMATES)
    release.execute(_SHOWN, {"levels": [level["area_level"] for level in levels if level["fits"]]})
    areas = _columns(
        release,
        """
        select shown.area_code as code, shown.area_name as name, shown.area_level as level, parents.place - 1 as parent
        from shown left join shown as parents
            on shown.parent_level = parents.area_level and shown.parent_code = parents.area_code
        order by shown.place
        """,
    )
    names = {level: words.name(level) for level in set(areas["level"])}
    left_out = [level["area_level"] for level in levels if not level["fits"]]
    return areas | {"level": [names[level] for level in areas["level"]]}, left_out


def area_figures(release: DuckDBPyConnection, condition: str) -> dict[str, Any]:
    """In the order of `choose_areas`. A column with no values is left out."""
    figures = _columns(release, _FIGURES, condition=condition)
    drivers = rows(release, _DRIVERS, condition=condition)
    return {
        "figures": {key: values for key, values in figures.items() if any(one is not None for one in values)},
        "drivers": [row | {"driver": words.title(row["driver"])} for row in drivers],
        "forecasts": rows(release, _FORECASTS, condition=condition),
    }


def _columns(release: DuckDBPyConnection, sql: str, **parameters: object) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = release.sql(sql, params=parameters).to_arrow_table().to_pydict()
    return columns
