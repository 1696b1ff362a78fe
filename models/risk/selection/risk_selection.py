"""Stepwise selection, and the terms of each complete model."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.model_building import TEST_COLUMNS, selection_rows
from prevalence.warehouse.risk.samples import samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"))
    rows = selection_rows(run.study, samples)
    return typed(rows, condition=str, step=int, action=str, term=str, decision=str, position=int, **TEST_COLUMNS)
