"""Risks and their gradients from the survey's respondents, raked to each area's shares."""

from prevalence.warehouse import Arrow, Dbt, Run, Session
from prevalence.warehouse.estimates.raking import raked_conditions, raked_table
from prevalence.warehouse.risk.samples import samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), raked_conditions(run.study))
    return raked_table(
        run.study, samples, dbt.ref("risk_coefficients").df(), dbt.ref("target_strata"), dbt.ref("marginals")
    )
