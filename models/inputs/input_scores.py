"""Zones' scores, for factors that are cut into quantiles."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.landing import landed


def model(dbt: Dbt, session: Session) -> Arrow:
    dbt.ref("input_checks")
    run = Run.of(dbt.ref("study"))
    return typed(landed(run, "scores"), factor=str, zone_code=str, score=float)
