"""The zones that each piece of ground lies in."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.landing import landed


def model(dbt: Dbt, session: Session) -> Arrow:
    dbt.ref("input_checks")
    run = Run.of(dbt.ref("study"))
    return typed(landed(run, "lookups"), lookup=str, piece=int, geography=str, code=str, name=str)
