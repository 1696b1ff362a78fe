"""A model for each factor on its own."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.coefficients import COEFFICIENT_COLUMNS
from prevalence.warehouse.risk.model_building import TEST_COLUMNS, univariable_rows
from prevalence.warehouse.risk.samples import correlated, samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"))
    rows = univariable_rows(run.study, correlated(samples, dbt.ref("risk_correlations")))
    return typed(rows, model=str, **COEFFICIENT_COLUMNS, **TEST_COLUMNS)
