"""A proxy's national counts in an average year, or else its rate at each level."""

from prevalence.warehouse import Dbt, Relation, Session
from prevalence.warehouse.inputs.landing import land


def model(dbt: Dbt, session: Session) -> Relation:
    columns = {"condition": str, "sex": str, "first_age": int, "last_age": int, "level": str, "per_year": float}
    return land(dbt.source("inputs", "proxies"), dbt.ref("study"), session, columns | {"years": int, "rate": float})
