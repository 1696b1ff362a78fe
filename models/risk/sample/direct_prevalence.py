"""Prevalence straight from the survey, with design-based standard errors."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk.direct import direct_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = direct_rows(run.study, dbt.ref("stg_survey"))
    return typed(
        rows,
        condition=str,
        breakdown=str,
        level=str,
        respondents=int,
        prevalence=float,
        standard_error=float,
        t_quantile=float,
    )
