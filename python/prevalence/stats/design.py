"""A stratified, clustered sample, and the variance of totals under it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np
import pandas as pd

from prevalence.errors import InputError, listing
from prevalence.stats import Floats, Integers, Mask
from prevalence.stats.replication import Replicates

LonelyPsu = Literal["fail", "adjust", "certainty"]


@dataclass(frozen=True)
class Design:
    """The analysed rows of a sample whose PSUs were drawn with replacement within strata.

    PSUs with no analysed row still belong to the design: they enter the variance as totals of zero.
    """

    # Scaled to a mean of 1.
    weights: Floats
    psu_of_row: Integers
    # In rising order.
    stratum_of_psu: Integers
    lonely_psu: LonelyPsu
    # If the survey ships these, they give every variance.
    replicates: Replicates | None = None

    @classmethod
    def of(cls, strata: pd.Series, psus: pd.Series, weights: pd.Series, analysed: Mask, lonely_psu: LonelyPsu) -> Self:
        """PSUs are nested in strata: the same label in two strata is two PSUs."""
        stratum_of_row, names = pd.factorize(strata, sort=True)
        units, psu_of_row = np.unique(
            stratum_of_row * len(psus) + pd.factorize(psus, sort=True)[0], return_inverse=True
        )
        own_weights = weights.to_numpy(float)[analysed]
        design = cls(own_weights / own_weights.mean(), psu_of_row[analysed], units // len(psus), lonely_psu)
        sampled = np.unique(stratum_of_row[analysed])
        lonely = sampled[design.stratum_sizes[sampled] == 1]
        if lonely.size and lonely_psu == "fail":
            raise InputError(
                f"stratum {listing(names[lonely], 5)} has only one PSU, so its variance is unknown. "
                'Merge it with a neighbour, or set survey.design.lonely_psu to "adjust" or "certainty".'
            )
        if design.degrees_of_freedom < 1:
            raise InputError(
                "no stratum has analysed rows in two PSUs, so there is no variance to estimate. "
                "Check survey.design, or widen the sample."
            )
        return design

    def domain(self, rows: Mask) -> Self:
        replicates = self.replicates and self.replicates.domain(rows)
        return replace(self, weights=self.weights[rows], psu_of_row=self.psu_of_row[rows], replicates=replicates)

    @cached_property
    def is_unclustered(self) -> bool:
        """Whether each row is known to have been drawn alone."""
        return self.replicates is None and np.bincount(self.psu_of_row).max() == 1

    @property
    def psus(self) -> int:
        return self.stratum_of_psu.size

    @cached_property
    def stratum_sizes(self) -> Integers:
        return np.bincount(self.stratum_of_psu)

    @cached_property
    def degrees_of_freedom(self) -> int:
        """PSUs less strata, counting those with analysed rows, as R's survey package does."""
        if self.replicates:
            return self.replicates.degrees_of_freedom()
        psus = np.flatnonzero(np.bincount(self.psu_of_row))
        return int(psus.size - np.count_nonzero(np.bincount(self.stratum_of_psu[psus])))

    def covariance_of_totals(self, values: Floats) -> Floats:
        """The covariance of the column sums of `values`, which are already weighted."""
        if self.replicates:
            return self.replicates.covariance(self.replicates.multipliers.T @ values, values.sum(axis=0))
        return self.covariance_of_psu_totals(
            np.column_stack([np.bincount(self.psu_of_row, x, self.psus) for x in values.T])
        )

    def covariance_of_psu_totals(self, totals: Floats) -> Floats:
        sizes = self.stratum_sizes
        means = np.add.reduceat(totals, np.cumsum(sizes) - sizes) / sizes[:, None]
        if self.lonely_psu == "adjust":
            means[sizes == 1] = totals.mean(axis=0)
        scale = np.sqrt(sizes / np.maximum(sizes - 1, 1))
        deviations = (totals - means[self.stratum_of_psu]) * scale[self.stratum_of_psu, None]
        return np.asarray(deviations.T @ deviations)
