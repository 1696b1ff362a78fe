"""The figures that are published now, to compare the new ones with."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.inputs.previous import previous_figures


def model(dbt: Dbt, session: Session) -> Arrow:
    rows = previous_figures(Run.of(dbt.ref("study")))
    return typed(
        rows,
        release=str,
        condition=str,
        area_level=str,
        area_code=str,
        area_name=str,
        population=float,
        prevalence=float,
        cases=float,
        register=float,
        is_whole=bool,
    )
