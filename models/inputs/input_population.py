"""Head counts by area, sex and the publisher's age bands."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.landing import landed


def model(dbt: Dbt, session: Session) -> Arrow:
    dbt.ref("input_checks")
    run = Run.of(dbt.ref("study"))
    return typed(
        landed(run, "population"),
        area_code=str,
        sex=str,
        first_age=int,
        last_age=int,
        people=float,
    )
