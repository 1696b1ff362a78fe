"""Every area's prevalence under every replicate's coefficients: the factorised sum, as matrix products."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from prevalence.stats import Floats
from prevalence.stats.waves import Waves, expit_waves

TOLERANCE = 1e-8
# Small blocks are merged up to this many cells, past which their matrix product costs more than it saves.
_MERGED_CELLS = 30
# Arrays are cut to about this many numbers.
_ROOM = 4_000_000
# The product is made for so few areas and replicates at once that it stays in the processor's cache.
_AREAS, _REPLICATES = 256, 16


class Block(NamedTuple):
    """Cells that exclude one another. The stratum axis has length 1 for a block that applies to everyone."""

    # [area, stratum, cell]
    shares: Floats
    # [replicate, stratum, cell]
    effects: Floats


def score_replicates(blocks: Sequence[Block], threads: int = 1) -> Iterator[Floats]:
    """Prevalence as [area, replicate], for one run of areas after another.

    The first block has a single cell in each stratum, and holds the strata's own shares.
    """
    groups = _merged(blocks)
    lowest = np.min(sum(block.effects.min(axis=2) for block in blocks))
    highest = np.max(sum(block.effects.max(axis=2) for block in blocks))
    waves = expit_waves(float(lowest), float(highest), TOLERANCE)
    areas, replicates = len(blocks[0].shares), len(blocks[0].effects)
    area_step = max(_ROOM // max(_cells(groups[0]), replicates), 256)
    batches = [slice(first, first + _REPLICATES) for first in range(0, replicates, _REPLICATES)]
    for first_area in range(0, areas, area_step):
        rows = slice(first_area, first_area + area_step)
        shares = [_combine([block.shares[rows] for block in group], np.multiply) for group in groups]
        with ThreadPoolExecutor(threads) as pool:
            parts = list(pool.map(partial(_factorised_sum, shares, groups, waves), batches))
        yield np.hstack(parts)


def _factorised_sum(shares: Sequence[Floats], groups: list[list[Block]], waves: Waves, batch: slice) -> Floats:
    """For a batch of replicates. Each group's shares are [area, cell]."""
    effects = [_combine([block.effects[batch] for block in group], np.add) for group in groups]
    angles = (np.multiply.outer(own.T, waves.frequency).reshape(own.shape[1], -1) for own in effects)
    tables = [np.exp(1j * own).view(float) for own in angles]
    # These pick the imaginary part of product x amplitude x exp(i phase).
    weights = (waves.amplitude * [np.sin(waves.phase), np.cos(waves.phase)]).T.ravel()
    prevalence = np.empty((len(shares[0]), len(effects[0])))
    for first in range(0, len(prevalence), _AREAS):
        rows = slice(first, first + _AREAS)
        product = (shares[0][rows] @ tables[0]).view(complex)
        for own, table in zip(shares[1:], tables[1:], strict=True):
            product *= (own[rows] @ table).view(complex)
        prevalence[rows] = (product.view(float).reshape(-1, len(weights)) @ weights).reshape(len(product), -1)
    return prevalence


def _merged(blocks: Sequence[Block]) -> list[list[Block]]:
    """The blocks that vary by stratum must stay together, and come first."""
    groups = [[blocks[0], *(block for block in blocks[1:] if block.shares.shape[1] > 1)]]
    for block in sorted((one for one in blocks[1:] if one.shares.shape[1] == 1), key=lambda one: -_cells([one])):
        smallest = min(groups, key=_cells)
        if _cells([*smallest, block]) <= max(_MERGED_CELLS, _cells(smallest)):
            smallest.append(block)
        else:
            groups.append([block])
    return groups


def _cells(group: Sequence[Block]) -> int:
    return int(group[0].shares.shape[1] * math.prod(block.shares.shape[2] for block in group))


def _combine(parts: Sequence[Floats], operation: np.ufunc) -> Floats:
    """[row, every combination of a stratum and one cell from each part]."""
    combined = parts[0]
    for part in parts[1:]:
        combined = operation(combined[..., :, None], part[..., None, :]).reshape(*combined.shape[:2], -1)
    return combined.reshape(len(combined), -1)
