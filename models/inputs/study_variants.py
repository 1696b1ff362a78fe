"""The what-ifs, the moves behind attributable fractions, and the groups."""

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.inputs.variants import variant_rows


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    return typed(
        variant_rows(run.study),
        variant_id=int,
        kind=str,
        name=str,
        label=str,
        factor=str,
        level=str,
        position=int,
        group_count=int,
        part=int,
        within_level=str,
        is_ordered=bool,
        is_asked=bool,
        moved_factors=list[str],
        from_levels=list[str],
        to_levels=list[str],
        shares=list[float],
    )
