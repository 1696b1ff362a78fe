"""An input's rows in DuckDB, where they can spill to disk.

What a cell means is worked out by `Table`, once for each distinct value, and joined back on. So the rules are those
of a small table, and Python holds only those values. Nothing from a file is ever part of the SQL.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from uuid import uuid4

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from prevalence.errors import InputError
from prevalence.readers.headings import heading_key
from prevalence.readers.number_styles import ONE_DIGIT_OFF
from prevalence.readers.origin import PART_SHIFT, Origin
from prevalence.readers.syntax import names_in
from prevalence.readers.table import Headings, Table
from prevalence.study.base import Range

PART = f"(_row >> {PART_SHIFT})"


def new_name() -> str:
    return f"t{uuid4().hex[:16]}"


def stored(session: DuckDBPyConnection, rows: pd.DataFrame | pa.Table, into: str | None = None) -> str:
    """The name of a temporary table that holds these rows: a new one, unless they are added to another."""
    name, view = into or new_name(), new_name()
    session.register(view, rows if isinstance(rows, pa.Table) else pa.Table.from_pandas(rows, preserve_index=False))
    session.execute(f"insert into {name} from {view}" if into else f"create temporary table {name} as from {view}")
    session.unregister(view)
    return name


def stacked(relations: Iterable[DuckDBPyRelation]) -> DuckDBPyRelation:
    return reduce(DuckDBPyRelation.union, relations)


@dataclass(frozen=True)
class Column:
    """An SQL expression, and its heading for messages."""

    name: str
    sql: str

    def __str__(self) -> str:
        return self.sql


@dataclass(frozen=True)
class Rows:
    # No cells, but every heading, and all else that is known of the input.
    outline: Table
    session: DuckDBPyConnection
    # A table or a subquery. Its `_row` says where each row came from.
    source: str
    # By heading: the SQL of each column that was kept.
    columns: dict[str, str]
    # By heading: a file of the stack that lacks it.
    lacking: dict[str, str] = field(default_factory=dict)
    # The heading that was found for a list of choices, where that depends on the file or sheet.
    chosen: dict[tuple[str, ...], str] = field(default_factory=dict)
    # By the name of each column of worked-out values: the join that brings it in.
    joins: dict[str, str] = field(default_factory=dict)
    # As they were before the study's `where`, if that left any out.
    unfiltered: "Rows | None" = None

    @property
    def name(self) -> str:
        return self.outline.name

    @property
    def setting(self) -> str:
        return self.outline.setting

    @property
    def origin(self) -> Origin:
        assert self.outline.origin
        return self.outline.origin

    def has(self, headings: Headings) -> bool:
        return tuple(headings) in self.chosen or self.outline.has(headings)

    def column(self, headings: Headings, may_lack: bool = False) -> Column:
        heading = self.chosen.get(tuple(headings)) or str(self.outline.column(headings).name)
        if heading in self.lacking and not may_lack:
            raise InputError(
                f'{self.lacking[heading]}: There is no column "{heading}", which the other files of '
                f"{self.setting} have. Correct the file, or narrow the pattern in study.yml."
            )
        return Column(heading, self.columns[heading])

    def with_column(self, heading: str, column: Column | str) -> "Rows":
        outline = self.outline.with_column(heading, pd.Series(dtype="str"))
        lacking = {name: file for name, file in self.lacking.items() if heading_key(name) != heading_key(heading)}
        chosen = {choices: name for choices, name in self.chosen.items() if choices[0] != heading}
        columns = self.columns | {heading: str(column)}
        return replace(self, outline=outline, columns=columns, lacking=lacking, chosen=chosen)

    def sql(self, select: str, rest: str = "") -> str:
        joins: list[str] = []
        for name, join in reversed(self.joins.items()):
            if any(name in text for text in (select, rest, *joins)):
                joins.insert(0, join)
        return f"select {select} from {self.source} as given {' '.join(joins)} {rest}"

    def query(self, select: str, rest: str = "") -> DuckDBPyRelation:
        return self.session.sql(self.sql(select, rest))

    def select(self, **columns: Column | str) -> DuckDBPyRelation:
        return self.query(", ".join(["_row", *(f'{sql} as "{name}"' for name, sql in columns.items())]))

    def where(self, condition: Column | str) -> "Rows":
        return (
            self if str(condition) == "true" else replace(self, source=f"({self.sql('given.*', f'where {condition}')})")
        )

    def holding(self, query: str) -> "Rows":
        """The result of a query that keeps `_row`, stored for several uses."""
        self.session.execute(f"create temporary table {(name := new_name())} as {query}")
        return replace(self, source=name, joins={})

    def in_memory(self) -> Table:
        headings = [one for one in self.outline.cells.columns if one in self.columns and one not in self.lacking]
        cells = self._frame(self.query(", ".join(["_row", *map(self.columns.__getitem__, headings)]), "order by _row"))
        return replace(self.outline, cells=cells.set_axis(headings, axis="columns"))

    def distinct(self, *columns: Column, apart: str = "") -> "Distinct":
        """`apart` keeps equal values apart: those of different files, say."""
        keys = [*map(str, columns), *filter(None, [apart])]
        grouping = f"group by {', '.join(str(place + 3) for place in range(len(keys)))}" if keys else ""
        found = self._frame(self.query(", ".join(["min(_row)", "count(*)", *keys]), f"{grouping} order by 1"))
        cells = found.iloc[:, 1 : len(columns) + 1].set_axis([one.name for one in columns], axis="columns")
        return Distinct(self, replace(self.outline, cells=cells, weights=found.iloc[:, 0]), keys, found.iloc[:, 1:])

    def keys(self, headings: Headings) -> Column:
        values = self.distinct(column := self.column(headings))
        return values.spread(values.table.keys(column.name))

    def tidied(self, headings: Headings, tidy: Callable[[pd.Series], pd.Series]) -> Column:
        values = self.distinct(column := self.column(headings))
        return values.spread(tidy(values.table.cells[column.name]))

    def number_cells(self, headings: Headings) -> "NumberCells":
        column = self.column(headings)
        # Such decimals can only mean what they seem to, and may all differ. One of each kind stands for the rest.
        is_plain = rf"(contains({column}, '.') and regexp_full_match({column}, '\d{{1,15}}\.(\d\d?|\d{{4,}})'))"
        stand_in = f"if(regexp_full_match({column}, '{ONE_DIGIT_OFF}'), '1.25', '0.5')"
        values = self.distinct(Column(column.name, f"if({is_plain}, {stand_in}, {column})"), apart=self._each_file())
        return NumberCells(values, column, is_plain)

    def numbers(self, headings: Headings, *, are_whole: bool = False) -> Column:
        cells = self.number_cells(headings)
        return cells.spread(cells.table.numbers(cells.column.name, are_whole=are_whole))

    def counts(self, headings: Headings, *, are_whole: bool = True) -> Column:
        cells = self.number_cells(headings)
        return cells.spread(cells.table.counts(cells.column.name, are_whole=are_whole))

    def known_counts(self, headings: Headings) -> Column:
        cells = self.number_cells(headings)
        return cells.spread(cells.table.known_counts(cells.column.name))

    def inputs_of(self, expression: str) -> "Distinct":
        """The values that a study's expression reads. One that looks across rows is given them all."""
        columns = dict.fromkeys(self.column(name) for name in names_in(expression) if self.has(name))
        looks_across = re.search(r"\b(over|select)\b", expression, re.IGNORECASE)
        return self.distinct(*columns, apart="_row" if looks_across else self._each_file())

    def expect_range(self, heading: str, limits: Range, cure: str) -> None:
        column = self.column(heading)
        self.distinct(column, apart=self._each_file()).table.expect_range(column.name, limits, cure)

    def expect_between(
        self, name: str, value: str, limits: Range, shown: Column, cause: str, cure: str, tolerated: float = 0
    ) -> None:
        table = self.distinct(Column("", value), shown).table
        table.expect_between(name, table.cells.iloc[:, 0], limits, table.cells.iloc[:, 1], cause, cure, tolerated)

    def has_repeats(self, *keys: Column | str) -> bool:
        """Perhaps, since hashes can collide."""
        return self.query(f"count(*) > count(distinct hash({_listed(keys)}))").fetchall() == [(True,)]

    def expect_unique(self, *keys: Column) -> None:
        """The gate sees the first two rows that agree, which stand for all such, and one row for the rest."""
        [(total,)], index, weights, first = self.query("count(*)").fetchall(), [], [], []
        if self.has_repeats(*keys):
            known = " and ".join(f"{key} is not null" for key in keys)
            groups = self.query(
                f"min(_row, 2) as places, count(*) as times, [{_listed([f'({key})::varchar' for key in keys])}] as own",
                f"where {known} group by own having times > 1",
            )
            summary = "arg_min(places, places[2]), [count(*), sum(times - 1)], arg_min(own, places[2])"
            [(index, weights, first)] = [one for one in groups.aggregate(summary).fetchall() if one[0]] or [
                ([], [], [])
            ]
        rows = [*[first] * len(index), [""] * len(keys)]
        cells = pd.DataFrame(rows, index=[*index, 0], columns=[key.name for key in keys], dtype="str")
        table = replace(self.outline, cells=cells, weights=pd.Series([*weights, total - sum(weights)], cells.index))
        table.expect_unique(*(column for _, column in cells.items()))

    def _each_file(self) -> str:
        return PART if len(self.origin.names) > 1 else ""

    @staticmethod
    def _frame(relation: DuckDBPyRelation) -> pd.DataFrame:
        """Indexed by its first column."""
        table = relation.to_arrow_table()
        frame: pd.DataFrame = table.rename_columns(list(map(str, range(table.num_columns)))).to_pandas()
        return frame.dropna(subset="0").set_index("0").rename_axis(None)


