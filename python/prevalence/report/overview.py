"""What the page says of the whole study and of each condition, as rows of the published tables."""

import json
from functools import partial
from typing import Any

from duckdb import DuckDBPyConnection

from prevalence.release.digest import digest
from prevalence.release.narrowing import in_words, reported_areas
from prevalence.release.verdict import headline, verdict
from prevalence.report import words
from prevalence.report.rounding import add_rounding
from prevalence.report.tables import BASE_LEVEL, COMPARISON, CONDITIONS, ESTIMATES, FINDING, Rows, rows, table_names

_OF_THE_STUDY = {
    "conditions": f"""
        with base as (
            select condition, count(*) as areas, min(prevalence) as lowest, max(prevalence) as highest,
                places_for(prevalence, error_of(prevalence, lower_95, upper_95)) as places,
                mode(interval_note order by interval_note) as interval_note, string_agg(distinct method) as methods
            from prevalence_estimates where area_level = {BASE_LEVEL} group by condition
        ),
        signals as (
            select condition, any_value(period) as period, sum(register) as registered, count(signal) as judged,
                count(*) filter (signal in ('low', 'very_low')) as low, count(visit_order) as to_visit,
                count(*) filter (signal = 'very_low') as very_low, count(*) filter (signal = 'very_high') as very_high
            from {FINDING} group by condition
        ),
        whole as (
            select *, error_of(prevalence, lower_95, upper_95) as error,
                [lower_95 / nullif(prevalence, 0), upper_95 / nullif(prevalence, 0)] as ends
            from {ESTIMATES} where area_level = 'country'
        )
        select conditions.*, base.* exclude (condition, places), coalesce(base.places, 2) as places,
            whole.area_name, whole.population_coverage, left_out.explanation, doubts.register_doubt,
            whole.prevalence, whole.lower_95, whole.upper_95,
            rounded(whole.cases, error) as cases,
            [rounded_part(whole.cases * one, whole.cases, error) for one in ends] as cases_limits,
            whole.is_covariance_rebuilt, qof.register, signals.* exclude (condition),
            -- To the gap's last digit, so that the two subtract.
            rounded_part(qof.expected_cases, least(qof.expected_cases * error, abs(qof.gap)), 1) as expected_cases,
            rounded_part(qof.gap, qof.expected_cases, error) as gap,
            [rounded_part(qof.gap + qof.expected_cases * (one - 1), qof.expected_cases, error) for one in ends]
                as gap_limits
        from {CONDITIONS} as conditions
        left join signals using (condition)
        left join base using (condition)
        left join whole using (condition)
        left join (from {COMPARISON} where area_level = 'country' and status = 'compared') as qof using (condition)
        left join (from {COMPARISON} where area_level = 'country') as doubts using (condition)
        left join (from excluded_areas where area_level = 'country') as left_out using (condition)
        order by not has_model, label
    """,
    "checks": "from data_quality order by check_name, subject",
    "excluded": """
        select explanation, count(distinct area_code) as areas, list_sort(list(distinct area_code))[:20] as codes
        from excluded_areas group by all order by all
    """,
}
_OF_A_MODEL = {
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
    "agreement": f"from qof_agreement where condition = $condition and area_level = {BASE_LEVEL}",
    "forecasts": """
        select * replace (
            rounded(cases, error) as cases,
            rounded(change_from_growth, error) as change_from_growth,
            rounded(change_from_ageing, error) as change_from_ageing
        )
        from (select *, error_of(prevalence, lower_95, upper_95) as error from prevalence_forecasts)
        where condition = $condition and area_level = 'country' order by scenario, year
    """,
    "burden": """
        select * replace (
            rounded(yld, error) as yld,
            rounded_part(yld_lower_95, yld, error) as yld_lower_95,
            rounded_part(yld_upper_95, yld, error) as yld_upper_95,
            rounded(yll, error) as yll,
            rounded(daly, error) as daly
        )
        from (select *, error_of(yld, yld_lower_95, yld_upper_95) as error from disease_burden)
        where condition = $condition and area_level = 'country'
    """,
    "burden_by_age_sex": """
        select sex, age_band, yld, yll from burden_by_age_sex
        where condition = $condition and area_level = 'country' and yld is not null order by rowid
    """,
    "burden_by_deprivation": """
        from burden_by_deprivation where condition = $condition and area_level = 'country' and yld_rate is not null
        order by deprivation_order
    """,
}
# Each with the table that it needs.
_OF_LATER_TABLES = {
    "covariates": (
        "random_effects",
        "from model_coefficients where condition = $condition and model = 'multilevel' and level = 'per_unit'",
    ),
    "random_levels": (
        "random_effects",
        """
        select area_level, level_standard_deviation, count(*) as areas, count(respondents) as surveyed
        from random_effects where condition = $condition group by all order by areas desc
        """,
    ),
    "validation": (
        "model_validation",
        "from model_validation where condition = $condition order by held_out desc, error, method",
    ),
    "risk_boxes": (
        "model_risk_percentiles",
        """
        select model, is_case, round(columns('^p[0-9]+$'), 4) from model_risk_percentiles
        where condition = $condition order by model, is_case desc
        """,
    ),
    "residuals": (
        "model_residuals",
        """
        select candidate, predicted, residual, standard_error from model_residuals
        where condition = $condition order by all
        """,
    ),
}


