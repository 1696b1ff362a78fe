"""Each zone's amount of each risk-factor level, or its score."""

from prevalence.warehouse import Dbt, Relation, Session
from prevalence.warehouse.inputs.landing import land


def model(dbt: Dbt, session: Session) -> Relation:
    columns = {
        "factor": str,
        "zone_code": str,
        "sex": str,
        "first_age": int,
        "last_age": int,
        "level": str,
        "amount": float,
        "is_share": bool,
        "is_stand_in": bool,
        "score": float,
        "is_scored": bool,
    }
    return land(dbt.source("inputs", "tables"), dbt.ref("study"), session, columns)
