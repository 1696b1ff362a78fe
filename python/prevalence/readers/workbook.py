"""The one sheet of a workbook that has the wanted columns."""

import io
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Sequence

import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook

from prevalence import limits
from prevalence.errors import listing, suggestion
from prevalence.readers.headings import Wanted, likeness
from prevalence.readers.layout import ROWS_ABOVE, find_headings, without_notes
from prevalence.readers.page import Page, refuse_too_wide

SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def sheet_names(content: bytes) -> list[str]:
    try:
        return _open(content).sheet_names
    except (CalamineError, ValueError):
        return []


def read_workbook(content: bytes, wanted: Wanted, sheet: str | None) -> Page:
    """A `ValueError` says what is wrong with the file."""
    try:
        book = _open(content)
        if sheet is not None and sheet not in book.sheet_names:
            raise ValueError(f'it has no sheet "{sheet}". {suggestion(sheet, book.sheet_names)}')
        names = book.sheet_names if sheet is None else [sheet]
        grids = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names}
    except CalamineError as error:
        raise ValueError(error) from None
    tops = {name: _text(grid[:ROWS_ABOVE]) for name, grid in grids.items() if grid}
    if not tops:
        return Page(pd.DataFrame())
    scores = {name: likeness(top[find_headings(top, wanted)], wanted) for name, top in tops.items()}
    best = sorted((name for name in tops if scores[name] == max(scores.values())), key=lambda name: -len(grids[name]))
    if len(best) > 1 and scores[best[0]]:
        raise ValueError(f'the sheets {listing(best)} all have its columns. Choose one with "sheet" in study.yml')

    rows = _text(grids[best[0]])
    position = find_headings(rows, wanted)
    index = pd.RangeIndex(position + 2, len(rows) + 1)
    body = pd.DataFrame(rows[position + 1 :], index=index, columns=range(len(rows[0])), dtype="str")
    headings = _latest_year_first(rows[position], rows[position - 1]) if position else rows[position]
    return Page(without_notes(body).set_axis(headings, axis="columns"))


def _open(content: bytes) -> CalamineWorkbook:
    """A sheet is laid out whole in memory, so one stray cell in its far corner would ask for hundreds of gigabytes."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > (limit := limits.unpacked_bytes(len(content))):
                raise ValueError(f"it unpacks to more than the limit of {limit:,} bytes")
            for name in filter(re.compile(r"xl/worksheets/[^/]+\.xml").fullmatch, archive.namelist()):
                places = re.findall(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>', archive.read(name))
                letters = max((column for column, _ in places), key=lambda column: (len(column), column), default=b"")
                width = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
                refuse_too_wide(width)
                if places and width * int(places[-1][1]) > limits.SHEET_CELLS:
                    raise ValueError(f"a sheet spans more than the limit of {limits.SHEET_CELLS:,} cells")
    except (zipfile.BadZipFile, zlib.error):
        pass  # An older format, or damage that the reader will name.
    return CalamineWorkbook.from_filelike(io.BytesIO(content))


def _text(grid: Sequence[Sequence[object]]) -> list[list[str]]:
    return [[_number(cell) if isinstance(cell, float) else str(cell) for cell in row] for row in grid]


def _number(cell: float) -> str:
    """A fourth decimal keeps a real 80.125 from ever being taken for 80 thousand."""
    text = str(cell).removesuffix(".0")
    return text + "0" if text[-4:-3] == "." and "e" not in text else text


def _latest_year_first(headings: list[str], above: list[str]) -> list[str]:
    """Where headings repeat under a row of years, as in QOF's workbooks, the latest year keeps the plain ones."""
    labels = pd.Series(above).replace("", None).ffill().fillna("")
    years = [label.strip() if re.match(r"\s*(19|20)\d\d\b", label) else "" for label in labels]
    times = Counter(headings)
    return [
        f"{year} {heading}" if times[heading] > 1 and "" < year < max(years) else heading
        for heading, year in zip(headings, years, strict=True)
    ]
