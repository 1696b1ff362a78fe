"""A stratified, clustered sample, and the variance of totals under it."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
import pandas as pd

from prevalence.errors import InputError, listing
from prevalence.stats import Floats, Integers, Mask

LonelyPsu = Literal["fail", "adjust", "certainty"]


@dataclass(frozen=True)
class Design:
    """The analysed rows of a sample whose PSUs were drawn with replacement within strata.

    PSUs with no analysed row still belong to the design: they enter the variance as totals of zero.
    """

    weights: Floats
    psu_of_row: Integers
    stratum_of_psu: Integers
    lonely_psu: LonelyPsu

    @classmethod
    def of(cls, strata: pd.Series, psus: pd.Series, weights: pd.Series, analysed: Mask, lonely_psu: LonelyPsu) -> Self:
        """PSUs are nested in strata: the same label in two strata is two PSUs."""
        psu_of_row, units = pd.MultiIndex.from_arrays([strata, psus]).factorize(sort=True)
        stratum_of_psu, names = pd.factorize(pd.Index([stratum for stratum, _ in units]))
        design = cls(weights.to_numpy(float)[analysed], psu_of_row[analysed], stratum_of_psu, lonely_psu)
        sampled = np.unique(stratum_of_psu[design.psu_of_row])
        lonely = sampled[np.bincount(stratum_of_psu)[sampled] == 1]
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

    @property
    def degrees_of_freedom(self) -> int:
        """PSUs less strata, counting those with analysed rows, as R's survey package does."""
        psus = np.unique(self.psu_of_row)
        return int(psus.size - np.unique(self.stratum_of_psu[psus]).size)

    def covariance_of_totals(self, values: Floats) -> Floats:
        """The covariance of the column sums of `values`, which are already weighted."""
        totals = _sum_by(self.psu_of_row, values, self.stratum_of_psu.size)
        sizes = np.bincount(self.stratum_of_psu)
        means = _sum_by(self.stratum_of_psu, totals, sizes.size) / sizes[:, None]
        if self.lonely_psu == "adjust":
            means[sizes == 1] = totals.mean(axis=0)
        scale = np.sqrt(sizes / np.maximum(sizes - 1, 1))
        deviations = (totals - means[self.stratum_of_psu]) * scale[self.stratum_of_psu, None]
        return np.asarray(deviations.T @ deviations)


def _sum_by(groups: Integers, values: Floats, size: int) -> Floats:
    return np.column_stack([np.bincount(groups, column, size) for column in values.T])
