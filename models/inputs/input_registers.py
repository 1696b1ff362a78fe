"""Disease registers and their list sizes."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.landing import landed


def model(dbt: Dbt, session: Session) -> Arrow:
    dbt.ref("input_checks")
    run = Run.of(dbt.ref("study"))
    other_lists = {"longest_list": float, "groups_in_file": str}
    return typed(landed(run, "registers"), area_code=str, qof_group=str, register=float, list_size=float, **other_lists)
