"""A study's settings as rows, for SQL to join."""

from typing import Any

from prevalence.ages import OLDEST
from prevalence.study import AGE, SEX, Study
from prevalence.warehouse.run import Run

Rows = list[dict[str, Any]]


def settings_row(run: Run) -> dict[str, Any]:
    study, country = run.study, run.study.areas.country
    return {
        "run": run.model_dump_json(),
        "study": study.name,
        "is_synthetic": study.synthetic,
        "base_level": study.areas.level,
        "country_code": country and country.code,
        "country_name": country and country.name,
        "oldest_age": OLDEST,
        "survey_region": study.survey and study.survey.region,
        "described_factors": study.survey.describe if study.survey else [],
        "imputed_copies": study.imputation.copies,
        "has_head_counts": study.has_head_counts,
        "has_registrations": study.inputs.registrations is not None,
        **study.thresholds.model_dump(),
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
            "cut_points": factor.local and factor.local.cut_points,
        }
        for name, factor in study.modelled_factors.items()
        if name not in (SEX, AGE)
        for position, level in enumerate(factor.levels, start=1)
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
            "first_age": study.ages_of(condition).first,
            "last_age": study.ages_of(condition).last,
            "sexes": study.levels_of(condition, SEX),
            "qof_group": condition.qof_group and condition.qof_group.upper(),
            "qof_min_age": condition.qof_min_age,
            "factors": study.survey_factors(condition) if condition.is_fitted else [],
        }
        for name, condition in study.conditions.items()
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
        }
        for i, (level, placement, code) in enumerate(levels, start=1)
    ]
