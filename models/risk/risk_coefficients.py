"""Each condition's local model, with its covariance."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.coefficients import COEFFICIENT_COLUMNS, local_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = local_rows(run, dbt.ref("risk_fits").df(), dbt.ref("national_shares").df())
    return typed(rows, **COEFFICIENT_COLUMNS, source=str)
