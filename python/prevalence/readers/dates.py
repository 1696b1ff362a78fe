"""The date of an input, from a column, a workbook's row of years, or a name."""

import re
from contextlib import suppress
from datetime import date, datetime

from prevalence.readers.rows import PART, Rows

_STYLES = ("%Y-%m-%d", "%d%b%Y", "%d/%m/%Y", "%d-%b-%y", "%d-%b-%Y", "%d.%m.%Y")
# A publisher's revision, as in _1819_v2, does not hide the date.
_END = r"(?:_v\d+)?\b"


def dates_of(rows: Rows, headings: list[str]) -> dict[str, date]:
    """By file."""
    origin = rows.origin
    written: dict[int, str] = {}
    if rows.has(headings):
        column = rows.column(headings, may_lack=True)
        written = dict(rows.query(f"{PART}, arg_min({column}, _row)", "group by 1").fetchall())
    dates = {
        name: _as_date(written.get(number) or "") or _in_period(page.period or "") or _in_name(name)
        for number, (name, page) in enumerate(zip(origin.names, origin.pages, strict=True))
    }
    return {name: own for name, own in dates.items() if own}


def _as_date(written: str) -> date | None:
    for style in _STYLES:
        with suppress(ValueError):
            return datetime.strptime(written.strip().partition(" ")[0], style).date()
    return None


def _in_period(period: str) -> date | None:
    years = re.match(r"20(\d\d)[-/](?:20)?(\d\d)\b", period)
    return _end_of_financial_year(years)


def _in_name(name: str) -> date | None:
    """As in _2025-04 or, for a financial year, _2425."""
    if month := re.search(rf"_(20\d\d)-(0[1-9]|1[0-2]){_END}", name):
        return date(int(month[1]), int(month[2]), 1)
    return _end_of_financial_year(re.search(rf"_(\d\d)(\d\d){_END}", name))


def _end_of_financial_year(years: re.Match[str] | None) -> date | None:
    return date(2000 + int(years[2]), 3, 31) if years and int(years[1]) + 1 == int(years[2]) else None
