"""Statistics on arrays and data frames. Nothing here knows of dbt, DuckDB or files."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

# The upper quantile of a two-sided 95% interval.
UPPER_95 = 0.975
