"""The zones that each piece of ground lies in."""

from prevalence.warehouse import Dbt, Relation, Session
from prevalence.warehouse.inputs.landing import land


def model(dbt: Dbt, session: Session) -> Relation:
    columns = {"lookup": str, "piece": int, "geography": str, "code": str, "name": str}
    return land(dbt.source("inputs", "lookups"), dbt.ref("study"), session, columns)
