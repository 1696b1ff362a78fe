"""The zones that each piece of ground lies in."""

from prevalence.readers.areas import read_lookups
from prevalence.warehouse import Arrow, Dbt, Run, Session, typed


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed(read_lookups(run.study, run.data_dir), lookup=str, piece=int, geography=str, code=str, name=str)
