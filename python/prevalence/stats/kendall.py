"""Kendall's tau-a with jackknife limits (Newson, Stata Journal 2006), in O(n log^2 n) time."""

import numpy as np

from prevalence.stats import Floats, Integers
from prevalence.stats.estimate import Z_95, Estimate


def tau_a(x: Floats, y: Floats) -> Estimate:
    """Concordant less discordant pairs, as a share of all pairs: ties count, unlike in tau-b."""
    n = len(x)
    concordance = _net_concordance(x, y) / (n - 1)
    tau = float(concordance.mean())
    if abs(tau) == 1:
        return Estimate(tau)
    variance = 4 * (n - 1) / (n * (n - 2) ** 2) * np.sum((concordance - tau) ** 2)
    margin = Z_95 * np.sqrt(variance) / (1 - tau**2)
    return Estimate(tau, float(np.tanh(np.arctanh(tau) - margin)), float(np.tanh(np.arctanh(tau) + margin)))


def _net_concordance(x: Floats, y: Floats) -> Integers:
    """For each point, the sum over the others of sign(x - x') * sign(y - y').

    Two unequal ranks of x first differ at one bit. Bit by bit, each point meets the points that share
    its higher bits and differ in this one, and a binary search counts those below and above it in y.
    """
    n = len(x)
    x_rank, y_rank = (np.unique(values, return_inverse=True)[1].astype(np.int64) for values in (x, y))
    net = np.zeros(n, dtype=np.int64)
    for bit in range(int(x_rank.max()).bit_length()):
        group = x_rank >> bit
        ordered = np.sort(group * n + y_rank)
        start = (group ^ 1) * n
        below = ordered.searchsorted(start + y_rank) - ordered.searchsorted(start)
        above = ordered.searchsorted(start + n) - ordered.searchsorted(start + y_rank, side="right")
        net += np.where(group & 1, below - above, above - below)
    return net
