"""How alike the people of one household are, by statsmodels' GEE."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.model_building import correlation_rows
from prevalence.warehouse.risk.samples import samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    names: list[str] | None = None if run.study.survey and run.study.survey.design.household else []
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), names)
    return typed(correlation_rows(run.study, samples, dbt.ref("risk_selection").df()), condition=str, correlation=float)
