"""How the ratio of registered to expected cases changes with age."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.comparison.recording import ratio_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    rows = ratio_rows(run.study, dbt.ref("expected_by_age"))
    return typed(rows, condition=str, age_band=str, ratio=float, is_age_adjusted=bool, lacks_areas=bool, note=str)
