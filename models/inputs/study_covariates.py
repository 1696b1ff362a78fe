"""The numbers that describe whole areas."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.inputs.study_tables import covariate_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed(covariate_rows(run.study), covariate=str, input=str, geography=str)
