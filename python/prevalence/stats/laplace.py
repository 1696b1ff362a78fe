"""A logistic regression with random intercepts for areas and for their parents, by Laplace's approximation.

Given the coefficients, the effects' covariance is a diagonal plus one term for each parent. So nothing here is larger
than areas x parameters, and thousands of areas cost no more than their rows.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.special import expit

from prevalence.errors import InputError
from prevalence.stats import Floats, Integers

_FIRST_VARIANCE, _LEAST_VARIANCE, _MOST_VARIANCE = 0.02, 1e-12, 100.0
_NUDGE = 1e-4
_NO_FIT = "the multilevel fit does not converge. Merge thin levels, or drop a term or a covariate."


class Cells(NamedTuple):
    """The respondents of one area and one pattern of levels, added up."""

    matrix: csr_array
    area: Integers
    people: Floats
    cases: Floats
    parent_of_area: Integers


class Effects(NamedTuple):
    """Each errs by its loadings times the errors of the coefficients, and by errors that are independent of those."""

    estimates: Floats
    # [area, parameter]
    loadings: Floats
    # The standard deviation of its own error, and what one standard deviation of its parent's own error moves it by.
    errors: Floats
    parent_loadings: Floats


class _Posterior:
    """The covariance of the areas' whole offsets, given the coefficients and each area's information."""

    def __init__(self, information: Floats, parent_of_area: Integers, variances: Floats) -> None:
        self.information, self._parent = information, parent_of_area
        self.by_parent = csr_array((np.ones(len(information)), (parent_of_area, np.arange(len(information)))))
        # The weight that an area leaves to its parent.
        self.borrowed = 1 / (1 + variances[0] * information)
        self.own = variances[0] * self.borrowed
        self.parent_information = self.by_parent @ (information * self.borrowed)
        self.shared = variances[1] / (1 + variances[1] * self.parent_information)
        self.diagonal = self.own + self.borrowed**2 * self.shared[parent_of_area]

    def parents_part(self, values: Floats) -> Floats:
        return np.asarray((self.shared * (self.by_parent @ (self.borrowed * values.T).T).T).T)

    def times(self, values: Floats) -> Floats:
        """`values` is [area] or [area, column]."""
        return np.asarray((self.own * values.T + self.borrowed * self.parents_part(values)[self._parent].T).T)


@dataclass(frozen=True)
class Solution:
    # Of the areas, and of their parents.
    variances: Floats
    coefficients: Floats
    # Each area's effect plus its parent's.
    offsets: Floats
    information: Floats
    _posterior: _Posterior
    # By area: its residuals, their slopes in the coefficients, and the log determinant's slope in its offset.
    _residuals: Floats
    _slopes: Floats
    _skews: Floats

    def effects(self) -> tuple[Effects, Effects]:
        """Those of the areas, and of their parents."""
        known, (lower, upper) = self._posterior, self.variances
        loadings, errors = -known.parents_part(self._slopes), np.sqrt(known.shared)
        parents = Effects(upper * (known.by_parent @ self._residuals), loadings, errors, np.zeros(len(errors)))
        areas = Effects(
            lower * self._residuals,
            -known.times(self._slopes) - known.by_parent.T @ loadings,
            np.sqrt(known.own),
            (known.borrowed - 1) * (known.by_parent.T @ errors),
        )
        return areas, parents

    def slopes_in_log_variances(self) -> Floats:
        """Of the log likelihood. The offsets move with the variances, and move the log determinant."""
        known, residuals, by_parent = self._posterior, self._residuals, self._posterior.by_parent
        pulls = residuals - self._skews + known.information * known.times(self._skews)
        lower = pulls @ residuals - known.information @ (1 - known.information * known.diagonal)
        upper = (by_parent @ pulls) @ (by_parent @ residuals)
        upper -= known.parent_information @ (1 - known.parent_information * known.shared)
        return np.asarray(self.variances * [lower, upper] / 2)


def solve(cells: Cells, variances: Floats, coefficients: Floats, offsets: Floats) -> Solution:
    """Penalised Newton steps at fixed variances."""
    matrix, area, people, cases, parent_of_area = cells
    by_area = csr_array((np.ones(len(area)), (area, np.arange(len(area)))), (len(offsets), len(area)))
    length = np.inf
    for _ in range(200):
        risk = expit(matrix @ coefficients + offsets[area])
        residuals, spread = cases - people * risk, people * risk * (1 - risk)
        known, weighted = _Posterior(by_area @ spread, parent_of_area, variances), matrix.multiply(spread[:, None])
        slopes, skews = (by_area @ weighted).toarray(), spread * (1 - 2 * risk) * known.diagonal[area]
        shrunk = known.times(slopes)
        information = (matrix.T @ weighted).toarray() - slopes.T @ shrunk
        moves = known.times(by_area @ residuals + known.information * offsets) - offsets
        score = matrix.T @ (residuals - skews / 2) + shrunk.T @ (by_area @ skews) / 2 - slopes.T @ moves
        try:
            step = np.linalg.solve(information, score)
        except np.linalg.LinAlgError:
            break
        moves -= shrunk @ step
        before, length = length, max(np.abs(matrix @ step).max(), np.abs(moves).max())
        coefficients, offsets = coefficients + step / max(length, 1), offsets + moves / max(length, 1)
        if _has_settled(length, before):
            left = by_area @ residuals - known.information * moves - slopes @ step
            return Solution(variances, coefficients, offsets, information, known, left, slopes, by_area @ skews)
    raise InputError(_NO_FIT)


def choose_variances(cells: Cells, levels: int, start: Floats, has_prior: bool) -> Solution:
    """Newton's method on the log variances. The prior is linear in each standard deviation."""

    def at(logs: Floats, coefficients: Floats, offsets: Floats) -> tuple[Solution, Floats]:
        solution = solve(cells, np.pad(np.exp(logs), (0, 2 - levels)), coefficients, offsets)
        return solution, solution.slopes_in_log_variances()[:levels] + has_prior / 2

    logs, near = np.full(levels, np.log(_FIRST_VARIANCE)), (start, np.zeros(len(cells.parent_of_area)))
    change = np.inf
    for _ in range(100):
        solution, slopes = at(logs, *near)
        near = solution.coefficients, solution.offsets
        curvature = np.array([at(logs + _NUDGE * unit, *near)[1] - slopes for unit in np.eye(levels)]) / _NUDGE
        # Far below the peak the likelihood curves upwards, and the step must still climb.
        sizes, axes = np.linalg.eigh((curvature + curvature.T) / 2)
        step = axes @ (axes.T @ slopes / np.maximum(np.abs(sizes), _LEAST_VARIANCE))
        following = np.maximum(logs + step / max(np.abs(step).max(), 1), np.log(_LEAST_VARIANCE))
        before, change = change, np.abs(np.exp(following) - np.exp(logs)).max()
        if _has_settled(change, before):
            return at(following, *near)[0]
        if (logs := following).max() > np.log(_MOST_VARIANCE):
            break
    raise InputError(_NO_FIT)


def _has_settled(step: float, before: float) -> bool:
    """In a very large sample, rounding stops the steps from shrinking sooner."""
    return step < 1e-12 or before <= step < 1e-8
