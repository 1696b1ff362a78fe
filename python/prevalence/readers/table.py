"""Cells in memory: their columns by heading, as keys or numbers, with a check noted for each use.

They are a survey's rows, or the distinct values in the columns of `Rows`.
"""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import pandas as pd

from prevalence.errors import InputError, suggestion
from prevalence.readers.checks import Check
from prevalence.readers.expressions import evaluate
from prevalence.readers.headings import Wanted, heading_key, matching
from prevalence.readers.number_styles import Numerals, has_percent_sign, may_be_styled
from prevalence.readers.origin import PART_SHIFT, Origin
from prevalence.readers.page import Page
from prevalence.readers.syntax import names_in
from prevalence.study.base import Range
from prevalence.study.cells import as_keys, as_numbers, text_of

Headings = str | Sequence[str]


@dataclass(frozen=True)
class Table:
    name: str
    setting: str
    cells: pd.DataFrame
    page: Page
    decimal: str | None
    checks: list[Check]
    origin: Origin
    # How many rows each of these stands for, if not one.
    weights: pd.Series | None = None

    @property
    def sizes(self) -> pd.Series:
        return pd.Series(1, self.cells.index) if self.weights is None else self.weights

    def rows(self, mask: pd.Series) -> "Table":
        return replace(self, cells=self.cells[mask])

    def with_column(self, name: str, cells: pd.Series) -> "Table":
        others = [heading_key(heading) != heading_key(name) for heading in self.cells.columns]
        return replace(self, cells=pd.concat([self.cells.loc[:, others], cells.rename(name)], axis=1))

    def has(self, headings: Headings) -> bool:
        return any(matching(name, self.cells.columns.tolist()) for name in _choices(headings))

    def require(self, wanted: Wanted) -> None:
        if absent := [names[0] for names in wanted if not self.has(names)]:
            problems = " ".join(f'There is no column "{x}". {suggestion(x, self.cells.columns)}' for x in absent)
            raise InputError(f"{self.name}: {problems} Correct the file, or study.yml (the file is {self.setting}).")

    def column(self, headings: Headings) -> pd.Series:
        """The first of these columns that the file has."""
        self.require([_choices(headings)])
        matches = next(filter(None, (matching(name, self.cells.columns.tolist()) for name in _choices(headings))))
        if len(matches) > 1:
            raise InputError(
                f'{self.name}: {len(matches)} columns answer to "{matches[0]}". '
                "Give the whole heading in study.yml, or remove the repeated column."
            )
        return self.cells[matches[0]]

    def keys(self, headings: Headings) -> pd.Series:
        """A column of text that may have no blanks."""
        text = as_keys(self.column(headings))
        self.expect_present("keys_are_present", text, text, "", "Fill it in, or leave such rows out with a `where`.")
        if (is_rounded := text.str.fullmatch(r"\d[.,]\d+E\+\d\d")).any():
            cause, cure = "a code that a spreadsheet has rounded", "Get the file again, and open that column as text."
            self.expect_between("codes_are_whole", is_rounded, (None, 0), text, cause, cure)
        return text

    def numbers(self, headings: Headings, *, are_whole: bool = False) -> pd.Series:
        cells = self.column(headings)
        numbers, unreadable = as_numbers(self.plain(cells, are_whole))
        cure = "Write it in digits, or leave it blank."
        self.expect_present(
            "numbers_are_readable", numbers.fillna(0).mask(unreadable), cells, "which is not a number", cure
        )
        return numbers.rename(str(cells.name))

    def counts(self, headings: Headings, *, are_whole: bool = True) -> pd.Series:
        numbers, cells = self.numbers(headings, are_whole=are_whole), self.column(headings)
        cure = "Correct it, or leave it blank if unknown."
        self.expect_between("counts_are_not_negative", numbers, (0, None), cells, "which is negative", cure)
        return numbers

    def known_counts(self, headings: Headings) -> pd.Series:
        """Counts that may have no gaps."""
        counts, cells = self.counts(headings), self.column(headings)
        is_known = counts.notna() | as_numbers(cells)[1]
        self.expect_present(
            "counts_are_known", is_known.map({True: 1.0}), cells, "where a count is needed", "Fill it in."
        )
        return counts

    def plain(self, cells: pd.Series, are_whole: bool = False) -> pd.Series:
        """A column with its numbers in plain digits. A 1,234 that could be read either way is refused."""
        if not may_be_styled(cells):
            return cells
        if len(self.origin.pages) > 1:
            # Each file of a stack may write its numbers in its own way.
            files = cells.index.to_numpy() >> PART_SHIFT
            parts = [self._plain(cells[files == own], are_whole, self.origin.pages[own]) for own in set(files)]
            plain: pd.Series = pd.concat(parts).reindex(cells.index)
        else:
            plain = self._plain(cells, are_whole, self.page)
        if self.percent_sign < 1 and (is_scaled := has_percent_sign(cells) & (plain != cells)).any():
            return plain.mask(is_scaled, plain[is_scaled].map(lambda text: text_of(float(Decimal(text) / 100))))
        return plain

    @property
    def percent_sign(self) -> float:
        """What 1% is read as. A workbook's formatted cells hold hundredths, and the typed ones must be like them."""
        return 0.01 if any(page.has_percent_cells for page in self.origin.pages) else 1

    def _plain(self, cells: pd.Series, are_whole: bool, page: Page) -> pd.Series:
        numerals = Numerals(cells, self.weights)
        mark = self.decimal or numerals.evident_mark
        # Where commas part the cells, 63,8 is more likely a slip than a sign against 80.125 or a count of 1,250.
        is_slip = mark == page.delimiter == "," and not self.decimal
        is_slip = is_slip and (are_whole or any("." in x for x in numerals.ambiguous))
        if (mark is None or is_slip) and (doubtful := numerals.ambiguous):
            is_continental = page.delimiter == ";"
            mark = None if is_slip else _mark_of_file(page) or numerals.usual_mark(are_whole, is_continental)
            if mark is None:
                name, row = self.place(cells.index[cells == doubtful[0]][0], cells.name)
                raise InputError(
                    f'{name}: column {cells.name} has "{doubtful[0]}" ({row}), which may be in thousands '
                    f'or a decimal. Set {self.setting}.decimal to "." or "," in study.yml.'
                )
        return numerals.plain(mark or ".")

    def place(self, row: int, heading: object = None) -> tuple[str, str]:
        return self.origin.place(row, heading)

    def evaluate(self, sql: str, setting: str) -> pd.Series:
        columns = {name: self.plain(self.column(name)) for name in names_in(sql) if self.has(name)}
        for name in columns if self.percent_sign < 1 else []:
            own = rf'"?\b{re.escape(name)}\b"?'
            is_out_of_100 = re.search(rf"\b100\s*-\s*{own}|{own}\s*/\s*100\b", sql)
            if is_out_of_100 and not re.search(rf"100\s*\*\s*{own}", sql) and has_percent_sign(self.column(name)).any():
                raise InputError(
                    f"{self.name}: {setting} takes {name} to be out of 100, but a workbook's cell that shows 63.8% "
                    f'holds 0.638. Write "100 * {name}" in its place in study.yml.'
                )
        try:
            return evaluate(sql, columns, self.cells.index, self.origin).rename(setting)
        except ValueError as error:
            raise InputError(
                f"{self.name}: {setting} cannot be worked out: {error} Correct the file or study.yml."
            ) from None

    def holds(self, sql: str, setting: str) -> pd.Series:
        """An expression that must be true, false or unknown; 1 and 0 will do."""
        values = self.evaluate(sql, setting)
        numbers, is_word = as_numbers(values)
        if (wrong := values[is_word | (numbers.notna() & ~numbers.isin([0, 1]))]).size:
            name, row = self.place(wrong.index[0])
            raise InputError(
                f'{name}: {setting} gives "{wrong.iloc[0]}" in {row}, which is not true or false. '
                'Write a comparison, such as "told = 1".'
            )
        return numbers.astype("boolean")

    def expect_present(
        self, name: str, values: pd.Series, cells: pd.Series, cause: str, cure: str, tolerated: float = 0
    ) -> None:
        self._expect(name, "ExpectColumnValuesToNotBeNull", values, {}, (cells,), cause, cure, tolerated)

    def expect_in(self, values: pd.Series, allowed: Iterable[str], cells: pd.Series, cause: str, cure: str) -> None:
        arguments = {"value_set": sorted(allowed)}
        self._expect("codes_are_known", "ExpectColumnValuesToBeInSet", values, arguments, (cells,), cause, cure)

    def expect_between(
        self, name: str, values: pd.Series, limits: Range, cells: pd.Series, cause: str, cure: str, tolerated: float = 0
    ) -> None:
        arguments = {"min_value": limits[0], "max_value": limits[1]}
        self._expect(
            name, "ExpectColumnValuesToBeBetween", values.astype(float), arguments, (cells,), cause, cure, tolerated
        )

    def expect_range(self, heading: str, limits: Range, cure: str) -> None:
        cause = f"which is outside {json.dumps(limits)}"
        self.expect_between("values_are_in_range", self.numbers(heading), limits, self.column(heading), cause, cure)

    def expect_unique(self, *keys: pd.Series) -> None:
        numbered = keys[0].groupby(list(keys), sort=False).ngroup()
        choice = f", or pick one period or group with {self.setting}.where" if self.setting.startswith("inputs") else ""
        cure = f"Remove the repeats{choice}."
        self._expect("rows_are_unique", "ExpectColumnValuesToBeUnique", numbered, {}, keys, "", cure)

    def _expect(self, name: str, expectation: str, values: pd.Series, *details: Any) -> None:
        check = Check(name, self.setting, self.name, expectation, values, *details, origin=self.origin)
        self.checks.append(replace(check, weights=self.weights))


def _mark_of_file(page: Page) -> str | None:
    """The decimal mark that a text file's other columns show. A workbook's real numbers say nothing of its text."""
    marks = {Numerals(cells).evident_mark for _, cells in page.cells.items() if page.delimiter} - {None}
    return marks.pop() if len(marks) == 1 else None


def _choices(headings: Headings) -> Sequence[str]:
    return [headings] if isinstance(headings, str) else headings
