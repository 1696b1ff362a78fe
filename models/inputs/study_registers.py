"""The conditions that have a register, with a model or without."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.inputs.study_tables import register_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = register_rows(run.study)
    return typed(rows, condition=str, label=str, qof_group=str, qof_min_age=int, qof_sexes=list[str], has_model=bool)
