"""Disease registers and their list sizes."""

from datetime import date

from prevalence.warehouse import Dbt, Relation, Session
from prevalence.warehouse.inputs.landing import land


def model(dbt: Dbt, session: Session) -> Relation:
    columns = {
        "area_code": str,
        "qof_group": str,
        "register": float,
        "list_size": float,
        "min_age": int,
        "max_age": int,
        "longest_list": float,
        "groups_in_file": str,
        "period": str,
        "period_end": date,
        "is_latest": bool,
    }
    groups = dbt.ref("qof_groups").df()
    return land(dbt.source("inputs", "registers"), dbt.ref("study"), session, columns, qof_groups=groups)
