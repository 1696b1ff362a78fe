"""The study's area levels."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.inputs.study_tables import area_level_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = area_level_rows(run.study)
    return typed(rows, area_level=str, position=int, placement=str, unallocated_code=str, is_complete=bool)
