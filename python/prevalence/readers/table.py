"""One input file, with lookups by heading and errors that say where a fault lies."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path

import duckdb
import pandas as pd
import pyarrow as pa

from prevalence.cells import as_numbers, as_text, as_values
from prevalence.errors import InputError, count, suggestion
from prevalence.readers.files import find_file, read_file
from prevalence.study.inputs import Source


def heading_key(heading: str) -> str:
    """Headings match whatever their case and spacing."""
    return re.sub(r"[\s_]+", " ", heading).strip().lower()


@cache
def _calculator() -> duckdb.DuckDBPyConnection:
    return duckdb.connect(config={"enable_external_access": False, "threads": 1})


@dataclass(frozen=True)
class Table:
    name: str
    setting: str
    cells: pd.DataFrame

    @classmethod
    def open(cls, data_dir: Path, source: Source, setting: str) -> "Table":
        path = find_file(data_dir, source.file, f"{setting}.file")
        table = cls(path.name, setting, read_file(path))
        if source.where is None:
            return table
        table = table.rows(table.holds(source.where, f"{setting}.where").fillna(False))
        if table.cells.empty:
            raise InputError(f'{path.name}: no row has "{source.where}". Check {setting}.where in study.yml.')
        return table

    def rows(self, mask: pd.Series) -> "Table":
        return replace(self, cells=self.cells[mask])

    def with_column(self, name: str, cells: pd.Series) -> "Table":
        others = [heading_key(heading) != heading_key(name) for heading in self.cells.columns]
        return replace(self, cells=pd.concat([self.cells.loc[:, others], cells.rename(name)], axis=1))

    def has(self, heading: str) -> bool:
        return bool(self._matches(heading))

    def column(self, headings: str | Sequence[str]) -> pd.Series:
        """The first of these columns that the file has."""
        choices = [headings] if isinstance(headings, str) else headings
        for heading in choices:
            matches = self._matches(heading)
            if len(matches) > 1:
                raise InputError(
                    f'{self.name}: {len(matches)} columns answer to "{heading}". '
                    "Give the whole heading in study.yml, or remove the repeated column."
                )
            if matches:
                return self.cells[matches[0]]
        raise InputError(
            f'{self.name}: there is no column "{choices[0]}". {suggestion(choices[0], self.cells.columns)} '
            f"Correct it in study.yml (the file is {self.setting})."
        )

    def _matches(self, heading: str) -> list[str]:
        """Columns with this heading or, failing that, with it after their last colon."""
        key = heading_key(heading)
        whole = [name for name, own in self._heading_keys if own == key]
        return whole or [name for name, own in self._heading_keys if own.endswith(f": {key}")]

    @cached_property
    def _heading_keys(self) -> list[tuple[str, str]]:
        return [(name, heading_key(name)) for name in self.cells.columns]

    def keys(self, headings: str | Sequence[str]) -> pd.Series:
        """A column of text that may have no blanks."""
        text = as_text(self.column(headings))
        self.refuse(text, text.isna(), "", "Fill it in, or leave such rows out with a `where`.")
        return text

    def numbers(self, headings: str | Sequence[str]) -> pd.Series:
        cells = self.column(headings)
        numbers, unreadable = as_numbers(cells)
        self.refuse(cells, unreadable, "which is not a number", "Write it in plain digits, or leave it blank.")
        return numbers.rename(str(cells.name))

    def counts(self, headings: str | Sequence[str], *, required: bool = False) -> pd.Series:
        numbers = self.numbers(headings)
        self.refuse(numbers, numbers < 0, "which is negative", "Correct it, or leave it blank if unknown.")
        if required:
            self.refuse(self.column(headings), numbers.isna(), "where a count is needed", "Fill it in.")
        return numbers

    def refuse(self, cells: pd.Series, is_bad: pd.Series, cause: str, cure: str) -> None:
        if not is_bad.any():
            return
        bad = as_text(cells[is_bad]).fillna("")
        value = bad.iloc[0]
        shown = f'"{value}"' if value else "no value"
        raise InputError(
            f"{self.name}: column {cells.name} has {shown} in {count(int((bad == value).sum()), 'row')} "
            f"(first: row {bad.index[0]}){', ' if cause else ''}{cause}. {cure}"
        )

    def refuse_repeats(self, *keys: pd.Series) -> None:
        frame = pd.concat(keys, axis=1)
        repeated = frame[frame.duplicated()]
        if not repeated.empty:
            key = ", ".join(f"{name} {value}" for name, value in repeated.iloc[0].items())
            raise InputError(
                f"{self.name}: row {repeated.index[0]} repeats {key} ({count(len(repeated), 'repeat')} in all). "
                f"Remove the repeats, or pick one period or group with {self.setting}.where in study.yml."
            )

    def evaluate(self, sql: str, setting: str) -> pd.Series:
        """A study's SQL expression, row by row. Unknown marks are null, and text compares in any case."""
        columns, select, hints = {"_row": self.cells.index.to_series()}, ["_row"], ""
        for name in self._names_in(sql):
            cells, key = self.column(name), f"c{len(columns)}"
            columns[key] = as_values(cells)
            is_text = pd.api.types.is_string_dtype(columns[key])
            select.append(f'{key}{" collate nocase" if is_text else ""} as "{name}"')
            if is_text:
                row = cells.index[as_numbers(cells)[1]][0]
                hints += f' Column {name} is text: row {row} has "{cells[row]}".'
        query = f"select (\n{sql}\n) as result from (select {', '.join(select)} from cells) order by _row"
        with _calculator().cursor() as cursor:
            cursor.register("cells", pa.Table.from_pandas(pd.DataFrame(columns), preserve_index=False))
            try:
                values: pd.Series = cursor.sql(query).df()["result"].set_axis(self.cells.index)
            except (duckdb.Error, ValueError) as error:
                raise InputError(
                    f"{self.name}: {setting} cannot be worked out: {str(error).splitlines()[0]}{hints} "
                    "Correct the expression in study.yml."
                ) from None
        return values.rename(setting)

    def _names_in(self, sql: str) -> list[str]:
        """The words and quoted names of an expression that are columns of this file."""
        tokens = re.findall(r"""'[^']*'|"([^"]+)"|(\w+)\b(?!\s*\()""", sql)
        names = {(quoted or word).lower(): quoted or word for quoted, word in tokens}
        return [name for name in names.values() if name and self.has(name)]

    def holds(self, sql: str, setting: str) -> pd.Series:
        """An expression that must be true, false or unknown; 1 and 0 will do."""
        values = self.evaluate(sql, setting)
        numbers, is_word = as_numbers(values)
        is_bad = is_word | (numbers.notna() & ~numbers.isin([0, 1]))
        self.refuse(values, is_bad, "which is not true or false", 'Write a comparison, such as "told = 1".')
        return numbers.astype("boolean")
