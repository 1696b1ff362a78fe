from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import pandas as pd
import pyarrow as pa

from prevalence.readers.headings import Wanted, matching
from prevalence.study import limits
from prevalence.study.cells import widened

# In a block of a table that is stored as values.
BLOCK_CELLS = 2_000_000


def refuse_too_wide(columns: int) -> None:
    if columns > limits.COLUMNS:
        raise ValueError(f"it has {columns:,} columns, more than the limit of {limits.COLUMNS:,}")


@dataclass(frozen=True)
class Page:
    """A file's table or a block of its rows, and what its format tells about it."""

    # Indexed by the row numbers that a user sees. Text stays text.
    cells: pd.DataFrame
    # Set for delimited text alone.
    delimiter: str | None = None
    guessed_encoding: str | None = None
    ends_mid_line: bool = False
    # By column and code, for Stata and SPSS files.
    value_labels: dict[str, dict[object, str]] = field(default_factory=dict)
    # By column: the codes that the file itself declares missing, such as 999 or .a. Their cells are blank.
    missing_codes: dict[str, pd.Series] = field(default_factory=dict)
    # The latest of the years that stand above a sheet's headings.
    period: str | None = None
    sheet: str | None = None
    # The notes and the total under the table, in its columns.
    footer: pd.DataFrame = field(default_factory=pd.DataFrame)
    # Whether a workbook shows numbers as percentages. A per cent sign in it then means hundredths.
    has_percent_cells: bool = False


def numbered(frame: pd.DataFrame, first_row: int = 1) -> pd.DataFrame:
    """Rows that were stored as values, not as text."""
    refuse_too_wide(frame.shape[1])
    plain = frame.astype({name: object for name, kind in frame.dtypes.items() if kind == "category"})
    for position in (position for position, kind in enumerate(plain.dtypes) if kind.kind == "f"):
        plain.isetitem(position, widened(plain.iloc[:, position]).to_numpy())
    return plain.set_axis(pd.RangeIndex(first_row, first_row + len(frame)))


def arrow_blocks(batches: Iterable[pa.RecordBatch]) -> Iterator[Page]:
    first_row = 1
    for batch in batches:
        # As floats, long identifiers would lose their last digits.
        frame = batch.to_pandas(integer_object_nulls=True, ignore_metadata=True)
        yield Page(numbered(frame, first_row))
        first_row += len(frame)


@dataclass(frozen=True)
class Needs:
    """What a reader wants of an input."""

    # These find the sheet and the row that hold the headings.
    wanted: Wanted = ()
    # Which other headings to keep.
    keeps: Callable[[str], bool] = lambda _: False
    # A workbook that has sheets of these names has one for each value of this column.
    sheets: tuple[str, ...] = ()
    sheet_column: Sequence[str] = ()
    # For each of those sheets, what {age} stands for in a wanted heading.
    ages: dict[str, int] = field(default_factory=dict)
    # Filled with the sheets that were left unread, for messages.
    other_sheets: set[str] = field(default_factory=set)
    keeps_missing_codes: bool = False

    def kept(self, headings: list[str], wanted: Wanted = ()) -> list[bool]:
        named = {one for names in (*self.wanted, *wanted) for name in names for one in matching(name, headings)}
        return [heading in named or self.keeps(heading) for heading in headings]
