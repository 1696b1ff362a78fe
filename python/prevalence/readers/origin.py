"""Which file, row and column a cell came from, packed into one number. In a lone, long file it is the row's own."""

from collections.abc import Callable
from dataclasses import dataclass, field

from prevalence.readers.page import Page

COLUMN_SHIFT, PART_SHIFT = 32, 46


@dataclass(frozen=True)
class Origin:
    # Each part's name, and its first block of rows.
    names: list[str]
    pages: list[Page]
    # The headings of the wide columns that became rows. The first is number 1.
    wide_headings: list[str] = field(default_factory=list)
    # For a column that was joined on: its file, and that file's row for each row of the first file.
    joined: dict[str, tuple[str, Callable[[int], int | None]]] = field(default_factory=dict)

    def place(self, number: int, heading: object = None) -> tuple[str, str]:
        """The file, and the place in it."""
        name, row = self.names[number >> PART_SHIFT], number % (1 << COLUMN_SHIFT)
        column = number % (1 << PART_SHIFT) >> COLUMN_SHIFT
        under = self.wide_headings[column - 1] if column else None
        if (link := self.joined.get(under or str(heading))) and (own := link[1](row)):
            name, row = link[0], own
        return name, f'row {row}, under "{under}"' if under else f"row {row}"
