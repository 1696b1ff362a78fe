"""A team's table cannot take a workbook past Excel's own limits."""

from datetime import date

import pyarrow as pa
from openpyxl import Workbook
from python_calamine import CalamineWorkbook

from prevalence.export.sheets import add_table


def written(path, tables):
    workbook = Workbook(write_only=True)
    for name, columns in tables.items():
        add_table(workbook, name, pa.table(columns), is_synthetic=False)
    workbook.save(path / "book.xlsx")
    return CalamineWorkbook.from_path(path / "book.xlsx")


def test_sheets_have_short_names_of_their_own(tmp_path):
    names = ["a" * 31 + "b", "a" * 31 + "c", "columns", "Columns", "history"]
    book = written(tmp_path, {name: {"n": [1]} for name in names})
    assert book.sheet_names == ["a" * 31, "a" * 27 + " (2)", "columns", "Columns (2)", "history (2)"]


def test_what_excel_cannot_hold_is_text(tmp_path):
    columns = {"=a\uffff": ["b\uffff\ufffe"], "code": ["_x0041_"], "id": [10**15 + 1], "day": [date(1850, 1, 2)]}
    book = written(tmp_path, {"mine": columns | {"faces": ["\U0001f600" * 20_000]}})
    assert book.get_sheet_by_name("mine").to_python() == [
        ["=a\ufffd", "code", "id", "day", "faces"],
        ["b\ufffd\ufffd", "_x0041_", "1000000000000001", "1850-01-02", "\U0001f600" * 16_383],
    ]
