"""Each condition's coefficients and their covariance."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.risk import coefficient_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = coefficient_rows(run.study, dbt.ref("input_survey").df(), dbt.ref("national_shares").df())
    return typed(
        rows,
        condition=str,
        parameter=int,
        term=str,
        level=str,
        reference_level=str,
        estimate=float,
        standard_error=float,
        lower_95=float,
        upper_95=float,
        p_value=float,
        covariances=list[float],
        degrees_of_freedom=float,
        t_quantile=float,
        source=str,
    )
