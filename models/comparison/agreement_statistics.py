"""Tau-a, percentile differences and Bland-Altman limits between the model and the registers."""

from prevalence.warehouse import Arrow, Dbt, Session, typed
from prevalence.warehouse.comparison.agreement import agreement_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    rows = agreement_rows(dbt.ref("agreement_pairs").df())
    return typed(
        rows,
        condition=str,
        area_level=str,
        statistic=str,
        estimate=float,
        lower_95=float,
        upper_95=float,
        n=int,
    )
