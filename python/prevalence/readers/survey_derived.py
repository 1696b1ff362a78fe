"""A wave's derived variables, and which of its own columns lie behind an expression."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import pandas as pd

from prevalence.readers.headings import heading_key
from prevalence.readers.syntax import Use, names_in, parsed, uses_in
from prevalence.readers.table import Table


@dataclass(frozen=True)
class Derived:
    # With its missing codes blanked.
    given: Table
    # In order: each variable's name and expression, and the section of the study that has them.
    steps: list[tuple[str, str, str]]

    @cached_property
    def table(self) -> Table:
        table = self.given
        for name, sql, section in self.steps:
            table = table.with_column(name, table.evaluate(sql, f"{section}.derive.{name}"))
        return table

    @cached_property
    def plain(self) -> Callable[[str], pd.Series]:
        """A given column, with its numbers in plain digits."""
        return cache(lambda heading: self.given.plain(self.given.column(heading)))

    def every_column(self) -> Iterator[tuple[str, pd.Series]]:
        """Those that the study does not name have only the file's first block of rows."""
        first_block = self.given.page.cells
        others = first_block.loc[:, ~first_block.columns.isin(self.given.cells.columns)]
        yield from ((str(heading), cells) for table in (self.given.cells, others) for heading, cells in table.items())

    def behind(self, sql: str, of_result: Use | None = None, is_shared: bool = False) -> Iterator[Use]:
        """What is done with each given column, by its heading. `is_shared` skips the wave's own recoding."""
        for use in uses_in(parsed(sql), of_result):
            names = [heading_key(name) for name, *_ in self.steps]
            if heading_key(use.column) in names:
                place = len(names) - 1 - names[::-1].index(heading_key(use.column))
                _, own, section = self.steps[place]
                if not is_shared or section == "survey":
                    yield from Derived(self.given, self.steps[:place]).behind(own, use, is_shared)
            elif self.given.has(use.column):
                yield use._replace(column=str(self.given.column(use.column).name))

    def without(self, heading: str, rows: pd.Series, sql: str) -> Table:
        """Some rows as an expression would see them, had this column been blank in all but the first."""
        given = self.given.rows(rows)
        cells = given.column(heading)
        needed, steps = set(map(heading_key, names_in(sql))), list[tuple[str, str, str]]()
        for step in reversed(self.steps):
            if heading_key(step[0]) in needed:
                needed |= set(map(heading_key, names_in(step[1])))
                steps.insert(0, step)
        return Derived(given.with_column(heading, cells.where(cells.index == cells.index[0])), steps).table
