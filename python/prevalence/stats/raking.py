"""Iterative proportional fitting of one sample to the margins of many areas at once.

A pattern's raked weight is its starting weight times one factor for each margin. With the margins split in two,
those factors collapse to one for each half's cell, and a sweep is two sparse products and a few small sums.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from prevalence.stats import Floats, Integers

TOLERANCE = 1e-7
_MOST_SWEEPS = 500


class Margin(NamedTuple):
    cell_of_pattern: Integers
    # [cell, area], summing to 1 for each area.
    shares: Floats


class Raked(NamedTuple):
    # [pattern, area]
    weights: Floats
    sweeps: Integers
    # Each area's largest difference between a raked share and its own.
    misses: Floats


def rake(start: Floats, margins: Sequence[Margin]) -> Raked:
    halves = [_Half(half, len(start)) for half in _split(margins, len(start))]
    table = csr_array((start / start.sum(), (halves[0].cell_of_pattern, halves[1].cell_of_pattern)))
    tables, areas = (table, csr_array(table.T)), margins[0].shares.shape[1]
    factors = [np.ones((size, areas)) for size in table.shape]
    finished, active, sweeps = [own.copy() for own in factors], np.arange(areas), np.zeros(areas, dtype=np.int64)
    # Margins that no weights can meet drive the factors to zero and infinity. Such areas end with a large miss.
    with np.errstate(all="ignore"):
        for sweep in range(1, _MOST_SWEEPS + 1):
            misses = [halves[i].fit(factors[i], tables[i] @ factors[1 - i], active) for i in (0, 1)]
            goes_on = (np.maximum(*misses) > TOLERANCE / 4) & (sweep < _MOST_SWEEPS)
            if not goes_on.all():
                sweeps[active[~goes_on]] = sweep
                for own, final in zip(factors, finished, strict=True):
                    final[:, active[~goes_on]] = own[:, ~goes_on]
                factors, active = [own.compress(goes_on, axis=1) for own in factors], active[goes_on]
            if not active.size:
                break
        weights = finished[0][halves[0].cell_of_pattern]
        weights *= finished[1][halves[1].cell_of_pattern]
        weights *= (start / start.sum())[:, None]
        gaps = [np.abs(_summing(one.cell_of_pattern, len(one.shares)) @ weights - one.shares) for one in margins]
    return Raked(weights, sweeps, np.nan_to_num(np.vstack(gaps).max(axis=0), nan=1).clip(max=1))


def effective_sizes(weights: Floats, start: Floats, squares: Floats) -> Floats:
    """Kish's, for each area. `start` and `squares` sum each pattern's respondents' weights, and their squares."""
    with np.errstate(all="ignore"):
        return np.asarray(np.nan_to_num(weights.sum(axis=0) ** 2 / ((squares / start**2) @ weights**2), posinf=0))


class _Half:
    def __init__(self, margins: Sequence[Margin], patterns: int) -> None:
        self.cell_of_pattern, examples = _combinations(margins, patterns)
        self._margins = [
            (cells := one.cell_of_pattern[examples], _summing(cells, len(one.shares)), one.shares) for one in margins
        ]

    def fit(self, factors: Floats, others: Floats, areas: Integers) -> Floats:
        """Scale `factors` to each margin in turn, and return how far off each area was."""
        misses = np.zeros(len(areas))
        for cells, summing, shares in self._margins:
            wanted, present = shares[:, areas], summing @ (factors * others)
            misses = np.maximum(misses, np.abs(wanted - present).max(axis=0))
            factors *= np.divide(wanted, present, out=np.zeros_like(wanted), where=present > 0)[cells]
        return misses


def _split(margins: Sequence[Margin], patterns: int) -> list[list[Margin]]:
    halves: list[list[Margin]] = [[], []]
    for margin in sorted(margins, key=lambda one: -len(one.shares)):
        min(halves, key=lambda half: len(_combinations([*half, margin], patterns)[1])).append(margin)
    return halves


def _combinations(margins: Sequence[Margin], patterns: int) -> tuple[Integers, Integers]:
    """Each pattern's combination of these margins' cells, and one pattern that has each combination."""
    combination, examples = np.zeros(patterns, dtype=np.int64), np.zeros(1, dtype=np.int64)
    for margin in margins:
        keys = combination * len(margin.shares) + margin.cell_of_pattern
        _, examples, combination = np.unique(keys, return_index=True, return_inverse=True)
    return combination, examples


def _summing(cells: Integers, size: int) -> csr_array:
    return csr_array((np.ones(len(cells)), (cells, np.arange(len(cells)))), shape=(size, len(cells)))
