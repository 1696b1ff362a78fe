"""National rates by sex and age."""

from prevalence.warehouse import Dbt, Relation, Session
from prevalence.warehouse.inputs.landing import land


def model(dbt: Dbt, session: Session) -> Relation:
    columns = {"condition": str, "sex": str, "first_age": int, "last_age": int, "rate": float, "variance": float}
    return land(dbt.source("inputs", "rates"), dbt.ref("study"), session, columns)
