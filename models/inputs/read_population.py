"""Head counts by area, sex and the publisher's age bands."""

from prevalence.warehouse import Dbt, Relation, Session
from prevalence.warehouse.inputs.landing import land


def model(dbt: Dbt, session: Session) -> Relation:
    columns = {"area_code": str, "sex": str, "first_age": int, "last_age": int, "people": float, "place": int}
    return land(dbt.source("inputs", "population"), dbt.ref("study"), session, columns)
