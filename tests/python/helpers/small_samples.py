import numpy as np
import pandas as pd

from prevalence.stats.design import Design
from prevalence.stats.sample import Sample


def sample_from(outcome, psus=None, strata=1, weights=1.0, lonely="fail", **codes):
    """Each keyword is a factor's level numbers. By default everyone is a PSU, in one stratum."""
    rows = pd.DataFrame({"y": outcome, "stratum": strata, "weight": weights})
    rows["psu"] = rows.index if psus is None else psus
    design = Design.of(rows["stratum"], rows["psu"], rows["weight"], np.ones(len(rows), dtype=bool), lonely)
    levels = {factor: [str(level) for level in range(max(np.max(own), 1) + 1)] for factor, own in codes.items()}
    return Sample(design, rows["y"].to_numpy(float), levels, {f: np.atleast_2d(own) for f, own in codes.items()})


def sample_of_cells(cells, **design):
    """`cells` maps a word, with a digit for each of the factors a and b, to (cases, non-cases)."""
    rows = [(*word, y) for word, counts in cells.items() for y, n in zip((1, 0), counts, strict=True) for _ in range(n)]
    a, b, outcome = np.array(rows, dtype=int).T
    return sample_from(outcome, a=a, b=b, **design)
