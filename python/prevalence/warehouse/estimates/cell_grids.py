"""A model's cells as arrays, for the steps that work on every area at once."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from prevalence.stats import Integers


def cell_grids(cells: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, Integers]]:
    """For each block, its cells and their row numbers as [stratum, cell]. The age-sex block comes first.

    Strata can hold different numbers of the survey's risk groups, and -1 fills the shorter rows.
    `cells` must be in the order of their ids, and indexed by row number.
    """
    for _, block in cells.groupby(["kind", cells["factors"].map(":".join)]):
        stratum, place = pd.factorize(block["stratum_id"])[0], block.groupby("stratum_id").cumcount().to_numpy()
        grid = np.full((stratum.max() + 1, place.max() + 1), -1)
        grid[stratum, place] = block.index
        yield block, grid
