"""The study's conditions."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.inputs.study_tables import condition_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed(
        condition_rows(run.study),
        condition=str,
        label=str,
        first_age=int,
        last_age=int,
        sexes=list[str],
        estimated_first_age=int,
        estimated_last_age=int,
        estimated_sexes=list[str],
        proxy_first_age=int,
        proxy_last_age=int,
        proxy_sexes=list[str],
        factors=list[str],
        proxy_factor=str,
        is_by_proxy=bool,
        is_published=bool,
        is_raked=bool,
        has_area_effects=bool,
        is_multilevel=bool,
        skips_bootstrap=bool,
        is_benchmarked=bool,
        is_ever_diagnosed=bool,
        benchmark_level=str,
        benchmark_codes=list[str],
        is_benchmark_of_cases=bool,
        spread_by=list[str],
        stated_prevalence=float,
    )
