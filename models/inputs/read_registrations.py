"""Patients by area and home LSOA."""

from prevalence.warehouse import Dbt, Relation, Session
from prevalence.warehouse.inputs.landing import land


def model(dbt: Dbt, session: Session) -> Relation:
    columns = {"area_code": str, "lsoa_code": str, "patients": float}
    return land(dbt.source("inputs", "registrations"), dbt.ref("study"), session, columns)