def overview(release: DuckDBPyConnection) -> dict[str, Any]:
    add_rounding(release)
    [build] = rows(release, f"select *, {BASE_LEVEL} as base_level from build_info")
    study = {key: rows(release, sql) for key, sql in _OF_THE_STUDY.items()}
    settings = json.loads(build["settings"])
    tables = table_names(release)
    fits = {row["condition"]: row for row in rows(release, "from register_fits")} if "register_fits" in tables else {}
    study["models"] = [condition for condition in study["conditions"] if condition["has_model"]]
    for condition in study["conditions"]:
        condition["fit"] = fits.get(condition["condition"])
    for condition in study["models"]:
        condition |= {key: rows(release, sql, condition=condition["condition"]) for key, sql in _OF_A_MODEL.items()}
        condition["odds_ratios"].sort(key=partial(_place, settings["factors"]))
        condition |= _of_later_tables(release, tables, condition["condition"])
    points = digest(check for check in study["checks"] if check["outcome"] != "pass")
    projections = {level: one["projection"] for level, one in settings["inputs"].get("boundaries", {}).items()}
    build["whole"] = _name_of_the_whole(release, study["models"]) or build["study"]
    build["reported"] = reported_areas(release)
    build["reported_name"] = in_words(build["reported"])
    return build | study | {"description": settings.get("description"), "digest": points, "projections": projections}


def _name_of_the_whole(release: DuckDBPyConnection, models: Rows) -> str | None:
    is_a_part = models and not any(one["area_name"] for one in models)
    for country in rows(release, "select area_name from areas where placement = 'all'"):
        return f"{'part of ' if is_a_part else ''}{country['area_name']}"
    return None


def _of_later_tables(release: DuckDBPyConnection, tables: set[str], condition: str) -> dict[str, Any]:
    found = {
        key: rows(release, sql, condition=condition) if table in tables else []
        for key, (table, sql) in _OF_LATER_TABLES.items()
    }
    return found | {"verdict": verdict(found["validation"]), "scores": headline(found["validation"])}


def _place(factors: dict[str, Any], coefficient: dict[str, Any]) -> tuple[int, list[int], list[int]]:
    """Factors and levels as the study lists them, and interactions last."""
    names, levels = coefficient["term"].split(":"), coefficient["level"].split(":")
    places = [list(factors[name]["levels"]).index(level) for name, level in zip(names, levels, strict=True)]
    return len(names), [list(factors).index(name) for name in names], places


def _label(term: str, level: str) -> str:
    return words.title(level) if ":" in term else f"{words.title(term)}: {words.name(level)}"


def chart_rows(condition: dict[str, Any]) -> dict[str, Rows]:
    """The data of a model's small charts, by the names that the charts ask for."""
    return {
        "odds_ratios": [
            {"label": _label(row["term"], row["level"])}
            | {key: row[key] for key in ("odds_ratio", "lower_95", "upper_95")}
            for row in condition["odds_ratios"]
        ],
        "curves": condition["curves"],
        "risk_boxes": [
            row | {"label": f"{words.title(row['model'])} model, {'with' if row['is_case'] else 'without'} it"}
            for row in condition["risk_boxes"]
        ],
        "residuals": condition["residuals"],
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
