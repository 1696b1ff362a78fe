"""Agreement between modelled and recorded prevalence, for each condition and area level."""

from typing import Any

import pandas as pd

from prevalence.stats.agreement import FEWEST_PAIRS, agreement
from prevalence.stats.estimate import Estimate
from prevalence.stats.kendall import tau_a


def agreement_rows(pairs: pd.DataFrame) -> list[dict[str, Any]]:
    return [
        {"condition": condition, "area_level": level, "statistic": name, "n": len(areas), **value._asdict()}
        for (condition, level), areas in pairs.groupby(["condition", "area_level"])
        if len(areas) >= FEWEST_PAIRS
        for name, value in _statistics(areas).items()
    ]


def _statistics(areas: pd.DataFrame) -> dict[str, Estimate]:
    recorded = areas["qof_prevalence"].to_numpy()
    statistics = agreement(areas["model_prevalence"].to_numpy(), recorded)
    if "expected_prevalence" in areas:
        statistics["like_for_like_tau_a"] = tau_a(areas["expected_prevalence"].to_numpy(), recorded)
    return statistics
