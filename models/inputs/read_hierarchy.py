"""Each base area's name and parents."""

from prevalence.warehouse import Dbt, Relation, Session
from prevalence.warehouse.inputs.landing import land


def model(dbt: Dbt, session: Session) -> Relation:
    columns = {"base_area_code": str, "area_level": str, "code": str, "name": str, "boundary_code": str}
    return land(dbt.source("inputs", "hierarchy"), dbt.ref("study"), session, columns)
