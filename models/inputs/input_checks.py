"""Reads every input file and checks it with Great Expectations."""

from datetime import date

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.landing import gate_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    rows = gate_rows(Run.of(dbt.ref("study")))
    about_files = {"file": str, "bytes": float, "sha256": str, "dated": date, "ends_mid_line": bool}
    return typed(
        rows, input=str, check_name=str, subject=str, outcome=str, affected=int, total=int, message=str, **about_files
    )
