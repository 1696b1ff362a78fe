"""Prevalence straight from the survey."""

from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from prevalence.stats import UPPER_95, Floats
from prevalence.stats.design import Design


class Direct(NamedTuple):
    respondents: int
    prevalence: float
    standard_error: float | None
    t_quantile: float | None


def direct_prevalence(design: Design, outcome: Floats) -> Direct:
    """The weighted mean of a domain, with its linearised standard error where the domain spans enough PSUs."""
    shares = design.weights / design.weights.sum()
    prevalence = float(np.average(outcome, weights=design.weights))
    if design.degrees_of_freedom < 1 or np.ptp(outcome) == 0:
        return Direct(len(outcome), prevalence, None, None)
    [[variance]] = design.covariance_of_totals((shares * (outcome - prevalence))[:, None])
    return Direct(
        len(outcome), prevalence, float(np.sqrt(variance)), float(stdtrit(design.degrees_of_freedom, UPPER_95))
    )
