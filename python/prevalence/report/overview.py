"""What the page says of the whole study and of each condition, as rows of the published tables."""

import json
from functools import partial
from typing import Any

from duckdb import DuckDBPyConnection

from prevalence.release.digest import digest
from prevalence.release.verdict import verdict
from prevalence.report import words

Rows = list[dict[str, Any]]


def with_columns(table: str, **types: str) -> str:
    """A table, with nulls for any of these columns that a release from before they were added lacks."""
    columns = ", ".join(f"null::{kind} as {name}" for name, kind in types.items())
    return f"(from {table} union all by name select {columns} where false)"


COMPARISON = with_columns("qof_comparison", register_doubt="varchar", unusual_list="varchar", period="varchar")
FINDING = with_columns("case_finding", fitted_register="double", is_age_adjusted="boolean")
ESTIMATES = with_columns(
    "prevalence_estimates", is_covariance_rebuilt="boolean", is_unsurveyed="boolean", is_extrapolated="boolean"
)
_BASE_LEVEL = "(select any_value(area_level) from areas where placement = 'base')"
_OF_THE_STUDY = {
    "conditions": f"""
        with base as (
            select condition, count(*) as areas, min(prevalence) as lowest, max(prevalence) as highest
            from prevalence_estimates where area_level = {_BASE_LEVEL} group by all
        )
        select conditions.*, base.* exclude (condition),
            whole.area_name, whole.prevalence, whole.lower_95, whole.upper_95, whole.cases, whole.method,
            whole.is_covariance_rebuilt, qof.period,
            qof.register, qof.expected_cases, qof.gap, qof.areas_compared, qof.register_doubt
        from conditions
        left join base using (condition)
        left join (from {ESTIMATES} where area_level = 'country') as whole using (condition)
        left join (from {COMPARISON} where area_level = 'country' and status = 'compared') as qof using (condition)
        order by label
    """,
    "checks": "from data_quality order by check_name, subject",
    "excluded": """
        select explanation, count(distinct area_code) as areas, list_sort(list(distinct area_code))[:20] as codes
        from excluded_areas group by all order by all
    """,
}
_OF_A_CONDITION = {
    "odds_ratios": """
        from model_coefficients where condition = $condition and model in ('local', 'multilevel')
        qualify model = max(model) over () and reference_level is not null
            and (model, level) != ('multilevel', 'per_unit')
    """,
    "performance": "from model_performance where condition = $condition order by model, weighting",
    "curves": """
        select model, cut_off, sensitivity, specificity from model_roc_curves
        where condition = $condition and weighting = 'unweighted' order by all
    """,
    "selection": "from model_selection where condition = $condition order by step, adjusted_p_value, term",
    "candidates": "from model_candidates where condition = $condition order by candidate",
    "decisions": "from model_decisions where condition = $condition order by step",
    "agreement": f"from qof_agreement where condition = $condition and area_level = {_BASE_LEVEL}",
    "signals": f"""
        select signal, is_age_adjusted, count(*) as areas from {FINDING} where condition = $condition group by all
    """,
    "forecasts": """
        from prevalence_forecasts where condition = $condition and area_level = 'country' order by scenario, year
    """,
    "burden": "from disease_burden where condition = $condition and area_level = 'country'",
    "burden_by_age_sex": """
        select sex, age_band, yld, yll from burden_by_age_sex
        where condition = $condition and area_level = 'country' and yld is not null order by rowid
    """,
    "burden_by_deprivation": """
        from burden_by_deprivation where condition = $condition and area_level = 'country' and yld_rate is not null
        order by deprivation_order
    """,
}
_OF_AREAS = {
    "covariates": """
        from model_coefficients where condition = $condition and model = 'multilevel' and level = 'per_unit'
    """,
    "random_levels": """
        select area_level, level_standard_deviation, count(*) as areas, count(respondents) as surveyed
        from random_effects where condition = $condition group by all order by areas desc
    """,
    "validation": "from model_validation where condition = $condition order by held_out desc, error, method",
}


def rows(release: DuckDBPyConnection, sql: str, **parameters: object) -> Rows:
    found: Rows = release.sql(sql, params=parameters).to_arrow_table().to_pylist()
    return found


def overview(release: DuckDBPyConnection) -> dict[str, Any]:
    [build] = rows(release, f"select *, {_BASE_LEVEL} as base_level from build_info")
    study = {key: rows(release, sql) for key, sql in _OF_THE_STUDY.items()}
    settings = json.loads(build["settings"])
    for condition in study["conditions"]:
        condition |= {key: rows(release, sql, condition=condition["condition"]) for key, sql in _OF_A_CONDITION.items()}
        condition["odds_ratios"].sort(key=partial(_place, settings["factors"]))
        condition |= _beyond_the_terms(release, condition["condition"])
    points = digest(check for check in study["checks"] if check["outcome"] != "pass")
    return build | study | {"description": settings.get("description"), "digest": points}


def _beyond_the_terms(release: DuckDBPyConnection, condition: str) -> dict[str, Any]:
    """A release from before these tables were added has none of them."""
    has_tables = rows(release, "from information_schema.tables where table_name = 'model_validation'")
    found = {key: rows(release, sql, condition=condition) if has_tables else [] for key, sql in _OF_AREAS.items()}
    return found | {"verdict": verdict(found["validation"])}


def _place(factors: dict[str, Any], coefficient: dict[str, Any]) -> tuple[int, list[int], list[int]]:
    """Factors and levels as the study lists them, and interactions last."""
    names, levels = coefficient["term"].split(":"), coefficient["level"].split(":")
    places = [list(factors[name]["levels"]).index(level) for name, level in zip(names, levels, strict=True)]
    return len(names), [list(factors).index(name) for name in names], places


def _label(term: str, level: str) -> str:
    return words.title(level) if ":" in term else f"{words.title(term)}: {words.name(level)}"


def chart_rows(condition: dict[str, Any]) -> dict[str, Rows]:
    """The data of a condition's small charts, by the names that the charts ask for."""
    return {
        "odds_ratios": [
            {"label": _label(row["term"], row["level"])}
            | {key: row[key] for key in ("odds_ratio", "lower_95", "upper_95")}
            for row in condition["odds_ratios"]
        ],
        "curves": condition["curves"],
        "agreement": [
            {"estimate": row["estimate"]}
            for row in condition["agreement"]
            if row["statistic"] in ("difference_mean", "agreement_lower", "agreement_upper")
        ],
        "burden_by_age_sex": [
            {"sex": words.title(row["sex"]), "age": words.name(row["age_band"]), "kind": kind, "years": row[key]}
            for row in condition["burden_by_age_sex"]
            for key, kind in (("yld", "Lived with disability"), ("yll", "Lost to early death"))
            if row[key]
        ],
        "burden_by_deprivation": [
            {"label": words.title(row["level"])}
            | {key: row[key] for key in ("yld_rate", "yld_rate_lower_95", "yld_rate_upper_95")}
            for row in condition["burden_by_deprivation"]
        ],
    }
