"""Risk groups: the combinations of levels that a sample's respondents fall into."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from prevalence.stats.sample import Sample


def tally_groups(sample: Sample, factors: Sequence[str]) -> pd.DataFrame:
    """The weight and the respondents of each group that has any, by its levels. Imputed copies are averaged."""
    cells = sample.cells(factors)
    distinct, group = np.unique(cells, return_inverse=True)
    numbers = np.unravel_index(distinct, sample.shape(factors))
    levels = [np.array(sample.levels[factor])[own] for factor, own in zip(factors, numbers, strict=True)]
    tallies = {
        "weight": np.bincount(group.ravel(), np.tile(sample.design.weights, len(cells))) / len(cells),
        "respondents": np.bincount(group.ravel()) / len(cells),
    }
    return pd.DataFrame(tallies, index=pd.MultiIndex.from_arrays(levels, names=list(factors)))


def share_of_small_groups(sample: Sample, factors: Sequence[str], fewest: int) -> float:
    """Groups with nobody in them are small too."""
    groups = math.prod(sample.shape(factors))
    return (groups - int((tally_groups(sample, factors)["respondents"] >= fewest).sum())) / groups
