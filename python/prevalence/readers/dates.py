"""The date of an input, from a column, a workbook's row of years, or a file's or sheet's name."""

from contextlib import suppress
from datetime import date, datetime

from prevalence.readers.periods import date_in_name, date_of_years
from prevalence.readers.rows import PART, Rows

_STYLES = ("%Y-%m-%d", "%d%b%Y", "%d/%m/%Y", "%d-%b-%y", "%d-%b-%Y", "%d.%m.%Y")


def dates_of(rows: Rows, headings: list[str]) -> dict[str, date]:
    """By file."""
    origin = rows.origin
    written: dict[int, str] = {}
    if rows.has(headings):
        column = rows.column(headings, may_lack=True)
        written = dict(rows.query(f"{PART}, arg_min({column}, _row)", "group by 1").fetchall())
    dates = {
        name: _as_date(written.get(number) or "")
        or date_of_years(page.period or "")
        or date_in_name(name)
        or date_in_name(page.sheet or "")
        for number, (name, page) in enumerate(zip(origin.names, origin.pages, strict=True))
    }
    return {name: own for name, own in dates.items() if own}


def _as_date(written: str) -> date | None:
    for style in _STYLES:
        with suppress(ValueError):
            return datetime.strptime(written.strip().partition(" ")[0], style).date()
    return None
