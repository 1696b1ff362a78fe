"""CSV and its relatives, in any usual encoding, separator and line end."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import pandas as pd
import pyarrow as pa
import pyarrow.csv

from prevalence.readers.headings import Wanted
from prevalence.readers.layout import ROWS_ABOVE, find_headings, heading_score, without_notes
from prevalence.readers.page import Page, refuse_too_wide

_MARKS = {b"\xff\xfe\0\0": "utf-32", b"\0\0\xfe\xff": "utf-32", b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16"}
_WINDOWS = "cp1252"


def read_delimited(content: bytes, wanted: Wanted, encoding: str | None) -> Page:
    """A `ValueError` says what is wrong with the file."""
    text, guessed_encoding = _decode(content, encoding)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a")
    if not text.strip():
        return Page(pd.DataFrame())
    if "\0" in text:
        raise ValueError("it is not a text file")
    if text.lstrip()[:20].lower().startswith(("<!doctype", "<html", "<?xml")):
        raise ValueError("it is a web page")

    top = text[:1_000_000]
    candidates = []
    for mark in ",\t;|":
        rows = list(islice(_records(top, mark, strict=False), ROWS_ABOVE))
        refuse_too_wide(max(map(len, rows)))
        position = find_headings(rows, wanted)
        candidates.append((heading_score(rows[position], wanted), mark, position, rows[position]))
    _, delimiter, position, headings = max(candidates, key=lambda candidate: candidate[0])
    while len(headings) > 1 and not headings[-1].strip():
        headings.pop()

    body = _regular_rows(text, delimiter, len(headings)) if position == 0 else None
    is_regular = body is not None
    if body is None:
        records = list(islice(_records(text, delimiter, strict=True), position + 1, None))
        refuse_too_wide(width := max(map(len, [headings, *records])))
        body = pd.DataFrame(
            [[*row, *[None] * (width - len(row))] for row in records], columns=range(width), dtype="str"
        )
    body.index = pd.RangeIndex(position + 2, position + 2 + len(body))
    body = without_notes(body)
    if not is_regular:
        body = _refuse_ragged(body, len(headings))
    return Page(body.set_axis(headings, axis="columns"), delimiter, guessed_encoding, not text.endswith("\n"))


def _decode(content: bytes, encoding: str | None) -> tuple[str, str | None]:
    encoding = encoding or next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if encoding is None and content[:200].count(0) > len(content[:200]) // 3:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    with suppress(UnicodeDecodeError):
        return content.decode(encoding or "utf-8"), None
    # Western text has an accent here and there. Runs of them mean another code page, or UTF-8 with a stray byte.
    if encoding is None and not re.search(rb"[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]", content):
        with suppress(UnicodeDecodeError):
            return content.decode(_WINDOWS), _WINDOWS
    raise ValueError(f'its text is not {encoding or "UTF-8"}. Save it as UTF-8, or set its "encoding" in study.yml')


def _records(text: str, delimiter: str, strict: bool) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _regular_rows(text: str, delimiter: str, width: int) -> pd.DataFrame | None:
    """Arrow is many times faster, for the usual file in which every row has the same number of cells."""
    if f'{delimiter} "' in text or text.count('"') % 2:
        return None
    names = [str(number) for number in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            io.BytesIO(text.encode()),
            pyarrow.csv.ReadOptions(column_names=names, block_size=8_000_000),
            pyarrow.csv.ParseOptions(delimiter=delimiter, newlines_in_values=True, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    frame: pd.DataFrame = table.slice(1).to_pandas().set_axis(range(width), axis="columns")
    return frame


def _refuse_ragged(body: pd.DataFrame, width: int) -> pd.DataFrame:
    is_short = body[width - 1].isna()
    body = body[~(is_short & body[0].str.startswith("#"))]
    is_long = body.iloc[:, width:].fillna("").apply(lambda cells: cells.str.strip() != "").any(axis=1)
    ragged = body[body[width - 1].isna() | is_long]
    if not ragged.empty:
        cause = "so it may be cut short" if ragged.index[0] == body.index[-1] else "as when text lacks its quotes"
        raise ValueError(f"row {ragged.index[0]} has {ragged.iloc[0].count()} cells under {width} headings, {cause}")
    return body.iloc[:, :width]
