"""Each driver's part in the difference between a base area's prevalence and that of another mix of people."""

from collections.abc import Iterator
from typing import NamedTuple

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
# By driver, as `shapley_values` takes them.
Mixes = dict[str, np.ndarray]


class Applied(NamedTuple):
    """One condition's model, and its areas."""

    condition: str
    blocks: list[Cells]
    waves: Waves
    areas: AreaMargins
    # A column for each covariate, and one for the random effects.
    offsets: pd.DataFrame

    def own_mixes(self) -> Mixes:
        people = self.areas.people
        offsets = {str(name): offset_transforms(one.to_numpy(), self.waves) for name, one in self.offsets.items()}
        return {AGE_SEX: (people / people.sum(axis=1, keepdims=True))[..., None], **offsets, **self.areas.shares}

    def split(self, start: Mixes) -> pd.DataFrame:
        """A row for each target and driver. `start` is one mix for all areas, or one for each."""
        own, (age_sex, *blocks), frames = self.own_mixes(), self.blocks, []
        for factor in self.areas.shares:
            # An area has no shares for a stratum in which it has nobody.
            own[factor] = np.where(own[factor].any(axis=2, keepdims=True), own[factor], start[factor])
        for first in range(0, len(self.offsets), _AREAS):
            part = slice(first, first + _AREAS)
            ends = [{key: one[part] if len(one) > 1 else one for key, one in end.items()} for end in (own, start)]
            values = shapley_values(
                ends[0], ends[1], age_sex.effects[:, 0], blocks, self.waves, list(self.offsets.columns)
            )
            frames.append(pd.DataFrame(values).assign(target_id=self.areas.target_ids[part]))
        return pd.concat(frames).melt("target_id", var_name="driver", value_name="shapley_value")


def applied_models(
    study: Study, cells: pd.DataFrame, waves: pd.DataFrame, strata: Relation, marginals: Relation, targets: Relation
) -> Iterator[Applied]:
    for name, own in cells.sort_values("cell_id").groupby("condition"):
        factors = list(dict.fromkeys(factor for row in own["factors"] for factor in row))
        areas, own = area_margins(study, str(name), factors, strata, marginals), own.reset_index(drop=True)
        rows = waves[waves["model_id"] == own["model_id"].iloc[0]].sort_values("wave")
        if len(areas.people):
            blocks = [_block(study, own, block, grid) for block, grid in cell_grids(own)]
            own_waves = Waves(*(rows[column].to_numpy() for column in Waves._fields))
            yield Applied(str(name), blocks, own_waves, areas, _offsets(str(name), targets).reindex(areas.target_ids))


def from_the_nation(model: Applied) -> pd.DataFrame:
    people, national = model.areas.people[..., None], {}
    totals = people.sum(axis=1, keepdims=True)
    for driver, shares in model.own_mixes().items():
        if driver in model.areas.shares:
            national[driver] = _normalised(np.sum(shares * (people if shares.shape[1] > 1 else totals), axis=0)[None])
        else:
            national[driver] = np.sum(shares * totals, axis=0, keepdims=True) / totals.sum()
    return model.split(national)


def _normalised(amounts: Floats) -> Floats:
    return np.asarray(amounts / np.maximum(amounts.sum(axis=2, keepdims=True), np.finfo(float).tiny))


def _offsets(name: str, targets: Relation) -> pd.DataFrame:
    parts = targets.filter(f"condition = '{name}'").select(
        "target_id, unnest(drivers) as driver, unnest(parts) as part"
    )
    offsets: pd.DataFrame = parts.df().pivot(index="target_id", columns="driver", values="part")
    return offsets


def _block(study: Study, cells: pd.DataFrame, block: pd.DataFrame, grid: np.ndarray) -> Cells:
    levels = {}
    for position, factor in enumerate(block["factors"].iloc[0]):
        numbers = np.zeros(len(cells), dtype=np.int64)
        numbers[block.index] = [list(study.factors[factor].levels).index(own[position]) for own in block["levels"]]
        levels[factor] = numbers[grid]
    return Cells(cells["effect"].to_numpy()[grid], cells["group_share"].to_numpy()[grid] * (grid >= 0), levels)
