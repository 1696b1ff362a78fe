"""How a study's name for a column meets a file's heading."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

# Each column that a reader wants, as the headings that it may go by.
Wanted = Sequence[Sequence[str]]
# Between the two rows of a heading.
ROW_BREAK = " | "


@lru_cache(maxsize=65536)
def heading_key(heading: str) -> str:
    """Headings match whatever their case and spacing."""
    return re.sub(r"[\s_-]+", "", unicodedata.normalize("NFKC", heading)).casefold()


def matching(name: str, headings: Iterable[str]) -> list[str]:
    """The headings that are this name or, failing that, end in it after a colon. A * stands for anything."""
    key, keys = heading_key(name), [(heading, heading_key(heading)) for heading in headings]
    if whole := [heading for heading, own in keys if own == key]:
        return whole
    if of_a_row := [
        heading for heading, _ in keys if ROW_BREAK in heading and matching(name, heading.split(ROW_BREAK))
    ]:
        return of_a_row
    if "*" in key:
        return [heading for heading, own in keys if re.fullmatch(re.escape(key).replace(r"\*", ".*"), own)]
    return [heading for heading, own in keys if own.endswith(f":{key}")]


def likeness(row: Sequence[str], wanted: Wanted) -> int:
    """How many of the wanted columns this row would provide, if it were the headings."""
    keys = {heading_key(cell) for cell in row}
    # A survey has thousands of columns, so only the cells that could match are looked at one by one.
    qualified = [cell for cell in row if ":" in cell or ROW_BREAK in cell]
    return sum(
        any(heading_key(name) in keys or matching(name, row if "*" in name else qualified) for name in names)
        for names in wanted
    )
