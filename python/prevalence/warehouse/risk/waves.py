"""The sine waves of each model's factorised sum."""

from collections.abc import Hashable, Iterator

import numpy as np
import pandas as pd

from prevalence.errors import InputError
from prevalence.stats import Floats
from prevalence.stats.waves import expit_waves
from prevalence.warehouse.tables import Relation, Row

WAVE_COLUMNS: dict[str, type] = {"model_id": int, "wave": int, "frequency": float, "amplitude": float, "phase": float}
# No covariate's odds ratio of over 20,000 can be meant, and the waves to reach it would be many.
_FURTHEST_OFFSET = 10


def wave_rows(cells: Relation, offsets: Relation | None = None) -> Iterator[Row]:
    reaches = {} if offsets is None else _reaches(offsets)
    effects = cells.select("model_id, stratum_id, block_id, effect, unadjusted_effect").df()
    for model_id, own in effects.groupby("model_id"):
        ends = np.array([_ends(own, "effect") + reaches.get(model_id, 0), _ends(own, "unadjusted_effect")])
        waves = expit_waves(ends.min(), ends.max())
        for wave, values in enumerate(zip(*waves, strict=True), start=1):
            yield {"model_id": model_id, "wave": wave, **dict(zip(waves._fields, values, strict=True))}


def _ends(cells: pd.DataFrame, effect: str) -> Floats:
    strata = cells.groupby(["stratum_id", "block_id"])[effect].agg(["min", "max"]).groupby("stratum_id").sum()
    # A person has the blocks of stratum 0, and those of one other.
    everyone, others = strata.iloc[0], strata.iloc[1:]
    return np.array([everyone["min"] + others["min"].min(), everyone["max"] + others["max"].max()])


def _reaches(offsets: Relation) -> dict[Hashable, Floats]:
    """The drivers mix one area's part of an offset with another's, so each part has its own ends."""
    parts = offsets.select("model_id, area_code, unnest(drivers) as driver, unnest(parts) as part").df()
    if parts.empty:
        return {}
    for row in parts[parts["part"].abs() > _FURTHEST_OFFSET].sort_values("area_code").head(1).itertuples():
        raise InputError(
            f"covariates.{row.driver}: its value in {row.area_code} is so far from those of the survey's areas that "
            f"it moves the log odds by {row.part:.0f}. Check that value and its unit, or use its logarithm."
        )
    ends = parts.groupby(["model_id", "driver"])["part"].agg(["min", "max"]).groupby("model_id").sum()
    return dict(zip(ends.index, ends.to_numpy(), strict=True))
