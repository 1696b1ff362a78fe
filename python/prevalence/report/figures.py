"""Every area's figures for the page's script. Each is rounded once, to the digits that are shown."""

from typing import Any

from duckdb import DuckDBPyConnection

from prevalence.report import words
from prevalence.report.doubts import IS_DOUBTFUL, REASONS, THIN_DATA
from prevalence.report.packing import packed
from prevalence.report.tables import COMPARISON, CONDITIONS, ESTIMATES, FINDING, table_names
from prevalence.stats.estimate import Z_95

_ESTIMATES = f"""
    select
        condition, place,
        round(columns(['prevalence', 'lower_95', 'upper_95', 'prediction_lower_95', 'prediction_upper_95',
            'standardised_prevalence']), places + 2),
        round(population)::bigint as population,
        rounded(cases, error_of(estimates.prevalence, estimates.lower_95, estimates.upper_95)) as cases,
        interval_note,
        {IS_DOUBTFUL} as is_doubtful,
        nullif(concat_ws(' ', {REASONS}), '') as estimate_doubts,
        nullif(concat_ws(' ',
            if(is_raking_fallback, 'Raking could not be used for all of it.', null),
            if(estimates.is_apportioned, 'It is apportioned by where patients live.', null)
        ), '') as notes
    from {ESTIMATES} as estimates join shown using (area_key) join decimal_places using (condition)
"""
_EXCLUSIONS = "select condition, place, explanation from excluded_areas join shown using (area_key)"
# The counts are whole people, and the differences are of those, so that a reader can subtract them.
_ACCOUNTS = f"""
    select
        condition, place, signal, no_signal_reason, visit_order, low_since, is_low_across_the_board,
        peer_group, peers, peer_rank,
        round(coalesce(finding.register, qof.register))::bigint as register,
        round(qof.expected_cases)::bigint as expected_cases,
        round(coalesce(finding.fitted_register, finding.register / nullif(finding.relative_ratio, 0)))::bigint as usual,
        if(qof.gap is null, null, round(qof.expected_cases) - round(qof.register))::bigint as gap,
        if(visit_order is null, null, round(finding.register + extra_at_upper_quartile) - round(finding.register))
            ::bigint as to_find,
        round(qof.model_prevalence, 4) as model_prevalence,
        round(coalesce(qof.qof_prevalence, finding.register / nullif(finding.list_size, 0)), 4) as qof_prevalence,
        round(qof.detection_ratio, 2) as detection_ratio,
        if(signal is null, null, round(finding.relative_ratio, 3)) as relative_ratio,
        round({Z_95} / (sqrt(funnel_upper_95) - 1), 2) as precision,
        coalesce(finding.is_doubtful, qof.is_doubtful) as is_comparison_doubtful,
        coalesce(
            nullif(concat_ws(' ',
                coalesce(finding.register_doubt, qof.register_doubt), coalesce(finding.unusual_list, qof.unusual_list)
            ), ''),
            if(finding.is_doubtful and finding.expected_cases is null, '{THIN_DATA}', null)
        ) as register_doubts,
        if(status = 'compared' and areas_left_out > 0,
            'The register and the gap leave out ' || areas_left_out || ' of the areas in it.', null) as register_notes
    from (from {COMPARISON} {{totals}}) as qof
    full join {FINDING} as finding using (condition, area_key)
    join shown using (area_key)
"""
# Only its history adds up a register with no model.
_TOTALS = f"""
    union all by name
    select condition, area_key, register, qof_prevalence from qof_history
    semi join (from {CONDITIONS} where not has_model) using (condition)
    semi join (from shown where placement != 'base') using (area_key)
    semi join (select distinct condition, period from {FINDING}) as latest
        on qof_history.condition = latest.condition and qof_history.period is not distinct from latest.period
"""
_DRIVERS = """
    select condition, driver, place, round(contribution, 4) as contribution
    from prevalence_drivers join shown using (area_key)
"""
_FORECASTS = """
    select condition, scenario, year, place, round(columns(['prevalence', 'lower_95', 'upper_95']), places + 2),
        rounded(cases, error_of(own.prevalence, own.lower_95, own.upper_95)) as cases
    from prevalence_forecasts as own join shown using (area_key) join decimal_places using (condition)
"""
_HISTORY = """
    select condition, year, period, place, change_note,
        round(register)::bigint as register,
        round(qof_prevalence, 4) as qof_prevalence,
        if(placement in ('listed', 'all'), base_areas, null) as base_areas
    from qof_history join shown using (area_key) where period is not null
"""


def area_figures(release: DuckDBPyConnection, places: dict[str, int]) -> dict[str, dict[str, Any]]:
    """By condition. `places` are those of each one's percentages. It needs `choose_areas` and `add_rounding` first."""
    release.execute(
        "create or replace temp table decimal_places as select unnest(?) as condition, unnest(?)::integer as places",
        [list(places), list(places.values())],
    )
    has_history = "qof_history" in table_names(release)
    found: dict[str, dict[str, Any]] = {
        condition: {"figures": {}, "drivers": [], "forecasts": [], "history": []} for condition in places
    }
    for sql in (_ESTIMATES, _EXCLUSIONS, _ACCOUNTS.format(totals=_TOTALS if has_history else "")):
        for group in packed(release, sql, "condition"):
            found[group["condition"]]["figures"] |= group["columns"]
    drivers = packed(release, _DRIVERS, "condition", "driver")
    for name, groups in {
        "drivers": [group | {"driver": words.title(group["driver"])} for group in drivers],
        "forecasts": packed(release, _FORECASTS, "condition", "scenario", "year"),
        "history": packed(release, _HISTORY, "condition", "year", "period") if has_history else [],
    }.items():
        for group in groups:
            found[group.pop("condition")][name].append(group)
    return found
