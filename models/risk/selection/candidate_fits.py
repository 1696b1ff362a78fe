"""The nested candidates of each condition that is chosen by criteria."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.choice import candidate_rows, chosen_by_criteria
from prevalence.warehouse.risk.coefficients import COEFFICIENT_COLUMNS
from prevalence.warehouse.risk.samples import correlated, samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), chosen_by_criteria(run.study))
    rows = candidate_rows(run.study, correlated(samples, dbt.ref("risk_correlations")), dbt.ref("risk_selection").df())
    return typed(rows, model_id=int, candidate=int, **COEFFICIENT_COLUMNS)
