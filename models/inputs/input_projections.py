"""Projected people, in the base year and in each year to forecast."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.landing import landed


def model(dbt: Dbt, session: Session) -> Arrow:
    dbt.ref("input_checks")
    run = Run.of(dbt.ref("study"))
    return typed(
        landed(run, "projections"),
        area_code=str,
        scenario=str,
        year=int,
        sex=str,
        first_age=int,
        last_age=int,
        people=float,
        is_base=bool,
        is_forecast=bool,
    )
