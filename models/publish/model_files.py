"""The text of each fitted model's file."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.replicates import model_file_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = model_file_rows(
        run,
        dbt.ref("risk_fits").df(),
        dbt.ref("risk_replicates").df(),
        dbt.ref("risk_adjustments").df(),
        dbt.ref("multilevel_fits").to_arrow_table().to_pylist(),
    )
    return typed(rows, condition=str, content=str)
