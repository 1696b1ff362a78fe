"""The levels that fill the survey's gaps. These are about people, and are never published."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.samples import imputation_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = imputation_rows(run.study, dbt.ref("stg_survey"))
    return typed(rows, condition=str, factor=str, levels=list[int])
