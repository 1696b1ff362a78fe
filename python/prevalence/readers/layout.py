"""Finding the table on a page that also has titles, blank rows and notes."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest

import pandas as pd

from prevalence.readers.headings import ROW_BREAK, Wanted, likeness

ROWS_ABOVE = 60
_LONGEST_FOOTER = 20
_LABELLED = re.compile(r"(sources?|notes?) ?:|(crown )?copyright\b|\u00a9", re.IGNORECASE)
# What a file calls a total of its areas, ages or sexes.
TOTAL = r"(?i)(grand |sub-?)?totals?:?|all( ages| areas| persons| people)?|persons"


def heading_score(row: Sequence[str], wanted: Wanted) -> tuple[int, int]:
    """Of the rows at the top, the first with the highest score holds the headings."""
    return likeness(row, wanted), sum(bool(cell.strip()) for cell in row)


def find_headings(rows: Sequence[Sequence[str]], wanted: Wanted) -> int:
    scores = [heading_score(row, wanted) for row in rows[:ROWS_ABOVE]]
    best, widest = max(scores)[0], max(width for _, width in scores)
    # With nothing to go by, a row of data may be a little wider than the headings.
    enough = min(2, widest) if best else widest // 2 + 1
    return next((i for i, (found, width) in enumerate(scores) if found == best and width >= enough), 0)


def headings_in(rows: Sequence[Sequence[str]], wanted: Wanted, depth: int) -> tuple[int, list[str]]:
    """The headings, which take up `depth` rows, and the position of the last of those."""
    if depth == 2:
        pairs = pairwise(rows[:ROWS_ABOVE])
        # A title has one cell, and is not the first of two heading rows.
        rows = [[], *(_both(upper, lower) if sum(map(bool, upper)) > 1 else [] for upper, lower in pairs)]
    position = find_headings(rows, wanted)
    return position, list(rows[position]) or [""]


def _both(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """A cell of the upper row spans the blank ones to its right."""
    headings, above = [], ""
    for top, bottom in zip_longest(map(str.strip, upper), map(str.strip, lower), fillvalue=""):
        above = top or above
        headings.append(ROW_BREAK.join(filter(None, [above, bottom])) if bottom else top)
    return headings


def without_blanks(body: pd.DataFrame) -> pd.DataFrame:
    starts_blank = body[body.iloc[:, 0].fillna("").str.strip() == ""]
    is_blank: pd.Series = starts_blank.fillna("").apply(lambda cells: cells.str.strip() == "").all(axis=1)
    return body.drop(starts_blank[is_blank].index) if len(starts_blank) else body


def table_and_footer(body: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows that are not blank, parted from the notes and the total under them.

    Cells are text, and a short row has missing ones.
    """
    rows = without_blanks(body)
    blank = body.index.difference(rows.index)
    end = len(rows)
    while end and _is_footer(rows.iloc[:end], rows.index[end - 1] - blank[blank < rows.index[end - 1]]):
        end -= 1
    return rows.iloc[:end], rows.iloc[end:]


def _is_footer(rows: pd.DataFrame, blanks_above: pd.Index) -> bool:
    """Of the last row. A lone code is no note: it is what a file that was cut off looks like.

    `blanks_above` says how many rows up each blank row is.
    """
    row = rows.iloc[-1]
    cells = pd.Series([cell.strip() for cell in row.dropna() if cell.strip()], dtype="str")
    is_prose, is_set_apart = " " in cells[0], bool((blanks_above <= _LONGEST_FOOTER).any())
    is_number = cells.str.fullmatch(r"[-+\d.,% ]+")
    if re.fullmatch(r"(?i)(grand )?totals?:?", cells[0]):
        # Where other rows say so too, or this one has other keys, it is one of the table's own categories.
        column = rows.iloc[:, row.fillna("").str.strip().tolist().index(cells[0])]
        return bool((is_number | cells.str.fullmatch(TOTAL)).all() and (column.str.strip() == cells[0]).sum() == 1)
    if len(cells) == 1 < len(row):
        return is_prose or 1 in blanks_above or not row.iloc[0].strip() or bool(_LABELLED.match(cells[0]))
    is_whole = not row.hasnans and 2 * len(cells) > len(row) and is_number.any()
    return not is_whole and (bool(_LABELLED.match(cells[0])) or (is_prose and is_set_apart and row.hasnans))
