"""The survey as each condition sees it. These rows are about people, and are never published."""

from prevalence.warehouse import Dbt, Relation, Session
from prevalence.warehouse.inputs.landing import land


def model(dbt: Dbt, session: Session) -> Relation:
    columns = {
        "condition": str,
        "wave": str,
        "respondent": int,
        "stratum": str,
        "psu": str,
        "household": str,
        "weight": float,
        "outcome": bool,
        "exclusion": str,
        "has_evidence": bool,
        "evidence_weight": float,
        "multipliers": list[float],
        "part": int,
        "level_of_sex": str,
    }
    return land(dbt.source("inputs", "survey"), dbt.ref("study"), session, columns)
