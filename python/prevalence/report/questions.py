"""Each area's answers: who has it, what if people moved, how it ranks, and why it has changed."""

from typing import Any

from duckdb import DuckDBPyConnection

from prevalence.report import words
from prevalence.report.packing import packed
from prevalence.report.tables import table_names

# With more base areas than this, their groups and what-ifs would be most of the page.
MOST_DETAILED = 2_000

_GROUPS = """
    select condition, factor, position, level, place, note, round(population_share, 2) as share,
        round(standardised_prevalence, places + 2) as value,
        round(standardised_lower_95, places + 2) as lower, round(standardised_upper_95, places + 2) as upper
    from prevalence_by_group join detailed using (area_key) join decimal_places using (condition)
"""
_INEQUALITIES = """
    select condition, factor, place, note, from_level, to_level,
        round(columns('^slope_'), places + 2), round(columns('^relative_'), 2)
    from inequalities join detailed using (area_key) join decimal_places using (condition)
"""
_REGISTER_GRADIENTS = """
    select condition, factor, fifth, place, base_areas, round(detection_ratio, 2) as value
    from register_gradients join shown using (area_key)
"""
# Where counts are not published, an amount is of cases in 100,000 people.
_WHAT_IFS = """
    with amounts as (
        select condition, what_if, label, place, note, relative_change, change_in_cases is null as is_rate,
            if(is_rate, 1e5 * change_in_prevalence, change_in_cases) as change,
            if(is_rate, 1e5 * prevalence_change_lower_95, change_lower_95) as least,
            if(is_rate, 1e5 * prevalence_change_upper_95, change_upper_95) as most,
            error_of(abs(change), least, most) as error
        from what_if_estimates join detailed using (area_key)
    )
    select condition, what_if, label, place, note, nullif(is_rate, false) as is_rate,
        round(relative_change, 3) as share, rounded(change, error) as value,
        if(least is null, null, rounded_part(least, change, error)) as lower,
        if(most is null, null, rounded_part(most, change, error)) as upper
    from amounts
"""
# Whole percentages, unless the limits are within a few points.
_FRACTIONS = """
    select condition, factor, reference_level, place, note,
        if(upper_95 - lower_95 < 0.04 or abs(attributable_fraction) < 0.01, 1, 0) as places,
        round(attributable_fraction, places + 2) as value,
        round(lower_95, places + 2) as lower, round(upper_95, places + 2) as upper
    from attributable_fractions join detailed using (area_key)
"""
_RANKS = """
    select condition, place, rank as value, rank_lower_95 as lower, rank_upper_95 as upper, areas,
        round(chance_in_highest_tenth, 2) as chance
    from area_ranks join shown using (area_key)
"""
# The ends and the parts are rounded at one digit, the second of the largest part, so that they can be added up.
_MOVED = """
    create or replace temp table moved as
    select condition, area_key, place, parts.note, previous_release, previous_cases is null as is_rate,
        previous_prevalence, prevalence,
        if(is_rate, 1e5 * previous_prevalence, previous_cases) as previous,
        if(is_rate, 1e5 * prevalence, cases) as latest,
        least(digits_for(if(is_rate, 1e5 * of_prevalence, of_cases) / 10), 0) as digits
    from (
        select condition, area_key, any_value(note) as note,
            max(abs(change_in_cases)) as of_cases, max(abs(change_in_prevalence)) as of_prevalence
        from change_drivers group by all
    ) as parts
    join release_changes using (condition, area_key) join shown using (area_key)
    where previous is not null
"""
_MOVES = """
    select condition, place, note, previous_release, nullif(is_rate, false) as is_rate,
        round(previous, digits)::bigint as previous, round(latest, digits)::bigint as latest,
        round(columns(['previous_prevalence', 'prevalence']), places + 2)
    from moved join decimal_places using (condition)
"""
_CAUSES = """
    select condition, driver, place,
        round(if(is_rate, 1e5 * change_in_prevalence, change_in_cases), digits)::bigint as value
    from change_drivers join moved using (condition, area_key) where value != 0
"""
# Each with the keys that tell an area's rows apart.
_QUESTIONS = {
    "groups": (_GROUPS, "factor", "position", "level"),
    "inequalities": (_INEQUALITIES, "factor"),
    "register_gradients": (_REGISTER_GRADIENTS, "factor", "fifth"),
    "what_ifs": (_WHAT_IFS, "what_if", "label"),
    "fractions": (_FRACTIONS, "factor", "reference_level"),
    "ranks": (_RANKS,),
    "moves": (_MOVES,),
    "causes": (_CAUSES, "driver"),
}
_CODES = ("factor", "level", "reference_level", "driver")
_DRIVERS = {
    "population_size": "number of people",
    "model_change": "the model and its settings",
    "areas_changed": "areas that joined or left",
}


def answers(release: DuckDBPyConnection, conditions: list[str]) -> dict[str, dict[str, Any]]:
    """By condition, and then by question. It needs `area_figures` first."""
    found: dict[str, dict[str, Any]] = {condition: {name: [] for name in _QUESTIONS} for condition in conditions}
    # These tables came together.
    if "area_ranks" not in table_names(release):
        return found
    without = "" if has_base_detail(release) else "where placement != 'base'"
    release.execute(f"create or replace temp table detailed as select area_key, place from shown {without}; {_MOVED}")
    for name, (sql, *keys) in _QUESTIONS.items():
        for group in packed(release, sql, "condition", *keys):
            if "driver" in group:
                group["driver"] = _DRIVERS.get(group["driver"], group["driver"])
            shown = {f"{key}_name": words.name(group[key]) for key in _CODES if key in group}
            found[group.pop("condition")][name].append(group | shown)
    return found


def has_base_detail(release: DuckDBPyConnection) -> bool:
    [(areas,)] = release.sql("select count(*) from shown where placement = 'base'").fetchall()
    return bool(areas <= MOST_DETAILED)
