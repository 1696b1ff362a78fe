"""The sheets of a workbook, and the table on each."""

import io
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import islice

import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook

from prevalence.errors import listing, suggestion
from prevalence.readers.headings import Wanted, heading_key, likeness
from prevalence.readers.layout import ROWS_ABOVE, headings_in, table_and_footer
from prevalence.readers.page import Page, refuse_too_wide
from prevalence.readers.sheet_xml import column_number, percent_cells, unreadable_cells
from prevalence.study import limits
from prevalence.study.cells import text_of

SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_YEARS_ABOVE = 3


class Workbook:
    """A `ValueError` says what is wrong with the file."""

    def __init__(self, content: bytes, wanted: Wanted, depth: int) -> None:
        _refuse_too_large(content)
        try:
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        except CalamineError as error:
            raise ValueError(error) from None
        self._content, self._wanted, self._depth = content, wanted, depth
        self._grid = cache(self._read_grid)
        self.names = self._book.sheet_names

    def named(self, pattern: str) -> list[str]:
        fits = re.compile(re.escape(pattern).replace(r"\*", ".*")).fullmatch
        if not (names := list(filter(fits, self.names))):
            raise ValueError(f'it has no sheet "{pattern}". {suggestion(pattern, self.names)}')
        return names

    def has_column(self, names: Sequence[str]) -> bool:
        return any(likeness(self._headings(sheet), [names]) for sheet in self.names if self._grid(sheet))

    def likeliest(self, names: Sequence[str]) -> str:
        """The one sheet that has the most of the wanted columns."""
        scores = {name: likeness(self._headings(name), self._wanted) for name in names if self._grid(name)}
        best = sorted((x for x in scores if scores[x] == max(scores.values())), key=lambda name: -len(self._grid(name)))
        if len(best) > 1 and scores[best[0]]:
            raise ValueError(f'the sheets {listing(best)} all have its columns. Choose one with "sheet" in study.yml')
        return (best or names)[0]

    def page(self, name: str) -> Page:
        if not (rows := _text(self._grid(name))):
            return Page(pd.DataFrame())
        grid, has_percent_cells = self._grid(name), False
        for row, column in islice(percent_cells(self._content, name), len(grid) * len(grid[0])):
            if row < len(grid) and column < len(grid[row]) and type(number := grid[row][column]) in (int, float):
                rows[row][column], has_percent_cells = f"{text_of(float(Decimal(str(number)) * 100))}%", True
        for (row, column), text in unreadable_cells(self._content, name):
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
        position, headings = headings_in(rows, self._wanted, self._depth)
        body = [(row + [""] * len(headings))[: len(headings)] for row in rows[position + 1 :]]
        index = pd.RangeIndex(position + 2, len(rows) + 1)
        parts = table_and_footer(pd.DataFrame(body, index=index, columns=range(len(headings)), dtype="str"))
        headings, period = _latest_year_first(headings, rows[max(position - _YEARS_ABOVE, 0) : position])
        cells, footer = (part.set_axis(headings, axis="columns") for part in parts)
        return Page(cells, period=period, sheet=name, footer=footer, has_percent_cells=has_percent_cells)

    def _headings(self, name: str) -> list[str]:
        return headings_in(_text(self._grid(name)[:ROWS_ABOVE]), self._wanted, self._depth)[1]

    def _read_grid(self, name: str) -> Sequence[Sequence[object]]:
        try:
            return self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        except CalamineError as error:
            raise ValueError(error) from None


def _refuse_too_large(content: bytes) -> None:
    """A sheet is laid out whole in memory, so one stray cell in its far corner would ask for hundreds of gigabytes."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > (limit := limits.unpacked_bytes(len(content))):
                raise ValueError(f"it unpacks to more than the limit of {limit:,} bytes")
            for name in filter(re.compile(r"xl/worksheets/[^/]+\.xml").fullmatch, archive.namelist()):
                places = re.findall(rb""" r=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>""", archive.read(name))
                refuse_too_wide(width := max(map(column_number, {column for column, _ in places}), default=0))
                limit = min(max(10 * len(places), limits.SPARSE_SHEET_CELLS), limits.SHEET_CELLS)
                if width * max(map(int, {row for _, row in places}), default=0) > limit:
                    raise ValueError(f"a sheet spans more than the limit of {limit:,} cells")
    except (zipfile.BadZipFile, zlib.error):
        pass  # An older format, or damage that the reader will name.


def _text(grid: Sequence[Sequence[object]]) -> list[list[str]]:
    return [[text_of(cell) for cell in row] for row in grid]


def _latest_year_first(headings: list[str], above: list[list[str]]) -> tuple[list[str], str | None]:
    """Where headings repeat under a row of years, as in QOF's workbooks, the latest year keeps the plain ones.

    An earlier year's heading that does not repeat comes after a colon, so only its whole name finds it.
    """
    times = Counter(heading_key(heading) for heading in headings if heading)
    for row in reversed(above):
        years = list(_years_over(row, len(headings)))
        repeating = {year for year, heading in zip(years, headings, strict=True) if times[heading_key(heading)] > 1}
        if earlier := repeating - {"", max(years)}:
            return [
                f"{year}{'' if times[heading_key(heading)] > 1 else ':'} {heading}" if year in earlier else heading
                for year, heading in zip(years, headings, strict=True)
            ], max(years)
    return headings, None


def _years_over(row: list[str], columns: int) -> Iterator[str]:
    """A label spans the blank cells to its right."""
    label = ""
    for cell in (row + [""] * columns)[:columns]:
        label = cell.strip() or label
        yield label if re.match(r"(19|20)\d\d\b", label) else ""
