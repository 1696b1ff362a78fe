"""Corrections from subsamples, and the variance between clusters."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.adjustments import adjustment_rows
from prevalence.warehouse.risk.samples import samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"))
    rows = adjustment_rows(run, dbt.ref("stg_survey"), samples, dbt.ref("risk_fits").df())
    return typed(
        rows,
        condition=str,
        adjustment=str,
        subject=str,
        min_age=int,
        estimate=float,
        standard_error=float,
        respondents=int,
        areas=int,
    )
