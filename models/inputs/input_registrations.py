"""Patients by area and home LSOA."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.landing import landed


def model(dbt: Dbt, session: Session) -> Arrow:
    dbt.ref("input_checks")
    run = Run.of(dbt.ref("study"))
    return typed(landed(run, "registrations"), area_code=str, lsoa_code=str, patients=float)
