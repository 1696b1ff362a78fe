"""Agreement between modelled and recorded prevalence, for each condition and area level."""

from typing import Any

import pandas as pd

from prevalence.stats.agreement import FEWEST_PAIRS, agreement


def agreement_rows(pairs: pd.DataFrame) -> list[dict[str, Any]]:
    return [
        {"condition": condition, "area_level": level, "statistic": name, "n": len(areas), **value._asdict()}
        for (condition, level), areas in pairs.groupby(["condition", "area_level"])
        if len(areas) >= FEWEST_PAIRS
        for name, value in agreement(areas["model_prevalence"].to_numpy(), areas["qof_prevalence"].to_numpy()).items()
    ]
