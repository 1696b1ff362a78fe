"""What risk factors leave unexplained: between regions (Fay and Herriot), and between a survey's clusters."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr, softmax

from prevalence.stats import UPPER_95, USUAL_AREA_SD, Floats
from prevalence.stats.estimate import Z_95
from prevalence.stats.sample import Sample

# Nineteen conditions in twenty are taken to lie within 2.7 times the usual standard deviation, either way.
_PRIOR_LOG_SD = 0.5


class FayHerriot(NamedTuple):
    variance: float
    # The weight that each region's own difference gets.
    weights: Floats
    squared_errors: Floats


def fay_herriot(differences: Floats, sampling_variances: Floats) -> FayHerriot:
    """For direct less synthetic log odds, whose mean is known to be zero, so that ML is also REML.

    The mean squared error is Prasad and Rao's g1 + 2 g3.
    """

    def deviance(variance: float) -> float:
        return float(np.sum(np.log(variance + sampling_variances) + differences**2 / (variance + sampling_variances)))

    def slope(variance: float) -> float:
        return float(np.sum((variance + sampling_variances - differences**2) / (variance + sampling_variances) ** 2))

    # The likelihood can have several peaks, so a grid picks one. Its flat top shows only half the digits that its
    # slope does.
    grid = np.max(differences**2) * np.linspace(0, 1, 202) ** 2
    best = int(np.argmin([deviance(value) for value in grid]))
    lower, upper = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    variance = float(brentq(slope, lower, upper, xtol=1e-18) if slope(lower) < 0 < slope(upper) else grid[best])
    totals = variance + sampling_variances
    g3 = sampling_variances**2 / totals**3 * 2 / np.sum(totals**-2.0)
    return FayHerriot(variance, variance / totals, variance / totals * sampling_variances + 2 * g3)


def cluster_variance(sample: Sample, risks: Floats) -> tuple[float, float] | None:
    """The variance of clusters' effects on the log odds, and its standard error. None if no cluster has a pair.

    Two people of one cluster have residuals whose product averages that variance times both their p (1 - p).
    Pairs within a household are left out, since they share more than a place.
    """
    design = sample.design
    homes = sample.households.of_row if sample.households else np.arange(len(risks))
    psu_of_home = design.psu_of_row[np.unique(homes, return_index=True)[1]]

    def over_pairs(values: Floats) -> Floats:
        by_home = np.bincount(homes, values)
        return np.asarray(np.bincount(psu_of_home, by_home) ** 2 - np.bincount(psu_of_home, by_home**2))

    is_paired = np.bincount(psu_of_home) > 1
    if is_paired.sum() < 10:
        return None
    products = over_pairs(design.weights * (sample.outcome - risks))[is_paired]
    slopes = over_pairs(design.weights * risks * (1 - risks))[is_paired]
    estimate = products.sum() / slopes.sum()
    return float(estimate), float(np.sqrt(len(slopes)) * np.std(products - estimate * slopes, ddof=1) / slopes.sum())


def predictive_variance(estimate: float, standard_error: float) -> float:
    """The variance whose normal limits hold 95% of clusters' effects, given that the true variance is uncertain.

    A survey often cannot tell it from zero, or from twice what it is. So the effects are averaged over its posterior,
    under a log-normal prior about the usual standard deviation.
    """
    lowest, highest = (np.sqrt(max(max(estimate, 0) + reach * standard_error, 0)) for reach in (-8, 8))
    spreads = np.linspace(lowest, highest, 4001)[1::2]
    prior = -((np.log(spreads / USUAL_AREA_SD) / _PRIOR_LOG_SD) ** 2) / 2 - np.log(spreads)
    weights = softmax(prior - ((spreads**2 - estimate) / standard_error) ** 2 / 2)
    limit = brentq(lambda limit: weights @ ndtr(limit / spreads) - UPPER_95, 0, 3 * highest, xtol=1e-15)
    return float((limit / Z_95) ** 2)
