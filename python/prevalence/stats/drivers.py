"""Shapley's split of the difference between an area's prevalence and that of the national mix.

Prevalence is linear in each driver's shares. So a driver's Shapley value is its slope along the straight path from
the nation's shares to the area's, integrated over that path, which a few Gauss-Legendre nodes do exactly.
Each slope is the factorised sum, with the driver's shares replaced by their difference from the nation's.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prevalence.stats import Floats, Integers
from prevalence.stats.waves import Waves

AGE_SEX = "age_sex"
Complexes = NDArray[np.complex128]


class Cells(NamedTuple):
    """A block. The stratum axis has length 1 if the block applies to everyone."""

    # [stratum, cell]: its effect, and the part of its share that is the same in every area.
    effects: Floats
    common_shares: Floats
    # For each driver in the block, the level of each [stratum, cell].
    levels: Mapping[str, Integers]


def shapley_values(
    own: Mapping[str, np.ndarray],
    national: Mapping[str, np.ndarray],
    stratum_effects: Floats,
    blocks: Sequence[Cells],
    waves: Waves,
    offsets: Sequence[str],
) -> dict[str, Floats]:
    """Shares are [area, stratum or 1, level], and for AGE_SEX [area, stratum, 1]. The nation's have one area,
    but each area may have its own starting mix in their place.

    The drivers in `offsets` add to the log odds of a whole area. For their shares they have `offset_transforms`,
    and the nation has the mean of those.
    """
    differences = {driver: own[driver] - national[driver] for driver in own}
    turns = [
        block.common_shares[..., None] * np.exp(1j * block.effects[..., None] * waves.frequency) for block in blocks
    ]
    stratum_turns = np.exp(1j * (stratum_effects[:, None] * waves.frequency + waves.phase))
    values = {driver: np.zeros(len(own[driver])) for driver in own}
    for position, weight in zip(*np.polynomial.legendre.leggauss(math.ceil(len(own) / 2)), strict=True):
        mixed = {driver: national[driver] + (position + 1) / 2 * differences[driver] for driver in own}
        transforms = [_transform(block, turn, mixed) for block, turn in zip(blocks, turns, strict=True)]
        for driver in own:
            shares = mixed | {driver: differences[driver]}
            parts = [
                _transform(block, turn, shares) if driver in block.levels else transform
                for block, turn, transform in zip(blocks, turns, transforms, strict=True)
            ]
            parts += [shares[offset] for offset in offsets]
            values[driver] += weight / 2 * _product(shares[AGE_SEX], stratum_turns, parts).imag @ waves.amplitude
    return values


def offset_transforms(offsets: Floats, waves: Waves) -> Complexes:
    """[area, 1, wave]"""
    return np.asarray(np.exp(1j * offsets[:, None, None] * waves.frequency))


def _transform(block: Cells, turns: Complexes, shares: Mapping[str, Floats]) -> Complexes:
    """[area, stratum, wave]"""
    cell_shares = np.ones((1, 1, block.effects.shape[1]))
    for driver, levels in block.levels.items():
        # Shares that are the same in every stratum are multiplied only once.
        if (levels == levels[0]).all():
            cell_shares = cell_shares * shares[driver].take(levels[0], axis=2)
        else:
            cell_shares = cell_shares * np.take_along_axis(shares[driver], levels[None], axis=2)
    return np.asarray((cell_shares.swapaxes(0, 1) @ turns.view(float)).view(complex).swapaxes(0, 1))


def _product(stratum_shares: Floats, stratum_turns: Complexes, parts: Sequence[Complexes]) -> Complexes:
    """[area, wave]. The sum over strata comes first, so that the blocks for everyone are multiplied only once."""
    by_stratum = math.prod((part for part in parts if part.shape[1] > 1), start=stratum_turns[None])
    total = (stratum_shares.swapaxes(1, 2) @ by_stratum.view(float)).view(complex)
    return np.asarray(math.prod((part for part in parts if part.shape[1] == 1), start=total)[:, 0])
