"""The covariance that a printed table of odds ratios leaves out.

The table gives each coefficient's standard error. Their correlations are taken to be those of the model's information
matrix in its reference population. An intercept gives its group a known prevalence, and so moves with the rest.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd
from scipy.linalg import block_diag

from prevalence.stats import Floats
from prevalence.stats.estimate import Z_95
from prevalence.stats.waves import expit_waves

Figure = TypeVar("Figure", float, pd.Series)
# Less than this is the waves' own error: nobody in the reference population has the coefficient, or any risk.
_NO_INFORMATION = 1e-10


class Block(NamedTuple):
    """Cells whose shares are independent of every other block's."""

    shares: Floats
    # [cell, coefficient]: 1 where it applies.
    design: Floats


class Moments(NamedTuple):
    """Means over one group of people."""

    prevalence: float
    # Of p (1 - p) x, and of p (1 - p) x x'.
    gradient: Floats
    information: Floats


def error_from_limits(lower: Figure, upper: Figure) -> Figure:
    return (upper - lower) / (2 * Z_95)


def moments(blocks: Sequence[Block], estimates: Floats) -> Moments:
    """By the factorised sum, so the cost is that of pairs of blocks and not of all the cells."""
    effects = [block.design @ estimates for block in blocks]
    waves = expit_waves(sum(own.min() for own in effects), sum(own.max() for own in effects))
    # [cell, wave] for each block
    parts = [
        one.shares[:, None] * np.exp(1j * np.outer(own, waves.frequency))
        for one, own in zip(blocks, effects, strict=True)
    ]
    transforms = np.array([part.sum(axis=0) for part in parts])

    def without(*places: int) -> np.ndarray:
        return np.asarray(waves.amplitude * np.exp(1j * waves.phase) * np.delete(transforms, places, 0).prod(axis=0))

    gradient, information = np.zeros(len(estimates)), np.zeros((len(estimates),) * 2)
    for place, (block, part) in enumerate(zip(blocks, parts, strict=True)):
        slopes = (part @ (waves.frequency * without(place))).real
        gradient += slopes @ block.design
        information += (block.design.T * slopes) @ block.design
    by_coefficient = [block.design.T @ part for block, part in zip(blocks, parts, strict=True)]
    for one, other in combinations(range(len(blocks)), 2):
        across = ((by_coefficient[one] * waves.frequency * without(one, other)) @ by_coefficient[other].T).real
        information += across + across.T
    return Moments(float(without().sum().imag), gradient, information)


def rebuilt_covariance(groups: Sequence[Moments], weights: Floats, errors: Floats, levels: Floats | None) -> Floats:
    """The coefficients are an intercept for each group, and then those with the printed `errors`.

    `levels` is the covariance of the groups' prevalences. A lone group may lack it: the printed errors then show how
    many respondents of a simple random sample the survey was worth.
    """
    size = len(groups)
    information = np.tensordot(weights / weights.sum(), [group.information for group in groups], 1)
    is_known = np.diag(information) > _NO_INFORMATION
    is_known[size:] &= errors > 0
    unit = np.eye(len(information))
    unit[np.ix_(is_known, is_known)] = np.linalg.pinv(information[np.ix_(is_known, is_known)], hermitian=True)
    scales = errors / np.sqrt(np.diag(unit)[size:])
    if levels is None:
        prevalence = groups[0].prevalence
        levels = np.array([[prevalence * (1 - prevalence) * np.median(scales[is_known[size:]] ** 2)]])
    # How each coefficient moves with the prevalences and with the printed coefficients.
    jacobian = np.eye(len(information))
    for place, group in enumerate(groups):
        jacobian[place, size:] = -group.gradient[size:]
        jacobian[place] = jacobian[place] / group.gradient[place] if is_known[place] else 0
    return np.asarray(jacobian @ block_diag(levels, unit[size:, size:] * np.outer(scales, scales)) @ jacobian.T)
