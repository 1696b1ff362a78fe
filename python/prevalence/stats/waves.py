"""expit as a short sum of sine waves, over the log odds that a model can reach. It is what lets a sum factorise."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from prevalence.stats import Floats

TOLERANCE = 1e-11
# Log odds beyond the range, in which the waves turn round. With more room they turn more gently, but lie closer.
_TURNING_ROOM = 7
# Small amplitudes keep their sum from losing digits.
_RIDGE, _LARGEST_SUM = 1e-12, 10


class Waves(NamedTuple):
    """expit(x) = sum of amplitude x sin(frequency x + phase)."""

    frequency: Floats
    amplitude: Floats
    phase: Floats


def expit_waves(lowest: float, highest: float, tolerance: float = TOLERANCE) -> Waves:
    """Waves that give expit and its slope to within the tolerance, anywhere in the range."""
    # Rounded outwards, so that the last digit of a coefficient cannot change them.
    return _waves(math.floor(4 * lowest - 0.5) / 4, math.ceil(4 * highest + 0.5) / 4, tolerance)


@cache
def _waves(lowest: float, highest: float, tolerance: float) -> Waves:
    span = highest - lowest + min(highest - lowest + 1, _TURNING_ROOM)
    size = math.ceil(0.5 * span)
    while size < 2 * span + 40:
        frequency: Floats = np.arange(0.5, size, dtype=np.float64) * 2 * np.pi / span
        basis, wanted = _equations(frequency, lowest, highest, 3 * size + 20)
        weights = np.linalg.lstsq(np.r_[basis, _RIDGE * np.eye(2 * size)], np.r_[wanted, np.zeros(2 * size)], 0)[0]
        sines, cosines = weights.reshape(2, size)
        waves = Waves(frequency, np.hypot(sines, cosines), np.arctan2(cosines, sines))
        basis, wanted = _equations(frequency, lowest, highest, 20 * size + 100)
        if np.abs(basis @ weights - wanted).max() < tolerance and waves.amplitude.sum() < _LARGEST_SUM:
            return waves
        size += 1 + size // 16
    raise ArithmeticError(f"No waves fit expit between {lowest} and {highest}.")


def _equations(frequency: Floats, lowest: float, highest: float, points: int) -> tuple[Floats, Floats]:
    """Values and slopes, at points that crowd towards the ends."""
    x = lowest + (highest - lowest) * np.sin(np.linspace(0, np.pi / 2, points)) ** 2
    sine, cosine, risk = np.sin(np.outer(x, frequency)), np.cos(np.outer(x, frequency)), expit(x)
    return np.block([[sine, cosine], [frequency * cosine, -frequency * sine]]), np.r_[risk, risk * (1 - risk)]
