"""Each area's rank among those of its level, with its limits."""

import pandas as pd

from prevalence.warehouse import Arrow, Dbt, Run, Session, typed
from prevalence.warehouse.estimates.ranks import rank_frames


def model(dbt: Dbt, session: Session) -> Arrow:
    run = Run.of(dbt.ref("study"))
    named = dbt.ref("area_tree").filter(f"not is_unallocated and {run.study.estimation.ranks}")
    shown = dbt.ref("area_estimates").join(named, "area_level, area_code", "semi")
    areas = dbt.ref("area_limits").filter("period_id = 0").join(shown, "condition, area_level, area_code", "semi")
    frames = rank_frames(run.study, areas.df(), dbt.ref("target_errors"), dbt.ref("base_area_parents"))
    ranks = dict.fromkeys(["areas", "rank", "rank_lower_95", "rank_upper_95"], int)
    return typed(
        pd.concat([pd.DataFrame(), *frames]),
        condition=str,
        area_level=str,
        area_code=str,
        prevalence=float,
        **ranks,
        chance_in_highest_tenth=float,
    )
