"""CSV and its relatives, in any usual encoding, separator and line end."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from prevalence.readers.decoding import Text
from prevalence.readers.headings import Wanted
from prevalence.readers.layout import ROWS_ABOVE, heading_score, headings_in, table_and_footer, without_blanks
from prevalence.readers.page import Page, refuse_too_wide

# In characters. The first block is long enough to hold the titles, and the last to hold the notes.
MARGIN = 1_000_000


def delimited_blocks(chunks: Iterable[bytes], wanted: Wanted, encoding: str | None, depth: int) -> Iterator[Page]:
    """The file is never whole in memory. A `ValueError` says what is wrong with it."""
    source, headings = Text(chunks, encoding), list[str]()
    for text, is_last in _whole_rows(source):
        if not headings:
            if not text.strip():
                return
            delimiter, position, headings = _heading_row(text[:MARGIN], wanted, depth)
            text, first_row = _below(text, delimiter, position + 1), position + 2
        body = _regular_rows(text, delimiter, len(headings))
        is_regular = body is not None
        if body is None:
            records = list(_whole_records(text, delimiter, first_row))
            refuse_too_wide(width := max(map(len, [headings, *records])))
            body = pd.DataFrame(
                [[*row, *[None] * (width - len(row))] for row in records], columns=range(width), dtype="str"
            )
        body.index = pd.RangeIndex(first_row, first_row := first_row + len(body))
        if '"' in text and text.count("\n", 0, -1) >= len(body):
            _refuse_swallowed_rows(body, delimiter, len(headings))
        body, footer = table_and_footer(body) if is_last else (without_blanks(body), body[:0])
        if not is_regular:
            body = _refuse_ragged(body, len(headings), is_last)
        ends_mid_line = is_last and not text.endswith("\n")
        body, footer = (rows.iloc[:, : len(headings)].set_axis(headings, axis="columns") for rows in (body, footer))
        yield Page(body, delimiter, source.guessed_encoding, ends_mid_line, footer=footer)


def _whole_rows(pieces: Iterable[str]) -> Iterator[tuple[str, bool]]:
    """Blocks of text that end where a row does, and whether each is the last."""
    held = ""
    for piece in pieces:
        if len(held) > 3 * MARGIN and piece:
            end = held.rfind("\n", 0, -MARGIN) + 1
            quotes = held.count('"', 0, end) if '"' in held else 0
            while quotes % 2 and end > MARGIN:
                start = held.rfind("\n", 0, end - 1) + 1
                quotes, end = quotes - held.count('"', start, end), start
            if end > MARGIN:
                yield held[:end], False
                held = held[end:]
        held += piece
    yield held, True


def _heading_row(top: str, wanted: Wanted, depth: int) -> tuple[str, int, list[str]]:
    """The delimiter, and the position and cells of the headings."""
    if top.lstrip()[:20].lower().startswith(("<!doctype", "<html", "<?xml")):
        raise ValueError("it is a web page")
    candidates = []
    for mark in ",\t;|":
        rows = list(islice(_records(top, mark, strict=False), ROWS_ABOVE))
        refuse_too_wide(max(map(len, rows)))
        candidates.append((mark, *headings_in(rows, wanted, depth)))
    delimiter, position, headings = max(candidates, key=lambda candidate: heading_score(candidate[2], wanted))
    while len(headings) > 1 and not headings[-1].strip():
        headings.pop()
    return delimiter, position, headings


def _below(text: str, delimiter: str, rows: int) -> str:
    top = io.StringIO(text[:MARGIN])
    for _ in islice(csv.reader(top, delimiter=delimiter, skipinitialspace=True), rows):
        pass
    return text[top.tell() :]


def _records(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _whole_records(text: str, delimiter: str, first_row: int) -> Iterator[list[str]]:
    row = first_row
    try:
        for record in _records(text, delimiter, strict=True):
            row += 1
            yield record
    except csv.Error as error:
        raise ValueError(f"row {row} may have a stray quotation mark, or be cut short ({error})") from None


def _refuse_swallowed_rows(body: pd.DataFrame, delimiter: str, width: int) -> None:
    """Between two stray quotation marks, rows become one cell. Prose has a space after its commas."""
    for _, cells in body.items():
        long = cells[cells.str.contains("\n", regex=False)]
        marks, lines = long.str.count(re.escape(delimiter) + r"(?:\S|$)"), long.str.count("\n")
        every = long.str.count(re.escape(delimiter)) == (width - 1) * lines
        for row in long.index[every & ((marks > 0) | (lines * (width - 1) > 3))][:1]:
            raise ValueError(f"row {row} has a stray quotation mark, which takes the next {lines[row]:,} into one cell")


def _regular_rows(text: str, delimiter: str, width: int) -> pd.DataFrame | None:
    """Arrow is many times faster, for the usual file in which every row has the same number of cells."""
    if '"' in text and (f'{delimiter} "' in text or text.count('"') % 2):
        return None
    names = [str(number) for number in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(text.encode()),
            pyarrow.csv.ReadOptions(column_names=names, block_size=8_000_000),
            pyarrow.csv.ParseOptions(delimiter=delimiter, newlines_in_values=True, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    frame: pd.DataFrame = table.to_pandas().set_axis(range(width), axis="columns")
    return frame


def _refuse_ragged(body: pd.DataFrame, width: int, is_last: bool) -> pd.DataFrame:
    is_short = body[width - 1].isna()
    body = body[~(is_short & body[0].str.startswith("#"))]
    is_long = body.iloc[:, width:].fillna("").apply(lambda cells: cells.str.strip() != "").any(axis=1)
    ragged = body[body[width - 1].isna() | is_long]
    if not ragged.empty:
        is_the_end = is_last and ragged.index[0] == body.index[-1]
        cause = "so it may be cut short" if is_the_end else "as when text lacks its quotes"
        raise ValueError(f"row {ragged.index[0]} has {ragged.iloc[0].count()} cells under {width} headings, {cause}")
    return body
