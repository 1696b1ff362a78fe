"""The one sheet of a workbook that has the wanted columns."""

import io
import re
from collections import Counter
from collections.abc import Sequence

import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook

from prevalence.errors import listing, suggestion
from prevalence.readers.headings import Wanted, likeness
from prevalence.readers.layout import ROWS_ABOVE, find_headings, without_notes
from prevalence.readers.page import Page

SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def sheet_names(content: bytes) -> list[str]:
    try:
        return CalamineWorkbook.from_filelike(io.BytesIO(content)).sheet_names
    except CalamineError:
        return []


def read_workbook(content: bytes, wanted: Wanted, sheet: str | None) -> Page:
    """A `ValueError` says what is wrong with the file."""
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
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


def _text(grid: Sequence[Sequence[object]]) -> list[list[str]]:
    return [[str(cell).removesuffix(".0") if isinstance(cell, float) else str(cell) for cell in row] for row in grid]


def _latest_year_first(headings: list[str], above: list[str]) -> list[str]:
    """Where headings repeat under a row of years, as in QOF's workbooks, the latest year keeps the plain ones."""
    labels = pd.Series(above).replace("", None).ffill().fillna("")
    years = [label.strip() if re.match(r"\s*(19|20)\d\d\b", label) else "" for label in labels]
    times = Counter(headings)
    return [
        f"{year} {heading}" if times[heading] > 1 and "" < year < max(years) else heading
        for heading, year in zip(headings, years, strict=True)
    ]
