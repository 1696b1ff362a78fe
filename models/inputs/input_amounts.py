"""How much of each risk-factor level each zone has."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.landing import landed


def model(dbt: Dbt, session: Session) -> Arrow:
    dbt.ref("input_checks")
    run = Run.of(dbt.ref("study"))
    return typed(
        landed(run, "amounts"),
        factor=str,
        zone_code=str,
        sex=str,
        first_age=int,
        last_age=int,
        level=str,
        amount=float,
        is_share=bool,
    )
