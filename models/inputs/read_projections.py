"""Projected people, in the base year and in each year to forecast."""

from prevalence.warehouse import Dbt, Relation, Session
from prevalence.warehouse.inputs.landing import date_of_head_counts, land


def model(dbt: Dbt, session: Session) -> Relation:
    columns = {
        "area_code": str,
        "scenario": str,
        "year": int,
        "sex": str,
        "first_age": int,
        "last_age": int,
        "people": float,
        "is_base": bool,
        "is_forecast": bool,
    }
    return land(
        dbt.source("inputs", "projections"),
        dbt.ref("study"),
        session,
        columns,
        date_of_head_counts(dbt.ref("read_population")),
    )
