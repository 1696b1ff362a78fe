"""The sine waves of each model's factorised sum."""

from collections.abc import Iterator

from prevalence.stats.waves import expit_waves
from prevalence.warehouse.tables import Relation, Row

WAVE_COLUMNS: dict[str, type] = {"model_id": int, "wave": int, "frequency": float, "amplitude": float, "phase": float}


def wave_rows(cells: Relation) -> Iterator[Row]:
    for model_id, own in cells.select("model_id, stratum_id, block_id, effect").df().groupby("model_id"):
        strata = own.groupby(["stratum_id", "block_id"])["effect"].agg(["min", "max"]).groupby("stratum_id").sum()
        # A person has the blocks of stratum 0, and those of one other.
        everyone, others = strata.iloc[0], strata.iloc[1:]
        waves = expit_waves(everyone["min"] + others["min"].min(), everyone["max"] + others["max"].max())
        for wave, values in enumerate(zip(*waves, strict=True), start=1):
            yield {"model_id": model_id, "wave": wave, **dict(zip(waves._fields, values, strict=True))}
