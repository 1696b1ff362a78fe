"""The report's HTML."""

from prevalence.release.narrowing import as_released
from prevalence.report import render_report
from prevalence.warehouse import Arrow, Dbt, Run, Session, typed


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    tables = [name for name, kind in dbt.ref("release_contents").fetchall() if kind == "table"]
    [(library,)] = dbt.ref("chart_library").fetchall()
    with as_released(session, tables, run.study) as release:
        html = render_report(release, library)
    return typed([{"html": html}], html=str)
