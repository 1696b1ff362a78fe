"""The text of each fitted model's file."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.replicates import model_file_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = model_file_rows(
        run, dbt.ref("risk_fits").df(), dbt.ref("risk_replicates").df(), dbt.ref("risk_adjustments").df()
    )
    return typed(rows, condition=str, content=str)
