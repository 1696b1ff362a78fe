"""Numbers that stand for "no value", among real measurements."""

import re

import numpy as np
import pandas as pd

from prevalence.stats import Floats

# 7, 88, 996, 999.9, 9990 and 666666666, or those below zero.
_LIKE_A_CODE = re.compile(r"([789]|([5-9])\2+|9+[4-9]|99+0+)(\.(9+[4-9]?))?")
_MOST_CODES = 6


def sentinels(sizes: pd.Series, negatives_are_codes: bool = False) -> list[float]:
    """From the number of rows with each value. They lie at either end, apart from the rest."""
    sizes = sizes.groupby(level=0).sum()
    values, rows = sizes.index.to_numpy(float), sizes.to_numpy()
    found = _at_the_top(values, rows) + [-value for value in _at_the_top(-values[::-1], rows[::-1])]
    below, rest = values[values < 0], values[values >= 0]
    # A scale that runs below zero does so about as far as above it.
    if negatives_are_codes and 0 < len(below) <= _MOST_CODES and not (below % 1).any() and len(rest) > 1:
        found += [] if below[0] == -len(below) and rest[-1] <= 2 * len(below) else below.tolist()
    return sorted(set(found))


def _at_the_top(values: Floats, rows: Floats) -> list[float]:
    found: list[float] = []
    for first in range(len(values) - 1, max(len(values) - 1 - _MOST_CODES, 1), -1):
        rest, top = values[:first], values[first:]
        gaps, span = top - rest[-1], rest[-1] - rest[0]
        if all(_LIKE_A_CODE.fullmatch(f"{value:.12g}") for value in top):
            # A thin tail has gaps of its own, so the gap must be one that many rows would have filled or have crossed.
            steps, usual = gaps / np.median(np.diff(rest[-6:])), rows[:first][-5:].mean()
            is_no_tail = (usual * (steps[0] - 1) >= 10) | (rows[first:] >= 5 * usual)
            found += top[(gaps > span) | (is_no_tail & (steps >= 3) & (steps[0] >= 2))].tolist()
        elif len(rest) >= 5 and gaps[0] > 20 * span:
            found += top.tolist()
        elif top[0] == 0 and len(top) == 1 and len(rest) >= 10:
            quartiles = np.quantile(rest, [0.25, 0.75], weights=rows[:first], method="inverted_cdf")
            found += [0.0] if gaps[0] > np.ptp(quartiles) else []
    return found
