"""The local models' coefficients in each bootstrap replicate."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.replicates import replicate_rows
from prevalence.warehouse.risk.samples import correlated, samples_of


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    names = [name for name, condition in run.study.fitted_conditions.items() if run.study.is_bootstrapped(condition)]
    samples = samples_of(run.study, dbt.ref("stg_survey"), dbt.ref("risk_imputations"), names)
    rows = replicate_rows(run, correlated(samples, dbt.ref("risk_correlations")), dbt.ref("risk_fits").df())
    return typed(rows, condition=str, replicate=int, estimates=list[float])
