import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from prevalence.stats import Floats, Integers, Mask
from prevalence.stats.design import Design
from prevalence.stats.terms import Levels

# Each factor's level numbers, as [imputed copy, row]. A factor that had no gaps has a single copy.
Codes = Mapping[str, Integers]


class Households(NamedTuple):
    # Numbered from 0 without gaps.
    of_row: Integers
    # The working correlation of two people in one household. At 0, fits are ordinary logistic regressions.
    correlation: float = 0


@dataclass(frozen=True)
class Sample:
    """The analysed rows of a survey, with any gaps filled in."""

    design: Design
    outcome: Floats
    levels: Levels
    codes: Codes
    households: Households | None = None
    # For each area level that the survey names: each row's area, where it is known.
    areas: Mapping[str, pd.Categorical] = field(default_factory=dict)

    def part(self, rows: Mask) -> "Sample":
        homes = self.households
        return replace(
            self,
            design=self.design.domain(rows),
            outcome=self.outcome[rows],
            codes={factor: values[:, rows] for factor, values in self.codes.items()},
            households=homes and homes._replace(of_row=np.unique(homes.of_row[rows], return_inverse=True)[1]),
            areas={level: codes[rows] for level, codes in self.areas.items()},
        )

    def cells(self, factors: Sequence[str]) -> Integers:
        """[copy, row]: each row's combination of these factors' levels, numbered as `np.ravel_multi_index` does."""
        cells = np.zeros((1, len(self.outcome)), dtype=np.int64)
        # Factors with a single copy go first, so that the work on all copies is done last.
        for position, factor in sorted(enumerate(factors), key=lambda pair: len(self.codes[pair[1]])):
            cells = cells + self.codes[factor] * math.prod(self.shape(factors[position + 1 :]))
        return cells

    def shape(self, factors: Sequence[str]) -> list[int]:
        return [len(self.levels[factor]) for factor in factors]

    @property
    def is_correlated(self) -> bool:
        return bool(self.households and self.households.correlation)

    def with_correlation(self, correlation: float) -> "Sample":
        return replace(self, households=self.households and self.households._replace(correlation=correlation))

    def copy(self, number: int) -> "Sample":
        codes = {factor: values[[number % len(values)]] for factor, values in self.codes.items()}
        return replace(self, codes=codes)
