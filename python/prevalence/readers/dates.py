"""The dates of an input, from a column, a workbook's row of years, or a file's or sheet's name."""

from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime

import pandas as pd

from prevalence.readers.origin import PART_SHIFT
from prevalence.readers.periods import date_in_name, date_of_years
from prevalence.readers.rows import PART, Rows

_STYLES = ("%Y-%m-%d", "%d%b%Y", "%d/%m/%Y", "%d-%b-%y", "%d-%b-%Y", "%d.%m.%Y")


def parted_by_date(rows: Rows, headings: list[str]) -> Rows:
    """A file with rows of several dates becomes a stack of them, so that the two mean the same."""
    if not rows.has(headings):
        return rows
    values = rows.distinct(rows.column(headings, may_lack=True), apart=PART)
    cells = values.table.cells.iloc[:, 0]
    keys = pd.DataFrame(
        {"part": cells.index.to_numpy() >> PART_SHIFT, "day": [str(_as_date(x) or "") for x in cells.fillna("")]}
    )
    days = keys[keys["day"] != ""].groupby("part")["day"].nunique()
    if not (days > 1).any():
        return rows
    # Every file keeps its place, even if `where` has left it no rows.
    keys["day"] = keys["day"].where(keys["part"].map(days) > 1, "")
    files = pd.DataFrame({"part": range(len(rows.origin.names)), "day": ""}).query("part not in @keys.part")
    parts = sorted({*pd.concat([keys, files]).itertuples(index=False, name=None)})
    numbers = values.spread(pd.Series(map(parts.index, keys.itertuples(index=False, name=None)), cells.index))
    origin = replace(
        rows.origin,
        names=["/".join(filter(None, [rows.origin.names[part], day])) for part, day in parts],
        pages=[rows.origin.pages[part] for part, _ in parts],
    )
    source = rows.sql(f"given.* replace (_row % {1 << PART_SHIFT} + ({numbers} << {PART_SHIFT}) as _row)")
    return replace(rows, source=f"({source})", outline=replace(rows.outline, origin=origin))


def dates_of(rows: Rows, headings: list[str]) -> dict[str, date]:
    """By file, once it has been parted by date."""
    origin, written = rows.origin, dict[int, date]()
    if rows.has(headings):
        for number, cell in rows.query(f"distinct {PART}, {rows.column(headings, may_lack=True)}").fetchall():
            written |= {number: day} if (day := _as_date(cell or "")) else {}
    dates = {
        name: written.get(number)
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
