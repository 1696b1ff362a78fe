"""The intercept that published odds ratios leave out."""

from collections.abc import Iterable, Sequence
from functools import reduce

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import expit, logit

from prevalence.stats import Floats
from prevalence.stats.waves import expit_waves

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


def solve_over_areas(
    effects: Sequence[Floats], shares: Sequence[Floats], people: Floats, prevalence: float
) -> tuple[float, Floats]:
    """The intercept that gives `prevalence` over all areas, and each one's risk. Shares are [area, cell]."""
    least, most, centre = sum(own.min() for own in effects), sum(own.max() for own in effects), logit(prevalence)
    # Rounded far outwards, so that strata with like rates share their waves.
    reach = most - least + 0.1
    waves = expit_waves(4 * np.floor((centre - reach) / 4), 4 * np.ceil((centre + reach) / 4))
    turns = (np.exp(1j * np.outer(own, waves.frequency)).view(float) for own in effects)
    products = reduce(np.multiply, ((own @ turn).view(complex) for own, turn in zip(shares, turns, strict=True)))
    overall = people @ products / people.sum()

    def weights(intercept: float) -> NDArray[np.complex128]:
        return np.asarray(waves.amplitude * np.exp(1j * (waves.frequency * intercept + waves.phase)))

    ends = centre - most - 0.1, centre - least + 0.1
    intercept = brentq(lambda trial: (overall @ weights(trial)).imag - prevalence, *ends, xtol=1e-13)
    return float(intercept), (products @ weights(intercept)).imag
