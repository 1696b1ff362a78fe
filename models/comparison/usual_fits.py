"""The usual registers, and the ratios by age behind them."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.comparison.usual import usual_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = usual_rows(run.study, dbt.ref("register_bases"), dbt.ref("area_traits"))
    return typed(
        rows,
        condition=str,
        area_code=str,
        register=float,
        list_size=float,
        usual=float,
        usual_by_age=float,
        width=float,
        held_out_tau=float,
        age=float,
        ratio=float,
    )
