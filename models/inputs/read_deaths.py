"""Deaths in an average year, with the life expectancy at their age."""

from prevalence.warehouse import Dbt, Relation, Session
from prevalence.warehouse.inputs.landing import land


def model(dbt: Dbt, session: Session) -> Relation:
    columns = {
        "condition": str,
        "area_code": str,
        "sex": str,
        "first_age": int,
        "last_age": int,
        "level": str,
        "per_year": float,
        "years": int,
        "years_left": float,
    }
    return land(dbt.source("inputs", "deaths"), dbt.ref("study"), session, columns)
