"""Whether published totals over groups of respondents, taken together, give a total over just a few of them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.sparse import csr_array, hstack

from prevalence.stats import Floats, Integers, Mask

# Less rounding.
_ONE = 1 - 1e-6


def is_exposed(people: Floats, groupings: Sequence[Integers], fewest: int, amounts: Floats | None = None) -> Mask:
    """For each cell of `people`: might it be among fewer than the `fewest` whose total can be solved for?

    What is known is the outcomes' total in each group of each grouping, and weighted by each column of `amounts`.
    A total over a set of people follows from those only if their leverages add up to 1 or more. So nobody
    is at risk unless the highest `fewest` - 1 do, and any such set has someone with 1 / (`fewest` - 1).
    """
    cells = np.arange(len(people))
    columns = [csr_array((np.ones(len(cells)), (cells, pd.factorize(own)[0]))) for own in groupings]
    if amounts is not None:
        columns.append(csr_array((amounts - amounts.mean(axis=0)) / np.maximum(np.ptp(amounts, axis=0), 1e-12)))
    known = hstack(columns, format="csr")
    inverse = np.linalg.pinv((known.T @ known.multiply(people[:, None])).toarray(), rtol=1e-11, hermitian=True)
    # A larger cell is in no such set.
    is_small = people < fewest
    leverages = np.zeros(len(people))
    leverages[is_small] = known[is_small].multiply(known[is_small] @ inverse).sum(axis=1)
    order = np.argsort(-leverages)
    taken = np.diff(np.minimum(np.cumsum([0, *people[order]]), fewest - 1))
    return np.asarray((leverages * (fewest - 1) > _ONE) & (leverages[order] @ taken > _ONE))
