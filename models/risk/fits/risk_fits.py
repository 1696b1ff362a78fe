"""The complete and local models."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.coefficients import COEFFICIENT_COLUMNS
from prevalence.warehouse.risk.model_building import TEST_COLUMNS, fit_rows
from prevalence.warehouse.risk.samples import correlated, samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"))
    samples = correlated(samples, dbt.ref("risk_correlations"))
    rows = fit_rows(run.study, samples, dbt.ref("risk_selection").df(), dbt.ref("candidate_choice").df())
    return typed(rows, model=str, **COEFFICIENT_COLUMNS, **TEST_COLUMNS, inflation=float)
