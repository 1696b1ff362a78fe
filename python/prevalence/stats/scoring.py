"""Every area's prevalence under every replicate's coefficients, by two matrix products.

Split a model's blocks in two, so that a cell's log odds are a + b. Over the range of b, expit(a + b) is
interpolated at a few Chebyshev nodes c_k with Lagrange weights L_k(b). Then an area's prevalence is

    sum over k of (sum over the first half's cells of weight x expit(a + c_k)) x (the second's of weight x L_k(b))
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from scipy.special import expit

from prevalence.stats import Floats

TOLERANCE = 1e-8
# Arrays are cut to about this many numbers.
_ROOM = 4_000_000


class Block(NamedTuple):
    """Cells that exclude one another. The stratum axis has length 1 for a block that applies to everyone."""

    # [area, stratum, cell]
    shares: Floats
    # [replicate, stratum, cell]
    effects: Floats


def score_replicates(blocks: Sequence[Block], tolerance: float = TOLERANCE) -> Iterator[Floats]:
    """Prevalence as [area, replicate], for one run of areas after another.

    The first block has a single cell in each stratum, and holds the strata's own shares.
    """
    first, second = _halves(blocks)
    areas, replicates = len(blocks[0].shares), len(blocks[0].effects)
    cells = max(_cells(first), _cells(second))
    rank = _rank(_spread(second), tolerance)
    nodes = chebyshev.chebpts1(rank)
    to_lagrange = np.linalg.inv(chebyshev.chebvander(nodes, rank - 1))

    area_step = int(np.clip(_ROOM // cells, 256, 4096))
    replicate_step = max(_ROOM // 4 // (rank * max(cells, min(areas, area_step))), 1)
    for area_start in range(0, areas, area_step):
        rows = slice(area_start, area_start + area_step)
        weights = [_combine([block.shares[rows] for block in half], np.multiply) for half in (first, second)]
        prevalence = np.empty((len(weights[0]), replicates))
        for start in range(0, replicates, replicate_step):
            batch = slice(start, start + replicate_step)
            a, b = (_combine([block.effects[batch] for block in half], np.add).T for half in (first, second))
            centre, radius = (b.max(axis=0) + b.min(axis=0)) / 2, np.maximum(np.ptp(b, axis=0) / 2, 1e-6)
            risks = expit((a + centre)[:, None, :] + nodes[:, None] * radius)
            lagrange = (chebyshev.chebvander((b - centre) / radius, rank - 1) @ to_lagrange).transpose(0, 2, 1)
            left, right = (
                (own @ table.reshape(len(table), -1)).reshape(len(own), rank, -1)
                for own, table in zip(weights, (risks, lagrange), strict=True)
            )
            prevalence[:, batch] = np.einsum("akr,akr->ar", left, right)
        yield prevalence


def _halves(blocks: Sequence[Block]) -> tuple[list[Block], list[Block]]:
    """Blocks that vary by stratum stay together. Those with the least spread move over while that saves cells."""
    strata = blocks[0]
    first = list(blocks)
    second = [Block(np.ones((len(strata.shares), 1, 1)), np.zeros((len(strata.effects), 1, 1)))]
    movable = [block for block in blocks[1:] if block.shares.shape[1] == 1]
    for block in sorted(movable, key=lambda block: _spread([block]) / np.log(block.shares.shape[2] + 1)):
        rest = [other for other in first if other is not block]
        if _cells(rest) + _cells([*second, block]) < _cells(first) + _cells(second):
            first, second = rest, [*second, block]
    return first, second


def _cells(half: Sequence[Block]) -> int:
    return int(half[0].shares.shape[1] * np.prod([block.shares.shape[2] for block in half], dtype=float))


def _spread(half: Sequence[Block]) -> float:
    return float(np.max(sum(np.ptp(block.effects, axis=(1, 2)) for block in half)))


def _rank(spread: float, tolerance: float) -> int:
    """The error shrinks with each node by the size of the ellipse that reaches expit's poles, at +/- i pi."""
    if spread < 1e-6:
        return 2
    return max(int(np.ceil(np.log(2 / tolerance) / np.arcsinh(2 * np.pi / spread))), 2)


def _combine(parts: Sequence[Floats], operation: np.ufunc) -> Floats:
    """[row, every combination of a stratum and one cell from each part]."""
    combined = parts[0]
    for part in parts[1:]:
        combined = operation(combined[..., :, None], part[..., None, :]).reshape(*combined.shape[:2], -1)
    return combined.reshape(len(combined), -1)
