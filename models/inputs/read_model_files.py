"""Puts the exported models that the study applies on record. It has findings alone."""

from prevalence.warehouse import Dbt, Relation, Session
from prevalence.warehouse.inputs.landing import land


def model(dbt: Dbt, session: Session) -> Relation:
    return land(dbt.source("inputs", "model_files"), dbt.ref("study"), session, {})
