"""How two measures of the same areas disagree: in order, in level and in spread."""

import numpy as np
from scipy.stats import binom, t

from prevalence.stats import UPPER_95, Floats
from prevalence.stats.estimate import Z_95, Estimate
from prevalence.stats.kendall import tau_a

FEWEST_PAIRS = 3


def agreement(modelled: Floats, recorded: Floats) -> dict[str, Estimate]:
    """Differences are modelled less recorded."""
    differences = modelled - recorded
    return {
        "tau_a": tau_a(modelled, recorded),
        "scale_tau_a": tau_a((modelled + recorded) / 2, differences),
        **{f"difference_p{percent}": percentile(differences, percent) for percent in (0, 25, 50, 75, 100)},
        **bland_altman(differences),
    }


def percentile(values: Floats, percent: int) -> Estimate:
    """Limits are order statistics chosen from the binomial; null where the sample has none so far out."""
    ordered, n, share = np.sort(values), len(values), percent / 100
    estimate = float(np.quantile(ordered, share, method="averaged_inverted_cdf"))
    if percent in (0, 100):
        return Estimate(estimate)
    ranks = int(binom.ppf(1 - UPPER_95, n, share)), int(binom.ppf(UPPER_95, n, share)) + 1
    lower, upper = (float(ordered[rank - 1]) if 1 <= rank <= n else None for rank in ranks)
    return Estimate(estimate, lower, upper)


def bland_altman(differences: Floats) -> dict[str, Estimate]:
    """The mean and the limits of agreement, with the standard errors of Bland and Altman (1999)."""
    n, mean, sd = len(differences), float(differences.mean()), float(differences.std(ddof=1))

    def at(z: float) -> Estimate:
        margin = float(t.ppf(UPPER_95, n - 1) * sd * np.sqrt(1 / n + z**2 / (2 * (n - 1))))
        return Estimate(mean + z * sd, mean + z * sd - margin, mean + z * sd + margin)

    return {"difference_mean": at(0), "agreement_lower": at(-Z_95), "agreement_upper": at(Z_95)}
