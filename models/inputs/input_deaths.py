"""Deaths in an average year, with the life expectancy at their age."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.landing import landed


def model(dbt: Dbt, session: Session) -> Arrow:
    dbt.ref("input_checks")
    run = Run.of(dbt.ref("study"))
    return typed(
        landed(run, "deaths"),
        condition=str,
        area_code=str,
        sex=str,
        first_age=int,
        last_age=int,
        level=str,
        per_year=float,
        years_left=float,
    )
