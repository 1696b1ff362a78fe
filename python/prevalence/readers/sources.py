"""Opening one of the files under `inputs`, and the checks that all of them get."""

import re
from datetime import date, datetime

import pandas as pd

from prevalence.cells import as_keys
from prevalence.errors import InputError
from prevalence.readers.folder import Folder
from prevalence.readers.headings import Wanted
from prevalence.readers.table import Table
from prevalence.study.inputs import Source

_DATE_STYLES = ("%Y-%m-%d", "%d%b%Y", "%d/%m/%Y", "%d-%b-%y", "%d-%b-%Y", "%d.%m.%Y")


def open_source(folder: Folder, source: Source, setting: str, wanted: Wanted, optional: Wanted = ()) -> Table:
    """The rows that the study wants. The first wanted column holds the areas."""
    table = Table.open(folder, source, setting, [*wanted, *optional])
    table.require(wanted)
    if table.page.ends_mid_line and wanted:
        _refuse_cut_off(table, as_keys(table.column(wanted[0])))
    for alias, headings in source.aliases.items():
        blank = pd.Series(None, index=table.cells.index, dtype="str")
        table = table.with_column(alias, table.column(headings) if table.has(headings) else blank)
    if source.where:
        table = table.rows(table.holds(source.where, f"{setting}.where").fillna(False))
        if table.cells.empty:
            raise InputError(f'{table.name}: no row has "{source.where}". Check {setting}.where in study.yml.')
    for heading, limits in source.ranges.items():
        table.expect_range(heading, limits, f"Check its unit, or change {setting}.ranges in study.yml.")
    folder.facts[setting].update(dated=_date_of(table, source), ends_mid_line=table.page.ends_mid_line)
    return table


def _refuse_cut_off(table: Table, areas: pd.Series) -> None:
    """A missing line end is ordinary, unless the last area also has fewer rows than most."""
    rows = areas.value_counts()
    last = str(areas.dropna().iloc[-1]) if rows.size else ""
    if rows.size > 2 and rows.median() == rows.max() > rows[last]:
        raise InputError(
            f"{table.name} seems to be cut short: it ends in the middle of a line, and {last} has {rows[last]} rows "
            f"where most areas have {rows.max()}. Download it again."
        )


def _date_of(table: Table, source: Source) -> date | None:
    """From the date column or else from the name, as in _2025-04 or, for a financial year, _2425."""
    if source.date and table.has(source.date):
        written = str(table.column(source.date).iloc[0]).strip().partition(" ")[0]
        for style in _DATE_STYLES:
            try:
                return datetime.strptime(written, style).date()
            except ValueError:
                continue
    if source.date and (month := re.search(r"_(20\d\d)-(0[1-9]|1[0-2])\b", table.name)):
        return date(int(month[1]), int(month[2]), 1)
    if source.date and (years := re.search(r"_(\d\d)(\d\d)\b", table.name)) and int(years[1]) + 1 == int(years[2]):
        return date(2000 + int(years[2]), 3, 31)
    return None
