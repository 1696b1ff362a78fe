"""Rao and Scott's likelihood ratio test for a survey, with Satterthwaite's degrees of freedom."""

import numpy as np
from scipy.special import expit, fdtrc

from prevalence.stats.logistic import Fit
from prevalence.stats.patterns import Patterns
from prevalence.stats.sample import Sample


def likelihood_ratio_p(sample: Sample, larger: Fit, smaller: Fit) -> float:
    """Imputed copies are averaged, and their spread is part of the design effects."""
    patterns = Patterns.of(sample, larger.terms)
    risk = expit(patterns.matrix @ larger.pooled.estimates)
    people = patterns.totals(sample.design.weights).mean(axis=1)
    [information] = patterns.cross_products((people * risk * (1 - risk))[:, None])
    is_extra = [parameter not in smaller.parameters for parameter in larger.parameters]
    extra = np.ix_(is_extra, is_extra)
    effects = np.linalg.solve(np.linalg.inv(information)[extra], larger.pooled.covariance[extra])
    statistic = max(deviance(sample, smaller) - deviance(sample, larger), 0) / np.trace(effects)
    degrees = np.trace(effects) ** 2 / np.trace(effects @ effects)
    return float(fdtrc(degrees, sample.design.degrees_of_freedom, statistic))


def deviance(sample: Sample, fit: Fit) -> float:
    patterns = Patterns.of(sample, fit.terms)
    log_odds = (patterns.matrix @ fit.pooled.estimates)[patterns.of_row]
    return float(2 * np.mean((np.logaddexp(0, log_odds) - sample.outcome * log_odds) @ sample.design.weights))
