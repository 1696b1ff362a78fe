"""Rubin's rules for combining the estimates from imputed copies."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from prevalence.stats import Floats


@dataclass(frozen=True)
class Pooled:
    estimates: Floats
    within: Floats
    # Already scaled by 1 + 1/copies. It is zero for a single copy.
    between: Floats
    copies: int
    design_df: float

    @classmethod
    def of(cls, estimates: Floats, covariances: Floats, design_df: float) -> Self:
        """Both arrays have one entry for each copy."""
        copies, mean = len(estimates), np.mean(estimates, axis=0)
        deviations = estimates - mean
        between = (1 + 1 / copies) * deviations.T @ deviations / max(copies - 1, 1)
        return cls(mean, np.mean(covariances, axis=0), between, copies, design_df)

    @property
    def covariance(self) -> Floats:
        return self.within + self.between

    @property
    def standard_errors(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))

    @property
    def degrees_of_freedom(self) -> Floats:
        """For each estimate, by Barnard and Rubin (1999)."""
        if self.copies == 1:
            return np.full(len(self.estimates), float(self.design_df))
        missing = np.diag(self.between) / np.maximum(np.diag(self.covariance), np.finfo(float).tiny)
        observed = small_sample_df(self.design_df) * (1 - missing)
        return np.asarray(1 / (missing**2 / (self.copies - 1) + 1 / observed))

    def contrasts(self, matrix: Floats) -> "Pooled":
        """The same for these linear combinations of the estimates, one in each row."""
        within, between = (matrix @ part @ matrix.T for part in (self.within, self.between))
        return Pooled(matrix @ self.estimates, within, between, self.copies, self.design_df)


def small_sample_df(design_df: float) -> float:
    return design_df * (design_df + 1) / (design_df + 3)
