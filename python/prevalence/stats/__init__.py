"""Statistics on arrays and data frames. Nothing here knows of dbt, DuckDB or files."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

# The upper quantile of a two-sided 95% interval.
UPPER_95 = 0.975
# Of small areas' log odds about a model of their risk factors. docs/limits.md says how it was measured.
USUAL_AREA_SD = 0.25
