"""The generalised variance inflation factor of Fox and Monette (1992)."""

import numpy as np

from prevalence.stats.logistic import Fit
from prevalence.stats.patterns import Patterns
from prevalence.stats.sample import Sample
from prevalence.stats.terms import Term


def variance_inflation(sample: Sample, fit: Fit) -> dict[Term, float]:
    """From the weighted covariance of the model's columns. For a term of two levels it is the usual 1 / (1 - R2)."""
    patterns = Patterns.of(sample, fit.terms)
    shares = patterns.totals(sample.design.weights / sample.design.weights.sum())
    [moments] = patterns.cross_products(shares.mean(axis=1, keepdims=True))
    covariance = (moments - np.outer(moments[0], moments[0]))[1:, 1:]

    def log_volume(columns: np.ndarray) -> float:
        return float(np.linalg.slogdet(covariance[np.ix_(columns, columns)]).logabsdet)

    factors = {}
    for term in fit.terms:
        own = np.array([parameter.factors == term for parameter in fit.parameters[1:]], dtype=bool)
        factors[term] = float(np.exp(log_volume(own) + log_volume(~own) - log_volume(own | ~own)))
    return factors
