"""How much of each age band's expected cases the registers hold, from areas' totals alone.

An area's register is about the sum over bands of ratio x expected cases, and the log of the ratio is a polynomial in
age. Areas differ in their mix of ages, and that is all the evidence there is.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize, root
from scipy.stats import median_abs_deviation

from prevalence.stats import Floats

FEWEST_AREAS = 30
_HIGHEST_DEGREE = 2
# Residuals are taken to follow Student's t on these degrees of freedom, so that a wild register has little say.
_TAILS = 4
# A weak prior on each coefficient, with age in units of the cases' own spread. It keeps few areas from a wild curve.
_PRIOR_SD = 0.5
# Neighbouring areas share the model's errors, so thousands of them are worth no more than this many independent ones.
# Otherwise whatever goes with the age of a list, such as its ethnic mix, could buy a wild curve with a slight gain.
_MOST_EVIDENCE = 200
_ROUNDS = 4


class Recording(NamedTuple):
    # For each band, up to a common factor.
    ratios: Floats
    # Of the polynomial. With 0, one ratio serves all ages.
    degree: int


def recording_by_age(registers: Floats, expected: Floats, ages: Floats) -> Recording:
    """`expected` is [area, band]. Age comes in only if Schwarz's criterion asks for it."""
    flat, weights = Recording(np.ones(len(ages)), 0), expected.sum(axis=0)
    highest = min(_HIGHEST_DEGREE, len(np.unique(ages[weights > 0])) - 1)
    if len(registers) < FEWEST_AREAS or highest < 1 or not np.median(registers) > 0:
        return flat
    centred = ages - np.average(ages, weights=weights)
    powers = np.vander(centred / np.sqrt(np.average(centred**2, weights=weights)), highest + 1, increasing=True)
    fit = _Fit(registers, expected, powers)
    for _ in range(_ROUNDS):
        fit.reweigh(fit.solve(highest)[0])
    solutions = [fit.solve(degree) for degree in range(highest + 1)]
    degree = int(np.argmin([cost + degree * np.log(fit.evidence) for degree, (_, cost) in enumerate(solutions)]))
    return Recording(fit.ratios(solutions[degree][0]), degree) if degree else flat


class _Fit:
    """On the funnel's scale, where an area's error is chance plus a spread that does not shrink with its size."""

    def __init__(self, registers: Floats, expected: Floats, powers: Floats) -> None:
        self.registers, self.expected, self.powers = registers, expected, powers
        self.evidence = min(len(registers), _MOST_EVIDENCE)
        self.level = np.log(np.median(registers / expected.sum(axis=1)))
        self.reweigh(np.array([self.level]))

    def ratios(self, coefficients: Floats) -> Floats:
        return np.asarray(np.exp(self.powers[:, : len(coefficients)] @ coefficients))

    def reweigh(self, coefficients: Floats) -> None:
        fitted = self.expected @ self.ratios(coefficients)
        spread = median_abs_deviation(np.sqrt(self.registers / fitted), scale="normal")
        between = max(spread**2 - np.median(1 / (4 * fitted)), 0)
        self.errors = np.sqrt(1 / 4 + between * fitted)

    def solve(self, degree: int) -> tuple[Floats, float]:
        """The coefficients, and their cost."""
        near = minimize(self._cost, np.append(self.level, np.zeros(degree)), jac=True).x
        # A minimum is found to half the digits and a root to all, which lets two builds agree.
        exact = root(lambda coefficients: self._cost(coefficients)[1], near, tol=1e-14).x
        best = exact if np.allclose(exact, near, atol=1e-3) else near
        return best, self._cost(best)[0]

    def _cost(self, coefficients: Floats) -> tuple[float, Floats]:
        """Minus twice the log of the posterior, and its gradient."""
        parts = self.expected * self.ratios(coefficients)
        roots = np.sqrt(parts.sum(axis=1))
        z, weight = (np.sqrt(self.registers) - roots) / self.errors, (_TAILS + 1) * self.evidence / len(roots)
        slopes = -weight * z / (_TAILS + z**2) / self.errors / roots
        by_age = np.append(0, coefficients[1:]) / _PRIOR_SD
        cost = weight * np.log1p(z**2 / _TAILS).sum() + by_age @ by_age
        return float(cost), slopes @ parts @ self.powers[:, : len(coefficients)] + 2 * by_age / _PRIOR_SD
