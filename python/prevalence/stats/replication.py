"""Variances from a survey's own replicate weights, as R's survey package works them out."""

from typing import NamedTuple

import numpy as np

from prevalence.stats import Floats


class Replicates(NamedTuple):
    # [row, replicate]: each replicate weight over the full one.
    multipliers: Floats
    # What each replicate's squared deviation is multiplied by.
    scales: Floats
    is_centred_on_mean: bool
    degrees_of_freedom: int

    def covariance(self, replicated: Floats, estimates: Floats) -> Floats:
        """`replicated` is [replicate, estimate]."""
        centre = replicated[self.scales > 0].mean(axis=0) if self.is_centred_on_mean else estimates
        deviations = (replicated - centre) * np.sqrt(self.scales)[:, None]
        return np.asarray(deviations.T @ deviations)


def degrees_of_freedom(multipliers: Floats) -> int:
    """The rank of the weights, less one."""
    return int(np.linalg.matrix_rank(multipliers.T @ multipliers, rtol=1e-10, hermitian=True)) - 1


def spread_of_one_row(multipliers: Floats, scales: Floats) -> float:
    """The variance of a typical row's multipliers. With the right scales every method makes it about 1."""
    return float(np.median((multipliers - 1) ** 2 @ scales))
