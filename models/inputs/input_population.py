"""Head counts by area, sex and the publisher's age bands."""

from prevalence.readers.areas import read_population
from prevalence.warehouse import Arrow, Dbt, Run, Session, typed


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed(
        read_population(run.study, run.data_dir),
        area_code=str,
        sex=str,
        first_age=int,
        last_age=int,
        people=float,
    )
