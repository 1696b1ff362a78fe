"""What a funnel plot's SQL needs from the normal distribution."""

from statistics import NormalDist


def winsorised_variance(tail: float) -> float:
    """The variance of standard normal values once this share at each end is pulled in (Spiegelhalter 2005)."""
    z = NormalDist().inv_cdf(1 - tail)
    return 1 + 2 * tail * (z**2 - 1) - 2 * z * NormalDist().pdf(z)
