"""Variances from a survey's own replicate weights, as R's survey package works them out."""

from typing import NamedTuple

import numpy as np

from prevalence.stats import Floats, Integers, Mask


class Replicates(NamedTuple):
    # [row, replicate]: each replicate weight over the full one.
    multipliers: Floats
    # What each replicate's squared deviation is multiplied by.
    scales: Floats
    is_centred_on_mean: bool
    # Each replicate varies only the rows of its own wave. Both are in rising order.
    wave_of_row: Integers
    wave_of_replicate: Integers
    # If the survey's guide gives them. They then hold for every domain.
    stated_degrees: int | None

    def domain(self, rows: Mask) -> "Replicates":
        return self._replace(multipliers=self.multipliers[rows], wave_of_row=self.wave_of_row[rows])

    def degrees_of_freedom(self) -> int:
        """For each wave that these rows are in, the rank of their weights less one."""
        if self.stated_degrees:
            return self.stated_degrees
        waves = (
            self.multipliers[_span(self.wave_of_row, wave), _span(self.wave_of_replicate, wave)]
            for wave in np.unique(self.wave_of_row)
        )
        return sum(max(_rank(own) - 1, 0) for own in waves)

    def covariance(self, replicated: Floats, estimates: Floats) -> Floats:
        """`replicated` is [replicate, estimate]."""
        centre = replicated[self.scales > 0].mean(axis=0) if self.is_centred_on_mean else estimates
        deviations = (replicated - centre) * np.sqrt(self.scales)[:, None]
        return np.asarray(deviations.T @ deviations)


def _span(waves: Integers, wave: int) -> slice:
    return slice(*np.searchsorted(waves, [wave, wave + 1]))


def _rank(multipliers: Floats) -> int:
    rows, columns = multipliers.shape
    # In a large survey a few rows usually have the full rank already.
    if (step := rows // (2 * columns)) > 1 and _rank(multipliers[::step]) == columns:
        return int(columns)
    tall = multipliers if rows > columns else multipliers.T
    return int(np.linalg.matrix_rank(tall.T @ tall, rtol=1e-10, hermitian=True))


def spread_of_one_row(multipliers: Floats, scales: Floats) -> float:
    """The variance of a typical row's multipliers. With the right scales every method makes it about 1."""
    return float(np.median((multipliers - 1) ** 2 @ scales))
