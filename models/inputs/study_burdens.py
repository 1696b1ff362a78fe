"""The settings of the conditions that have a burden."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.inputs.study_tables import burden_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed(
        burden_rows(run.study),
        condition=str,
        disease=str,
        shares=list[float],
        weights=list[float],
        adjustment=float,
        share_ill_now=float,
        cause=str,
        fatal=bool,
        scores=list[int],
    )
