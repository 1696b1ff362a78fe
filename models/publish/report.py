"""The report's HTML."""

from prevalence.report import render_report
from prevalence.warehouse import Arrow, Dbt, Session, typed


def model(dbt: Dbt, session: Session) -> Arrow:
    # It reads only the tables that a release holds.
    dbt.ref("release_contents")
    [(library,)] = dbt.ref("chart_library").fetchall()
    return typed([{"html": render_report(session, library)}], html=str)
