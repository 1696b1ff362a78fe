from typing import NamedTuple

from scipy.special import ndtri

from prevalence.stats import UPPER_95

Z_95 = float(ndtri(UPPER_95))


class Estimate(NamedTuple):
    """A statistic with its 95% limits, where it has any."""

    estimate: float
    lower_95: float | None = None
    upper_95: float | None = None
