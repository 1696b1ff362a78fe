"""The script that draws the report's charts. It depends on no input, so it is ready long before it is needed."""

from prevalence.report.library import chart_library_kept_in
from prevalence.warehouse import Arrow, Dbt, Run, Session, typed


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed([{"script": chart_library_kept_in(run.out_dir / "work")}], script=str)
