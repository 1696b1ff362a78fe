"""Newton's method for many weightings of one model at once, from a solution that is already close."""

import numpy as np
from scipy.special import expit

from prevalence.stats import Floats, Mask
from prevalence.stats.patterns import Patterns

_MOST_STEPS = 25
_LONGEST_STEP = 2.0
# Convergence is quadratic, so a step this short leaves an error near its square.
_LAST_STEP = 1e-5
# With weights of mean 1, a direction with less information than this has lost its level or is separated.
_LEAST_INFORMATION = 1e-7


def refit(patterns: Patterns, people: Floats, cases: Floats, start: Floats) -> tuple[Floats, Mask]:
    """Coefficients as [weighting, parameter], and which converged. The inputs are [pattern, weighting]."""
    estimates = np.tile(start, (people.shape[1], 1))
    converged = np.zeros(len(estimates), dtype=bool)
    # A weighting that leaves a level with no cases, or nothing else, has no solution to look for.
    is_hopeful = np.all([(patterns.matrix.T @ side > 0).all(axis=0) for side in (cases, people - cases)], axis=0)
    active = np.flatnonzero(is_hopeful)
    if not is_hopeful.all():
        people, cases = people[:, active], cases[:, active]
    identity = np.eye(patterns.parameters)
    for _ in range(_MOST_STEPS):
        if not active.size:
            break
        risk = expit(patterns.matrix @ estimates[active].T)
        expected = people * risk
        score = (patterns.matrix.T @ (cases - expected)).T
        information = patterns.cross_products(expected * (1 - risk))
        step = np.linalg.solve(information + 1e-3 * _LEAST_INFORMATION * identity, score[..., None])[..., 0]
        length = np.abs(step).max(axis=1)
        estimates[active] += step / np.maximum(length / _LONGEST_STEP, 1)[:, None]

        done = length < _LAST_STEP
        converged[active[done]] = np.linalg.eigvalsh(information[done])[:, 0] > _LEAST_INFORMATION
        if done.any():
            active, people, cases = active[~done], people[:, ~done], cases[:, ~done]
    return estimates, converged
