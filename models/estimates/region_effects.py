"""Fay-Herriot estimates for the survey's regions."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.shifts import region_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = region_rows(
        run.study, dbt.ref("stratum_risks"), dbt.ref("base_area_parents"), dbt.ref("direct_prevalence").df()
    )
    rates = dict.fromkeys(["synthetic_prevalence", "direct_prevalence", "direct_standard_error", "prevalence"], float)
    effects = dict.fromkeys(["variance", "direct_weight", "effect", "standard_error"], float)
    return typed(rows, condition=str, area_level=str, area_code=str, **rates, **effects)
