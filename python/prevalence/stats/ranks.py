"""Areas' ranks, and how sure they are, from joint draws of their prevalences."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.special import logit
from scipy.stats import rankdata

from prevalence.stats import Floats, Integers

DRAWS = 1000
# Values drawn at a time, so that they stay in the processor's cache.
_AT_A_TIME = 100_000


class Ranks(NamedTuple):
    """1 is the highest prevalence."""

    rank: Integers
    rank_lower_95: Integers
    rank_upper_95: Integers
    chance_in_highest_tenth: Floats


def drawn_ranks(prevalence: Floats, shared: csr_array, own: Floats, chance: Floats, seed: int) -> Ranks:
    """`shared` [area, source] and `own` are errors on the log odds. A count's variance is `chance` p (1 - p)."""
    random, size = np.random.default_rng(seed), len(prevalence)
    # Single precision is quicker, and hides the last digits of sums, which vary with their order.
    centre, own_error, per_count = (np.asarray(one, np.float32) for one in (logit(prevalence), own, chance))
    places, loadings = np.arange(1, size + 1, dtype=np.min_scalar_type(size)), shared.astype(np.float32)
    ranks, step = np.empty((DRAWS, size), places.dtype), max(_AT_A_TIME // size, 1)
    for part in np.split(ranks, range(step, DRAWS, step)):
        of_sources = random.standard_normal((shared.shape[1], len(part)), np.float32)
        of_area, of_count = random.standard_normal((2, *part.shape), np.float32)
        risks = 1 / (1 + np.exp(-centre - (loadings @ of_sources).T - own_error * of_area))
        counts = risks + of_count * np.sqrt(per_count * risks * (1 - risks))
        np.put_along_axis(part, np.argsort(-counts, axis=1), places, axis=1)
    ordered, tail = np.sort(ranks.T, axis=1), round(0.025 * DRAWS)
    rank = rankdata(-prevalence.round(12), "min").astype(np.int64)
    lower, upper = np.minimum(ordered[:, tail - 1], rank), np.maximum(ordered[:, -tail], rank)
    return Ranks(rank, lower, upper, np.count_nonzero(ordered <= size // 10, axis=1) / DRAWS)
