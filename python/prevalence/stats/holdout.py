"""Scores of estimates against a yardstick that has an error of its own."""

from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from prevalence.stats import UPPER_95, Floats
from prevalence.stats.estimate import Z_95

# A smaller gain in the root mean squared error is not worth a change of method.
_LEAST_GAIN = 0.05


class Scores(NamedTuple):
    error: float
    yardstick_error: float
    net_error: float
    bias: float
    correlation: float | None
    standard_error: float


def score(estimates: Floats, variances: Floats, yardstick: Floats, yardstick_variances: Floats) -> Scores:
    """The two must rest on different respondents, so that their errors add in squares."""
    differences = estimates - yardstick
    squared, own = np.mean(differences**2), np.mean(yardstick_variances)
    can_correlate = len(estimates) > 2 and np.ptp(estimates) > 0 and np.ptp(yardstick) > 0
    return Scores(
        error=float(np.sqrt(squared)),
        yardstick_error=float(np.sqrt(own)),
        net_error=float(np.sqrt(np.maximum(squared - own, 0))),
        bias=float(np.mean(differences)),
        correlation=float(np.corrcoef(estimates, yardstick)[0, 1]) if can_correlate else None,
        standard_error=float(np.sqrt(np.mean(variances))),
    )


def coverage(differences: Floats, variances: Floats) -> float:
    return float(np.mean(differences**2 <= Z_95**2 * variances))


def is_clearly_better(squared_errors: Floats, rivals: Floats) -> bool:
    """By a paired t-test over areas, each with its mean over the splits. A lead in a few areas is often luck."""
    gains = rivals - squared_errors
    if len(gains) < 2 or squared_errors.mean() > (1 - _LEAST_GAIN) ** 2 * rivals.mean():
        return False
    return bool(gains.mean() > stdtrit(len(gains) - 1, UPPER_95) * gains.std(ddof=1) / np.sqrt(len(gains)))
