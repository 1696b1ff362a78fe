"""What a reader expects of a column. Readers only note these; the gate runs them all and reports together."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from prevalence.readers.origin import Origin


@dataclass(frozen=True)
class Check:
    name: str
    # Where in the study the file is declared, and the file's own name.
    setting: str
    file: str
    # A Great Expectations class, its arguments, and the values that it is run on.
    expectation: str
    values: pd.Series
    arguments: dict[str, Any] = field(default_factory=dict)
    # The columns to quote from a row that fails, and the rest of the sentence about it.
    shown: tuple[pd.Series, ...] = ()
    cause: str = ""
    cure: str = ""
    # It is an error if a larger share of the rows fails, and a warning if fewer do.
    tolerated: float = 0
    # How many rows each value stands for, if not one. Its index is then the first of them.
    weights: pd.Series | None = None
    origin: Origin = field(kw_only=True)

    def rows_in(self, index: pd.Index | list[int]) -> int:
        if self.weights is None:
            return len(index)
        return int((self.weights if len(index) == len(self.weights) else self.weights.loc[index]).sum())

    def place(self, row: int) -> tuple[str, str]:
        return self.origin.place(row, self.shown[0].name)

    @property
    def subject(self) -> str:
        return f"{self.file}: {', '.join(str(column.name) for column in self.shown)}"
