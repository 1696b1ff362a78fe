"""How much of each risk-factor level each zone has."""

from prevalence.readers.local_tables import read_amounts
from prevalence.warehouse import Arrow, Dbt, Run, Session, typed


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed(
        read_amounts(run.study, run.data_dir),
        factor=str,
        zone_code=str,
        sex=str,
        first_age=int,
        last_age=int,
        level=str,
        amount=float,
        is_share=bool,
    )
