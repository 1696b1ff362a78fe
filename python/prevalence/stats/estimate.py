from typing import NamedTuple


class Estimate(NamedTuple):
    """A statistic with its 95% limits, where it has any."""

    estimate: float
    lower_95: float | None = None
    upper_95: float | None = None
