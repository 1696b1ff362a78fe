"""The study's age-sex strata."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.inputs.study_tables import stratum_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed(stratum_rows(run.study), stratum_id=int, sex=str, age_band=str, first_age=int, last_age=int)
