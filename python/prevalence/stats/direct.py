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
    """The weighted mean of a domain, with its standard error where the domain spans enough PSUs."""
    shares = design.weights / design.weights.sum()
    prevalence = float(np.average(outcome, weights=design.weights))
    if design.degrees_of_freedom < 1 or np.ptp(outcome) == 0:
        return Direct(len(outcome), prevalence, None, None)
    if replicates := design.replicates:
        people, cases = np.array([shares, shares * outcome]) @ replicates.multipliers
        # A replicate with nobody of the domain has no mean, and is left out.
        kept = replicates._replace(scales=replicates.scales[people != 0])
        [[variance]] = kept.covariance((cases[people != 0] / people[people != 0])[:, None], np.array([prevalence]))
    else:
        [[variance]] = design.covariance_of_totals((shares * (outcome - prevalence))[:, None])
    # A domain within one cluster has the same mean in every replicate.
    if variance < 1e-24:
        return Direct(len(outcome), prevalence, None, None)
    return Direct(
        len(outcome), prevalence, float(np.sqrt(variance)), float(stdtrit(design.degrees_of_freedom, UPPER_95))
    )
