"""The script that draws the report's charts. It depends on nothing, so it is ready long before it is needed."""

from prevalence.report.library import chart_library
from prevalence.warehouse import Arrow, Dbt, Session, typed


def model(dbt: Dbt, session: Session) -> Arrow:
    return typed([{"script": chart_library()}], script=str)
