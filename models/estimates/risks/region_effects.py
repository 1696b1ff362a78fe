"""Fay-Herriot estimates for the survey's regions."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.estimates.regions import region_rows, with_area_effects
from prevalence.warehouse.risk.samples import samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), with_area_effects(run.study))
    rows = region_rows(
        run.study,
        samples,
        dbt.ref("risk_coefficients").df(),
        dbt.ref("stratum_risks"),
        dbt.ref("base_area_parents"),
        dbt.ref("direct_prevalence").df(),
        dbt.ref("risk_adjustments").df(),
    )
    rates = dict.fromkeys(["synthetic_prevalence", "direct_prevalence", "direct_standard_error", "prevalence"], float)
    effects = dict.fromkeys(["variance", "direct_weight", "effect", "standard_error"], float)
    return typed(
        rows,
        model_id=int,
        condition=str,
        area_level=str,
        area_code=str,
        is_covered=bool,
        withheld_targets=list[int],
        **rates,
        **effects,
    )
