"""The intercept that published odds ratios leave out."""

from collections.abc import Iterable

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit, logit

from prevalence.stats import Floats

# Cells whose log odds lie this close are pooled at their mean, so that many factors stay cheap.
# Each pooling moves the prevalence by less than 1e-11.
_RESOLUTION = 2e-5


def solve_intercept(factors: Iterable[tuple[Floats, Floats]], prevalence: float) -> float:
    """The intercept that gives `prevalence`, from each independent factor's (log odds ratios, shares)."""
    log_odds, weights = np.zeros(1), np.ones(1)
    for effects, shares in factors:
        present = shares > 0
        log_odds = np.add.outer(log_odds, effects[present]).ravel()
        cell_weights = np.outer(weights, shares[present] / shares.sum()).ravel()
        _, pools = np.unique(np.round(log_odds / _RESOLUTION), return_inverse=True)
        weights = np.bincount(pools, cell_weights).astype(float)
        log_odds = np.bincount(pools, cell_weights * log_odds) / weights

    def excess(intercept: float) -> float:
        return float(weights @ expit(intercept + log_odds)) - prevalence

    centre = logit(prevalence)
    return float(brentq(excess, centre - log_odds.max() - 1, centre - log_odds.min() + 1, xtol=1e-13))
