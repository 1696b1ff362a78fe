"""The shape that goes with each code of a boundary file."""

from prevalence.warehouse import Dbt, Relation, Session
from prevalence.warehouse.inputs.landing import land


def model(dbt: Dbt, session: Session) -> Relation:
    columns = {"area_level": str, "boundary_code": str, "geometry": str}
    return land(dbt.source("inputs", "boundaries"), dbt.ref("study"), session, columns)
