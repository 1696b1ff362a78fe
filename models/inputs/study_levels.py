"""The levels of the risk factors other than age and sex."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.inputs.study_tables import level_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed(
        level_rows(run.study),
        factor=str,
        level=str,
        position=int,
        is_by_stratum=bool,
        input=str,
        geography=str,
        cut_points=list[float],
        out_of=int,
        is_whole_area=bool,
        is_remainder=bool,
    )
