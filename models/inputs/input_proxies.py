"""A proxy's national counts in an average year."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.landing import landed


def model(dbt: Dbt, session: Session) -> Arrow:
    dbt.ref("input_checks")
    run = Run.of(dbt.ref("study"))
    return typed(landed(run, "proxies"), condition=str, sex=str, first_age=int, last_age=int, level=str, per_year=float)
