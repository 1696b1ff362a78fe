"""A study's settings as rows, for SQL to join."""

from statistics import NormalDist
from typing import Any

from prevalence.build.run import Run
from prevalence.stats.usual import FEWEST_AREAS
from prevalence.study import AGE, SEX, Condition, Study
from prevalence.study.ages import OLDEST

Rows = list[dict[str, Any]]


def settings_row(run: Run) -> dict[str, Any]:
    study, country, ends = run.study, run.study.areas.country, run.study.burden.deprivation
    chosen = study.areas.report_on
    return {
        "run": run.model_dump_json(),
        "study": study.name,
        "is_synthetic": study.synthetic,
        "base_level": study.areas.level,
        "country_code": country and country.code,
        "country_name": country and country.name,
        "oldest_age": OLDEST,
        "survey_region": study.survey_region,
        "levels_by_code": list(study.survey.areas) if study.survey else [],
        "described_factors": study.survey.describe if study.survey else [],
        "imputed_copies": study.imputation.copies,
        "has_head_counts": study.has_head_counts,
        "has_registrations": study.inputs.registrations is not None,
        **study.thresholds.model_dump(),
        "lowest_detection_ratio": study.thresholds.detection_ratio[0],
        "highest_detection_ratio": study.thresholds.detection_ratio[1],
        **study.estimation.model_dump(),
        **study.case_finding.model_dump(),
        "winsorising_z": NormalDist().inv_cdf(1 - study.case_finding.winsorise),
        "fewest_areas": FEWEST_AREAS,
        "not_in_usual_register": [name for name, one in study.factors.items() if not one.in_usual_register],
        "forecast_level": study.forecast and (study.forecast.level or study.areas.level),
        "reported_level": chosen and chosen.level,
        "reported_codes": chosen and chosen.codes,
        "deprivation_factor": study.burden_factor,
        "most_deprived": ends and ends.most,
        "least_deprived": ends and ends.least,
        "green_from": study.burden.green_from,
        "amber_from": study.burden.amber_from,
    }


def level_rows(study: Study) -> Rows:
    return [
        {
            "factor": name,
            "level": level,
            "position": position,
            "is_by_stratum": study.is_known_by_stratum(name),
            "input": factor.local and f"inputs.tables.{factor.local.table}",
            "geography": factor.local and study.inputs.tables[factor.local.table].geography,
            "cut_points": factor.cut_points,
            "out_of": factor.local and factor.local.out_of,
            "is_whole_area": factor.local and factor.local.whole_area,
            "is_remainder": factor.levels[level].is_remainder,
        }
        for name, factor in study.modelled_factors.items()
        if name not in (SEX, AGE)
        for position, level in enumerate(factor.levels, start=1)
    ]


def covariate_rows(study: Study) -> Rows:
    return [
        {
            "covariate": name,
            "input": f"inputs.tables.{one.table}",
            "geography": study.inputs.tables[one.table].geography,
        }
        for name, one in study.covariates.items()
    ]


def stratum_rows(study: Study) -> Rows:
    return [
        {
            "stratum_id": stratum_id,
            "sex": sex,
            "age_band": band,
            "first_age": study.age_bands[band].first,
            "last_age": study.age_bands[band].last,
        }
        for stratum_id, (sex, band) in study.strata.items()
    ]


def condition_rows(study: Study) -> Rows:
    return [
        {
            "condition": name,
            "label": condition.label or name,
            **_scope(study, condition),
            **_scope(study, study.as_estimated(condition), "estimated_"),
            **_scope(study, _with_prevalence_for(condition), "proxy_"),
            "factors": study.survey_factors(condition) if condition.outcome else [],
            "proxy_factor": condition.proxy and condition.proxy.factor,
            "is_by_proxy": condition.proxy is not None,
            "is_published": condition.published is not None,
            "is_raked": condition.is_fitted and study.estimation.joint == "raked",
            "has_area_effects": condition.is_fitted and study.estimation.area_effects,
            "is_multilevel": condition.multilevel is not None,
            "skips_bootstrap": bool(study.bootstrap.replicates) and not study.is_bootstrapped(condition),
            "is_benchmarked": condition.benchmark is not None,
            "is_ever_diagnosed": condition.ever_diagnosed,
            **_stated_figures(study, condition),
        }
        for name, condition in study.conditions.items()
    ]


def register_rows(study: Study) -> Rows:
    return [
        {
            "condition": name,
            "label": condition.label or name,
            "qof_group": str(condition.qof_group).upper(),
            "qof_min_age": condition.qof_min_age,
            "qof_sexes": condition.qof_sexes,
            "has_model": condition.has_model,
        }
        for name, condition in study.registered_conditions.items()
    ]


def _scope(study: Study, condition: Condition, prefix: str = "") -> dict[str, Any]:
    first, last = study.ages_of(condition)
    return {f"{prefix}first_age": first, f"{prefix}last_age": last, f"{prefix}sexes": study.levels_of(condition, SEX)}


def _with_prevalence_for(condition: Condition) -> Condition:
    return condition.for_everyone if condition.proxy and condition.proxy.is_for_all_ages else condition


def _stated_figures(study: Study, condition: Condition) -> dict[str, Any]:
    """A benchmark's areas, and the factors over which a published model spreads a nation's own figures."""
    benchmark, published = condition.benchmark, condition.published
    return {
        "benchmark_level": benchmark and benchmark.level,
        "benchmark_codes": benchmark and list(benchmark.prevalence or benchmark.cases),
        "is_benchmark_of_cases": bool(benchmark and benchmark.cases),
        "spread_by": study.spread_by(condition),
        "stated_prevalence": published.prevalence if published and not study.is_narrowed(condition) else None,
    }


def burden_rows(study: Study) -> Rows:
    return [
        burden.model_dump()
        | {
            "condition": name,
            "shares": [one.share for one in burden.severities.values()],
            "weights": [one.weight for one in burden.severities.values()],
            "scores": burden.scores and list(burden.scores.model_dump().values()),
        }
        for name, condition in study.conditions.items()
        if (burden := condition.burden)
    ]


def area_level_rows(study: Study) -> Rows:
    """Area levels from smallest to largest, each with how base areas are placed in it."""
    parents = study.inputs.hierarchy.parents if study.inputs.hierarchy else {}
    levels = [
        (study.areas.level, "base", None),
        *((level, "listed", parent.unallocated) for level, parent in parents.items()),
        *((level, "apportioned", None) for level in study.areas.apportioned),
        *([("country", "all", None)] if study.areas.country else []),
    ]
    return [
        {
            "area_level": level,
            "position": i,
            "placement": placement,
            "unallocated_code": code or "unallocated",
            "is_complete": study.areas.are_complete,
        }
        for i, (level, placement, code) in enumerate(levels, start=1)
    ]
