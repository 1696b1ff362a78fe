"""The study's conditions."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.study_tables import condition_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed(
        condition_rows(run.study),
        condition=str,
        label=str,
        first_age=int,
        last_age=int,
        sexes=list[str],
        qof_group=str,
        qof_min_age=int,
        factors=list[str],
        proxy_factor=str,
        is_by_proxy=bool,
        is_raked=bool,
        has_area_effects=bool,
        is_benchmarked=bool,
        is_ever_diagnosed=bool,
    )
