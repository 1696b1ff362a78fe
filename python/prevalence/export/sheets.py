"""A table as worksheets."""

import math
import re
from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime, time
from decimal import Decimal
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from openpyxl import Workbook
from openpyxl.cell.cell import Cell, WriteOnlyCell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

# Excel's limits, less the row of headings.
SHEET_ROWS = 1_048_575
CELL_LENGTH = 32_767
_TITLE_LENGTH = 31

BOLD = Font(name="Calibri", size=11, bold=True)
WARNING_COLOUR = "C00000"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Excel takes _x0041_ for the letter A, unless its first _ is written in that way too.
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_DIGITS, _FIRST_YEAR = 15, 1900
_HEADING_FILL = PatternFill("solid", fgColor="DDE6F0")
_PROPORTION = re.compile(r"(.*_)?(prevalence|share|coverage|fraction)|relative_change|slope_(index|.*_95)|chance_in_.*")
_UNCERTAINTY = re.compile(r"(.*_)?(standard_error|lower_95|upper_95)")


def sheet_titles(name: str, rows: int) -> list[str]:
    """More than one if the rows do not fit on a sheet."""
    parts = math.ceil(rows / SHEET_ROWS)
    endings = [f" {part + 1} of {parts}" for part in range(parts)] if parts > 1 else [""]
    return [name[: _TITLE_LENGTH - len(ending)] + ending for ending in endings]


def add_table(workbook: Workbook, name: str, table: pa.Table, is_synthetic: bool) -> None:
    for part, title in enumerate(sheet_titles(name, table.num_rows)):
        rows = table.slice(part * SHEET_ROWS, SHEET_ROWS)
        sheet = add_sheet(workbook, title, [_width(table, column) for column in table.column_names], is_synthetic)
        sheet.freeze_panes = "A2"
        sheet.auto_filter.ref = f"A1:{get_column_letter(table.num_columns)}{rows.num_rows + 1}"
        sheet.append(headings(sheet, table.column_names))
        # A row is written as it is appended, so one styled cell serves its whole column.
        cells = [WriteOnlyCell(sheet) for _ in table.column_names]
        for cell, column in zip(cells, table.column_names, strict=True):
            cell.number_format = _number_format(table, column)
        for batch in rows.to_batches(10_000):
            for row in zip(*(column.to_pylist() for column in batch.columns), strict=True):
                sheet.append(
                    [None if value is None else fill(cell, value) for cell, value in zip(cells, row, strict=True)]
                )


def add_sheet(workbook: Workbook, title: str, widths: Sequence[float], is_synthetic: bool) -> Any:
    sheet = workbook.create_sheet(_free_title(workbook, title))
    for number, width in enumerate(widths, start=1):
        sheet.column_dimensions[get_column_letter(number)].width = width
    if is_synthetic:
        sheet.sheet_properties.tabColor = WARNING_COLOUR
        sheet.oddHeader.center.text = "SYNTHETIC: made-up data"
    return sheet


def _free_title(workbook: Workbook, title: str) -> str:
    """Excel ignores case, and keeps "History" for itself."""
    taken = {"history", *map(str.lower, workbook.sheetnames)}
    endings = ["", *(f" ({number})" for number in range(2, len(taken) + 2))]
    titles = (title[: _TITLE_LENGTH - len(ending)] + ending for ending in endings)
    return next(one for one in titles if one.lower() not in taken)


def headings(sheet: Any, names: Iterable[str]) -> list[Cell]:
    cells = [fill(WriteOnlyCell(sheet), name) for name in names]
    for cell in cells:
        cell.font, cell.fill = BOLD, _HEADING_FILL
    return cells


def fill(cell: Cell, value: Any) -> Cell:
    """Left to itself, openpyxl stores "=A1" as a formula and "#N/A" as an error, and drops infinities."""
    if isinstance(value, datetime) and value.tzinfo:
        # Excel has no time zones.
        value = value.astimezone(UTC).replace(tzinfo=None)
    if _is_held_exactly(value):
        cell.value = value
    else:
        text = _LIKE_AN_ESCAPE.sub("_x005F_", _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", str(value)))
        # Excel counts a rare letter as two.
        cell.value = text.encode("utf-16-le")[: 2 * CELL_LENGTH].decode("utf-16-le", errors="ignore")
        cell.data_type = "s"
    return cell


def _is_held_exactly(value: Any) -> bool:
    if isinstance(value, float):
        return math.isfinite(value)
    if isinstance(value, int | Decimal):
        return bool(abs(value) < 10**_DIGITS)
    return value.year >= _FIRST_YEAR if isinstance(value, date) else isinstance(value, time | None)


def _number_format(table: pa.Table, name: str) -> str:
    """Only the look: every cell keeps the release's value."""
    column = table[name]
    if pa.types.is_string(column.type):
        return "@"
    if pa.types.is_temporal(column.type):
        return "yyyy-mm-dd"
    if pa.types.is_integer(column.type):
        return "0" if name.endswith(("year", "seed")) else "#,##0"
    if not pa.types.is_floating(column.type):
        return "General"
    largest = pc.max(pc.abs(column.filter(pc.is_finite(column)))).as_py() or 0
    if _PROPORTION.fullmatch(name) or _is_limit_of_a_proportion(table, name, largest):
        return "0.00%"
    if name.endswith("p_value"):
        return "[<0.0001]0.0E+00;0.0000"
    if pc.all(pc.equal(column, pc.floor(column))).as_py():
        return "#,##0"
    return "#,##0.0" if largest >= 100 else "0.000" if largest >= 1 else "0.0000"


def _is_limit_of_a_proportion(table: pa.Table, name: str, largest: float) -> bool:
    # A what-if's `change_` limits are of cases, however few.
    if not _UNCERTAINTY.fullmatch(name) or name.startswith("change_"):
        return False
    is_about_prevalence = largest <= 1 and any(one.endswith("prevalence") for one in table.column_names)
    return is_about_prevalence or "attributable_fraction" in table.column_names


def _width(table: pa.Table, name: str) -> int:
    """Room for the heading and its filter button, and for all but very long text."""
    column = table[name]
    longest = longest_text(column) if pa.types.is_string(column.type) else 13
    return max(len(name) + 4, min(longest + 2, 60))


def longest_text(column: pa.ChunkedArray) -> int:
    return (pc.max(pc.utf8_length(column)).as_py() or 0) if pa.types.is_string(column.type) else 0
