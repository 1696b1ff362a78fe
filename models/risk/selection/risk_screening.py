"""Tests of interactions, one at a time."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.model_building import TEST_COLUMNS, screening_rows
from prevalence.warehouse.risk.samples import samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    names = [name for name, condition in run.study.fitted_conditions.items() if condition.screen]
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), names)
    rows = screening_rows(run.study, samples, dbt.ref("risk_selection").df())
    return typed(rows, condition=str, term=str, **TEST_COLUMNS, roc_area=float)