@dataclass(frozen=True)
class Distinct:
    """The distinct values of some columns. Each is indexed by its first row, and weighted by its number of rows."""

    rows: Rows
    table: Table
    keys: list[str]
    key_values: pd.DataFrame

    def spread(self, values: pd.Series) -> Column:
        """A column that gives each row the value of its own distinct row."""
        if len(self.keys) == 1 and values.equals(self.key_values.iloc[:, 0]):
            return Column(str(values.name), self.keys[0])
        if pd.api.types.is_bool_dtype(values) and values.nunique(dropna=False) == 1 and values.notna().all():
            return Column(str(values.name), str(values.iloc[0]).lower())
        name = new_name()
        mapping = self.key_values.set_axis([f"{name}_{place}" for place in range(len(self.keys))], axis="columns")
        table = stored(self.rows.session, mapping.assign(**{name: values}))
        matches = [f"({key}) is not distinct from {own}" for key, own in zip(self.keys, mapping, strict=True)]
        self.rows.joins[name] = f"left join {table} on {' and '.join(matches) or 'true'}"
        return Column(str(values.name), name)


@dataclass(frozen=True)
class NumberCells:
    """The distinct values of a column of numbers."""

    values: Distinct
    column: Column
    is_plain: str

    @property
    def table(self) -> Table:
        return self.values.table

    def spread(self, numbers: pd.Series) -> Column:
        return Column(self.column.name, f"if({self.is_plain}, {self.column}::double, {self.values.spread(numbers)})")


def _listed(items: Sequence[Column | str]) -> str:
    return ", ".join(map(str, items))
