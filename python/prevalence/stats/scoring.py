"""Every area's prevalence under every replicate's coefficients: the factorised sum, as matrix products."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prevalence.stats import Floats, Integers
from prevalence.stats.waves import Waves, expit_waves

TOLERANCE = 1e-8
# Small blocks are merged up to this many cells, past which their matrix product costs more than it saves.
_MERGED_CELLS = 30
# Arrays are cut to about this many numbers.
_ROOM = 4_000_000
# The product is made for so few areas and replicates at once that it stays in the processor's cache.
_AREAS, _REPLICATES = 256, 16
# A small model takes about as long to score as this many cells more.
_FIXED_CELLS = 350


class Block(NamedTuple):
    """Cells that exclude one another. The stratum axis has length 1 for a block that applies to everyone."""

    # [area, stratum, cell]
    shares: Floats
    # [replicate, stratum, cell]
    effects: Floats


def score_replicates(blocks: Sequence[Block], threads: int = 1, kinds: Sequence[Integers] = ()) -> Iterator[Floats]:
    """Prevalence as [area, replicate], for one run of areas after another.

    The first block has a single cell in each stratum, and holds the strata's own shares. `kinds` may number each
    block's cells, so that those of one kind have shares in the same ratio, and effects as far apart, in every stratum.
    """
    parts = [smaller for part in _by_kind(blocks, kinds) for smaller in _by_stratum(part)]
    areas, replicates = len(blocks[0].shares), len(blocks[0].effects)
    step = max(_ROOM // max(replicates, *(_cells(_merged(part)[0]) for part in parts)), 256)
    for first in range(0, areas, step):
        yield reduce(np.add, (_score(part, slice(first, first + step), threads) for part in parts))


def _by_kind(blocks: Sequence[Block], kinds: Sequence[Integers]) -> list[Sequence[Block]]:
    """Models that add up to this one. Within one kind of its cells, the largest block is the same for everyone."""
    place = max(range(len(blocks)), key=lambda own: _cells([blocks[own]]))
    shares, effects = blocks[place]
    if not kinds or not place or shares.shape[1] == 1 or len(set(kinds[place])) * _FIXED_CELLS >= shares[0].size:
        return [blocks]
    parts: list[Sequence[Block]] = []
    for cells in (np.flatnonzero(kinds[place] == kind) for kind in np.unique(kinds[place])):
        own = shares[..., cells]
        mix = own.sum(axis=1, keepdims=True)
        mix /= np.maximum(mix.sum(axis=2, keepdims=True), np.finfo(float).tiny)
        whole = Block(own.sum(axis=2, keepdims=True), effects[..., cells[:1]])
        within = Block(mix, effects[:, :1, cells] - effects[:, :1, cells[:1]])
        parts.append([*blocks[:place], whole, within, *blocks[place + 1 :]])
    return parts


def _by_stratum(blocks: Sequence[Block]) -> list[Sequence[Block]]:
    """Models that add up to this one. Within one stratum, blocks that vary by stratum need not be multiplied out."""
    sizes = [block.shares.shape[2] for block in _merged(blocks)[0]]
    if math.prod(sizes) <= _FIXED_CELLS + sum(sizes):
        return [blocks]
    return [
        [Block(*(side[:, [stratum % side.shape[1]]] for side in (block.shares, block.effects))) for block in blocks]
        for stratum in range(blocks[0].shares.shape[1])
    ]


def _score(blocks: Sequence[Block], rows: slice, threads: int) -> Floats:
    groups = _merged(blocks)
    lowest = np.min(sum(block.effects.min(axis=2) for block in blocks))
    highest = np.max(sum(block.effects.max(axis=2) for block in blocks))
    waves = expit_waves(float(lowest), float(highest), TOLERANCE)
    shares = [_combine([block.shares[rows] for block in group], np.multiply) for group in groups]
    batches = [slice(first, first + _REPLICATES) for first in range(0, len(blocks[0].effects), _REPLICATES)]
    with ThreadPoolExecutor(threads) as pool:
        return np.hstack(list(pool.map(partial(_factorised_sum, shares, groups, waves), batches)))


def _factorised_sum(shares: Sequence[Floats], groups: list[list[Block]], waves: Waves, batch: slice) -> Floats:
    """For a batch of replicates. Each group's shares are [area, cell]."""
    effects = [_combine([block.effects[batch] for block in group], np.add) for group in groups]
    tables = [_turns(own.T, waves).reshape(own.shape[1], -1).view(float) for own in effects]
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


def _turns(effects: Floats, waves: Waves) -> NDArray[np.complex128]:
    """exp(i t effect) for each wave. The frequencies are the first times 1, 3, 5 and so on, so one exp serves all."""
    first = np.exp(1j * waves.frequency[0] * np.ascontiguousarray(effects))
    steps = np.repeat((first * first)[..., None], len(waves.frequency), axis=-1)
    steps[..., 0] = first
    return np.cumprod(steps, axis=-1, out=steps)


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
