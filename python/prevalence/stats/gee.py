"""Generalised estimating equations, with one correlation between any two people of a household.

The equations are statsmodels': the sum over households of D' inverse(V) W (y - p) is zero. The weights W multiply
the residuals, which keeps the equations unbiased where people of one household have different weights.
"""

import warnings

import numpy as np
from scipy.sparse import csr_array
from scipy.special import expit

from prevalence.errors import InputError
from prevalence.stats import Floats
from prevalence.stats.patterns import Patterns
from prevalence.stats.sample import Sample

_MOST_STEPS = 30
_LAST_STEP = 1e-8


def household_correlation(sample: Sample, patterns: Patterns, start: Floats) -> float:
    """From statsmodels' unweighted fit to a single copy. Its weighted estimate depends on the weights' scale."""
    from statsmodels.genmod.cov_struct import Exchangeable
    from statsmodels.genmod.families import Binomial
    from statsmodels.genmod.generalized_estimating_equations import GEE

    assert sample.households is not None
    sizes = np.bincount(sample.households.of_row)
    if (sizes * (sizes - 1) // 2).sum() <= 2 * patterns.parameters:
        raise InputError(
            "too few respondents share a household to tell how alike they are. Check survey.design.household."
        )
    matrix, structure = patterns.matrix[patterns.of_row[0]].toarray(), Exchangeable()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        model = GEE(sample.outcome, matrix, sample.households.of_row, family=Binomial(), cov_struct=structure)
        fitted = model.fit(start_params=start, ctol=1e-3)
    if fitted is None or not -1 / (sizes.max() - 1) < structure.dep_params < 0.99:
        raise InputError(
            f"the correlation within households comes out as {structure.dep_params:.2f}, which no model can have. "
            "Check survey.design.household, or give that column as the PSU instead."
        )
    return float(structure.dep_params)


class Equations:
    """For one copy of a sample, at its households' correlation."""

    def __init__(self, sample: Sample, patterns: Patterns, copy: int = 0) -> None:
        assert sample.households is not None
        self._sample, self._matrix = sample, patterns.matrix[patterns.of_row[copy]].toarray()
        self._home, correlation = sample.households
        rows = np.arange(len(self._home))
        self._by_home = csr_array((np.ones(rows.size), (self._home, rows)))
        # The inverse of an exchangeable correlation matrix is proportional to I - this x (a matrix of ones).
        self._shared = correlation / (1 + (np.bincount(self._home) - 1) * correlation)

    def solve(self, weights: Floats, start: Floats) -> tuple[Floats, bool]:
        estimates = start.copy()
        for _ in range(_MOST_STEPS):
            scores, information = self._at(estimates, weights)
            if np.linalg.cond(information) > 1e10:
                break
            step = np.linalg.solve(information, scores @ self._matrix)
            estimates += step / max(np.abs(step).max() / 2, 1)
            if np.abs(step).max() < _LAST_STEP:
                return estimates, True
        return estimates, False

    def sandwich(self, estimates: Floats) -> Floats:
        design = self._sample.design
        scores, information = self._at(estimates, design.weights)
        bread = np.linalg.inv(information)
        return np.asarray(bread @ design.covariance_of_totals(scores[:, None] * self._matrix) @ bread.T)

    def _at(self, estimates: Floats, weights: Floats) -> tuple[Floats, Floats]:
        """What each row's predictors are multiplied by in the equations, and the equations' slope."""
        risk = expit(self._matrix @ estimates)
        spread = np.sqrt(risk * (1 - risk))
        residuals = weights * (self._sample.outcome - risk) / spread
        scores = spread * (residuals - (self._shared * (self._by_home @ residuals))[self._home])
        plain = spread[:, None] * self._matrix
        weighted = weights[:, None] * plain
        between = (self._by_home @ plain).T @ (self._shared[:, None] * (self._by_home @ weighted))
        return scores, plain.T @ weighted - between
