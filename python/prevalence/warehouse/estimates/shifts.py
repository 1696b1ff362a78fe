"""Shifts of the areas' log odds: regional effects, then false negatives, then a benchmark."""

import pandas as pd

from prevalence.study import Study
from prevalence.warehouse.estimates.benchmarks import move_to_benchmark
from prevalence.warehouse.estimates.regions import move_regions
from prevalence.warehouse.estimates.strata import Strata, false_negatives_of, stratum_rows_of
from prevalence.warehouse.tables import Relation


def shift_frame(
    study: Study,
    risks: Relation,
    parents: Relation,
    regions: pd.DataFrame,
    adjustments: pd.DataFrame,
    populations: Relation,
) -> pd.DataFrame:
    """A row for each stratum of each target of the conditions that have any shift."""
    frames = [pd.DataFrame()]
    for name, condition in study.conditions.items():
        effects = regions[regions["condition"] == name]
        if effects.empty and false_negatives_of(name, adjustments).empty and not condition.benchmark:
            continue
        rows = stratum_rows_of(name, risks)
        is_withheld = rows["target_id"].isin([] if effects.empty else effects["withheld_targets"].iloc[0])
        strata = Strata(rows[~is_withheld], parents)
        if not effects.empty:
            move_regions(name, strata, effects)
        strata.allow_for_false_negatives(study, name, adjustments)
        if condition.benchmark:
            move_to_benchmark(name, condition.benchmark, strata, stratum_rows_of(name, populations))
        frames += [strata.rows.assign(risk=strata.risks, **strata.shifts), rows[is_withheld].assign(is_withheld=True)]
    return pd.concat(frames)
