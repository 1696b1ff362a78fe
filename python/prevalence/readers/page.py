from dataclasses import dataclass, field

import pandas as pd

from prevalence import limits


def refuse_too_wide(columns: int) -> None:
    if columns > limits.COLUMNS:
        raise ValueError(f"it has {columns:,} columns, more than the limit of {limits.COLUMNS:,}")


@dataclass(frozen=True)
class Page:
    """A file's table, and what its format tells about it."""

    # Indexed by the row numbers that a user sees. Text stays text.
    cells: pd.DataFrame
    # Set for delimited text alone.
    delimiter: str | None = None
    guessed_encoding: str | None = None
    ends_mid_line: bool = False
    # By column and code, for Stata and SPSS files.
    value_labels: dict[str, dict[object, str]] = field(default_factory=dict)
