"""Each model as blocks of cells, with the log odds that each cell adds."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.blocks import cell_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = cell_rows(run.study, dbt.ref("risk_coefficients").df())
    return typed(
        rows,
        condition=str,
        model_id=int,
        block_id=int,
        kind=str,
        stratum_id=int,
        cell_id=int,
        factors=list[str],
        levels=list[str],
        parameters=list[int],
        effect=float,
    )
