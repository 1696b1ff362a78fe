"""The shares of one condition's areas, as arrays."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from prevalence.stats import Floats, Integers
from prevalence.study import Study
from prevalence.warehouse.tables import Relation


class AreaMargins(NamedTuple):
    target_ids: Integers
    # [area, stratum], over the condition's strata.
    people: Floats
    # By factor: [area, stratum or 1, level], with the levels in the study's order.
    shares: dict[str, Floats]


def area_margins(study: Study, name: str, factors: list[str], strata: Relation, marginals: Relation) -> AreaMargins:
    rows = (
        strata.filter(f"condition = '{name}'")
        .select("target_id, area_code, stratum_id, people")
        .to_arrow_table()
        .to_pandas()
    )
    targets = rows.drop_duplicates("target_id").sort_values("target_id")
    areas, stratum_ids = pd.Index(targets["area_code"]), pd.Index(study.strata_of(study.conditions[name]))
    people = np.zeros((len(areas), len(stratum_ids)))
    people[_places(areas, rows["area_code"]), _places(stratum_ids, rows["stratum_id"])] = rows["people"]
    shares = {}
    for factor in factors:
        rows = marginals.filter(f"factor = '{factor}'").to_arrow_table().to_pandas()
        own_strata = stratum_ids if study.is_known_by_stratum(factor) else pd.Index([0])
        axes = {"area_code": areas, "stratum_id": own_strata, "level": pd.Index(list(study.factors[factor].levels))}
        places = np.array([_places(axis, rows[column]) for column, axis in axes.items()])
        is_wanted = (places >= 0).all(axis=0)
        shares[factor] = np.zeros([len(axis) for axis in axes.values()])
        shares[factor][tuple(places[:, is_wanted])] = rows["share"][is_wanted]
    return AreaMargins(targets["target_id"].to_numpy(), people, shares)


def _places(axis: pd.Index, values: pd.Series) -> Integers:
    numbers, distinct = pd.factorize(values)
    return np.asarray(axis.get_indexer(distinct)[numbers])
