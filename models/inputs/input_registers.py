"""Disease registers and their list sizes."""

from prevalence.readers.areas import read_registers
from prevalence.warehouse import Arrow, Dbt, Run, Session, typed


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed(read_registers(run.study, run.data_dir), area_code=str, qof_group=str, register=float, list_size=float)
