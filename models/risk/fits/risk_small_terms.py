"""The terms that have a level, or a cell, with too few respondents to show."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.samples import samples_of
from prevalence.warehouse.risk.small_terms import small_term_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"))
    rows = small_term_rows(run.study, samples, dbt.ref("risk_fits").df(), dbt.ref("risk_screening").df())
    return typed(rows, condition=str, term=str, is_in_complete=bool)
