"""Patients by area and home LSOA."""

from prevalence.readers.areas import read_registrations
from prevalence.warehouse import Arrow, Dbt, Run, Session, typed


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed(read_registrations(run.study, run.data_dir), area_code=str, lsoa_code=str, patients=float)
