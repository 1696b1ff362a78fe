"""Whom the rows of an area table are about: their sexes, ages and levels, as columns."""

from itertools import pairwise
from typing import NamedTuple

import pandas as pd

from prevalence.errors import InputError
from prevalence.readers.labels import age_bands, bands_in, expect_no_overlap, read_levels
from prevalence.readers.rows import Column, Rows
from prevalence.readers.table import Table
from prevalence.study import Study

# Under one person in a thousand is older.
_NEARLY_ALL = 99
# After a band with fewer in all areas together, there may be nobody.
_TOO_MANY_TO_END = 20


class Levels(NamedTuple):
    column: Column
    # One for each distinct label.
    found: pd.Series


class Bands(NamedTuple):
    first_age: str
    last_age: str
    # The distinct labels, and the ages of each.
    table: Table
    found: pd.DataFrame

    @property
    def columns(self) -> dict[str, str]:
        return {"first_age": self.first_age, "last_age": self.last_age}


def levels_in(rows: Rows, headings: list[str], study: Study, factor: str) -> Levels:
    values = rows.distinct(rows.column(headings))
    found = read_levels(values.table, headings, study, factor)
    return Levels(values.spread(found), found)


def in_lower_case(column: Column) -> Column:
    return Column(column.name, f"lower({column})")


def bands_of(rows: Rows, headings: list[str], within: list[Column], top_age: int | None) -> Bands:
    """Rows that agree on `within` must not share a year."""
    values = rows.distinct(rows.column(headings))
    labels = values.table.keys(headings)
    found = age_bands(values.table, labels, top_age)
    rows.expect_unique(*within, label := values.spread(labels))
    first_age, last_age = (values.spread(found[end]) for end in ("first_age", "last_age"))
    bands = sorted(bands_in(found))
    # Groups need only be told apart in a file that has overlapping bands somewhere.
    if len(bands) < found["first_age"].count() or any(one.overlaps(other) for one, other in pairwise(bands)):
        table = rows.distinct(label, Column("", f"hash({', '.join(map(str, within))})"), first_age, last_age).table
        expect_no_overlap(table, table.cells.iloc[:, 0], table.cells.iloc[:, 2:], [table.cells.iloc[:, 1]])
    else:
        expect_no_overlap(values.table, labels, found, [pd.Series(0, labels.index)])
    return Bands(f"{first_age}::integer", f"{last_age}::integer", values.table, found)


def require_the_oldest(rows: Rows, bands: Bands, counts: Column | str, study: Study) -> None:
    """A last year that holds far more than the one before is plainly for everyone older too."""
    oldest = max(bands_in(bands.found), key=lambda band: band.last, default=None)
    if oldest is None or bands.found.isna().any(axis=None) or oldest.last >= min(study.oldest_needed, _NEARLY_ALL):
        return
    year = f"{counts} / ({bands.last_age} - {bands.first_age} + 1)"
    last, before = (f"sum({year}) filter ({bands.last_age} = {oldest.last - back})" for back in (0, 1))
    [(is_piled_up, size)] = rows.query(
        f"{last} > 1.5 * {before}, sum({counts}) filter ({bands.last_age} = {oldest.last})"
    ).fetchall()
    if (size or 0) >= _TOO_MANY_TO_END and not (is_piled_up and oldest.first == oldest.last):
        raise InputError(
            f"{rows.name}: its ages end at {oldest.last}, and the study's go on, so everyone older would be lost. "
            f"Check that {rows.setting}.wide and .where keep them. If that last band already holds them, add "
            f'"top_age: {oldest.last}" there. If they are not wanted, give each condition "max_age: {oldest.last}".'
        )
