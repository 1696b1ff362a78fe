"""Every area's figures, as columns for the page's script. Each is rounded once, to the digits that are shown."""

from typing import Any

from duckdb import DuckDBPyConnection

from prevalence.report import words
from prevalence.report.doubts import IS_DOUBTFUL, REASONS
from prevalence.report.overview import COMPARISON, ESTIMATES, FINDING, has_table, rows

# Estimates in one page. Past this the most numerous levels are left out, since a browser would stall on them.
MOST_ESTIMATES = 80_000
# An apportioned area has a few patients of hundreds of practices. It lists those with this share of theirs in it.
LEAST_SHARE = 0.05

_LEVELS = """
    select area_level, sum(count(*)) over (order by count(*), area_level) <= $most as fits
    from prevalence_estimates group by area_level order by count(*), area_level
"""
# `areas` is stored from the smallest level to the largest.
_SHOWN = """
    create or replace temp table shown as
    select *, dense_rank() over (order by level_starts) as level_place,
        row_number() over (order by level_starts desc, area_code) as place
    from (select *, min(rowid) over (partition by area_level) as level_starts from areas)
    where list_contains($levels, area_level)
"""
_MEMBERS = """
    with links as (
        select base_area_code, fraction, place, level_place, placement, is_unallocated
        from area_membership join shown using (area_level, area_code) where placement != 'all'
    ),
    parts as (
        select *, fraction / count(*) over (partition by place) as part from links
        where placement != 'apportioned' and not is_unallocated
    ),
    pairs as (
        select wholes.place as whole, parts.place, sum(parts.part * wholes.fraction) as share
        from links as wholes join parts using (base_area_code)
        where parts.level_place < wholes.level_place and (wholes.placement = 'listed' or parts.placement = 'base')
        group by wholes.place, parts.place, wholes.placement
        having wholes.placement = 'listed' or share >= $least
    )
    select whole - 1 as area, list(place - 1 order by place) as members,
        if(min(share) < 0.995, list(round(share, 2) order by place), null) as shares
    from pairs group by all order by all
"""
_FIGURES = f"""
    select
        round(columns(['prevalence', 'lower_95', 'upper_95', 'prediction_lower_95', 'prediction_upper_95',
            'standardised_prevalence']), $places + 2),
        round(columns(['model_prevalence', 'qof_prevalence']), 4),
        round(population)::bigint as population,
        rounded(cases, error) as cases,
        round(qof.register)::bigint as register,
        rounded(qof.expected_cases, error) as expected_cases,
        rounded_part(qof.gap, qof.expected_cases, error) as gap,
        round(qof.detection_ratio, 2) as detection_ratio,
        round(coalesce(fitted_register, finding.expected_cases * national_ratio))::bigint as fitted_register,
        rounded(extra_at_upper_quartile, 0.1) as extra,
        round(columns(['relative_ratio', 'funnel_lower_95', 'funnel_upper_95', 'funnel_lower_998',
            'funnel_upper_998']), 3),
        signal, peer_group, peers, peer_rank, explanation, interval_note,
        {IS_DOUBTFUL}::integer as is_doubtful,
        coalesce(qof.is_doubtful, finding.is_doubtful)::integer as is_comparison_doubtful,
        nullif(concat_ws(' ', {REASONS}, qof.register_doubt, qof.unusual_list), '') as doubts,
        nullif(concat_ws(' ',
            if(is_raking_fallback, 'Raking could not be used for all of it.', null),
            if(estimates.is_apportioned, 'It is apportioned by where patients live.', null),
            if(status = 'compared' and areas_left_out > 0,
                'The register and the gap leave out ' || areas_left_out || ' of the areas in it.', null)
        ), '') as notes
    from shown
    left join (
        select *, error_of(prevalence, lower_95, upper_95) as error from {ESTIMATES} where condition = $condition
    ) as estimates using (area_key)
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
        list(round(columns(['prevalence', 'lower_95', 'upper_95']), $places + 2) order by place),
        list(rounded(cases, error_of(own.prevalence, own.lower_95, own.upper_95)) order by place) as cases
    from shown cross join (select distinct scenario, year from own) left join own using (area_key, scenario, year)
    group by scenario, year order by scenario, year
"""
_HISTORY = """
    with own as (from qof_history where condition = $condition and period is not null)
    select period, periods.year,
        list(round(register)::bigint order by place) as register,
        list(round(qof_prevalence, 4) order by place) as qof_prevalence,
        list(change_note order by place) as change_note
    from shown
    cross join (select period, min(year) as year from own group by all) as periods
    left join own using (area_key, period)
    group by all order by year, period
"""


def choose_areas(release: DuckDBPyConnection) -> tuple[dict[str, list[Any]], list[str]]:
    """The areas that the page holds, and the levels that it leaves out."""
    levels = rows(release, _LEVELS, most=MOST_ESTIMATES)
    release.execute(_SHOWN, {"levels": [level["area_level"] for level in levels if level["fits"]]})
    areas = _columns(
        release,
        """
        select shown.area_code as code, shown.area_name as name, shown.level_place - 1 as level,
            parents.place - 1 as parent, shown.is_unallocated::integer as is_unallocated
        from shown left join shown as parents
            on shown.parent_level = parents.area_level and shown.parent_code = parents.area_code
        order by shown.place
        """,
    )
    return areas, [level["area_level"] for level in levels if not level["fits"]]


def shown_levels(release: DuckDBPyConnection) -> list[dict[str, Any]]:
    """From the smallest, as `choose_areas` numbers them."""
    levels = release.sql("select area_level, placement from shown group by all order by min(level_place)").fetchall()
    return [
        {"key": key, "placement": placement, "name": words.name(key), "plural": words.plural(key)}
        for key, placement in levels
    ]


def members(release: DuckDBPyConnection) -> dict[int, dict[str, Any]]:
    """The smaller areas in each area but the country, with the share of each that lies in it unless all are whole."""
    return {row.pop("area"): row for row in rows(release, _MEMBERS, least=LEAST_SHARE)}


def area_figures(release: DuckDBPyConnection, condition: str, places: int) -> dict[str, Any]:
    """In the order of `choose_areas`. `places` are those of a percentage. It needs `add_rounding`'s macros."""
    drivers = rows(release, _DRIVERS, condition=condition)
    history = rows(release, _HISTORY, condition=condition) if has_table(release, "qof_history") else []
    return {
        "figures": _packed(_columns(release, _FIGURES, condition=condition, places=places)),
        "drivers": [row | {"driver": words.title(row["driver"])} for row in drivers],
        "forecasts": [_packed(row) for row in rows(release, _FORECASTS, condition=condition, places=places)],
        "history": [_packed(row) for row in history],
    }


def _packed(columns: dict[str, Any]) -> dict[str, Any]:
    """A column with no values is left out, and one of text holds each distinct text once."""
    packed = {}
    for key, values in columns.items():
        first = next((one for one in values if one is not None), None) if isinstance(values, list) else values
        if isinstance(values, list) and isinstance(first, str):
            texts = {text: place for place, text in enumerate(dict.fromkeys(values))}
            packed[key] = {"texts": list(texts), "places": [texts[text] for text in values]}
        elif first is not None:
            packed[key] = values
    return packed


def _columns(release: DuckDBPyConnection, sql: str, **parameters: object) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = release.sql(sql, params=parameters).to_arrow_table().to_pydict()
    return columns
