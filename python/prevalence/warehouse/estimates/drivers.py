"""Each driver's part in each base area's prevalence."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from prevalence.stats import Floats
from prevalence.stats.drivers import AGE_SEX, Cells, offset_transforms, shapley_values
from prevalence.stats.waves import Waves
from prevalence.study import Study
from prevalence.warehouse.estimates.area_margins import AreaMargins, area_margins
from prevalence.warehouse.estimates.cell_grids import cell_grids
from prevalence.warehouse.tables import Relation

_AREAS = 256


def driver_frame(
    study: Study,
    cells: pd.DataFrame,
    waves: pd.DataFrame,
    strata: Relation,
    marginals: Relation,
    targets: Relation,
) -> pd.DataFrame:
    frames = [pd.DataFrame()]
    for name, own in cells.sort_values("cell_id").groupby("condition"):
        factors = list(dict.fromkeys(factor for row in own["factors"] for factor in row))
        areas = area_margins(study, str(name), factors, strata, marginals)
        rows = waves[waves["model_id"] == own["model_id"].iloc[0]].sort_values("wave")
        own_waves = Waves(*(rows[column].to_numpy() for column in Waves._fields))
        if len(areas.people):
            offsets = _offsets(str(name), targets).reindex(areas.target_ids)
            frames += _split(study, own.reset_index(drop=True), own_waves, areas, offsets)
    return pd.concat(frames)


def _offsets(name: str, targets: Relation) -> pd.DataFrame:
    """A column for each covariate, and one for the random effects."""
    parts = targets.filter(f"condition = '{name}'").select(
        "target_id, unnest(drivers) as driver, unnest(parts) as part"
    )
    offsets: pd.DataFrame = parts.df().pivot(index="target_id", columns="driver", values="part")
    return offsets


def _split(
    study: Study, cells: pd.DataFrame, waves: Waves, areas: AreaMargins, offsets: pd.DataFrame
) -> Iterator[pd.DataFrame]:
    age_sex, *blocks = (_block(study, cells, block, grid) for block, grid in cell_grids(cells))
    totals = areas.people.sum(axis=1)[:, None, None]
    own: dict[str, np.ndarray] = {AGE_SEX: areas.people[..., None] / totals}
    own |= {driver: offset_transforms(offsets[driver].to_numpy(), waves) for driver in offsets.columns}
    national = {driver: np.sum(own[driver] * totals, axis=0, keepdims=True) / totals.sum() for driver in own}
    for factor, shares in areas.shares.items():
        people = areas.people[..., None] if shares.shape[1] > 1 else totals
        national[factor] = _normalised(np.sum(shares * people, axis=0, keepdims=True))
        # An area has no shares for a stratum in which it has nobody.
        own[factor] = np.where(people > 0, shares, national[factor])
    for first in range(0, len(totals), _AREAS):
        part = slice(first, first + _AREAS)
        mixes = {driver: shares[part] for driver, shares in own.items()}
        values = shapley_values(mixes, national, age_sex.effects[:, 0], blocks, waves, list(offsets.columns))
        yield (
            pd.DataFrame(values)
            .assign(target_id=areas.target_ids[part])
            .melt("target_id", var_name="driver", value_name="shapley_value")
        )


def _normalised(amounts: Floats) -> Floats:
    return np.asarray(amounts / np.maximum(amounts.sum(axis=2, keepdims=True), np.finfo(float).tiny))


def _block(study: Study, cells: pd.DataFrame, block: pd.DataFrame, grid: np.ndarray) -> Cells:
    levels = {}
    for position, factor in enumerate(block["factors"].iloc[0]):
        numbers = np.zeros(len(cells), dtype=np.int64)
        numbers[block.index] = [list(study.factors[factor].levels).index(own[position]) for own in block["levels"]]
        levels[factor] = numbers[grid]
    return Cells(cells["effect"].to_numpy()[grid], cells["group_share"].to_numpy()[grid] * (grid >= 0), levels)
