"""Each base area's name and parents."""

from prevalence.readers.areas import read_hierarchy
from prevalence.warehouse import Arrow, Dbt, Run, Session, typed


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed(read_hierarchy(run.study, run.data_dir), base_area_code=str, area_level=str, code=str, name=str)
