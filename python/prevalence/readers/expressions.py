"""A study's SQL expressions, worked out on a file's columns."""

import re
from collections.abc import Mapping
from functools import cache

import duckdb
import pandas as pd
import pyarrow as pa

from prevalence.readers.origin import Origin
from prevalence.study.cells import as_numbers, as_values


@cache
def _calculator() -> duckdb.DuckDBPyConnection:
    return duckdb.connect(config={"enable_external_access": False, "threads": 1})


def names_in(sql: str) -> list[str]:
    """The words and quoted names of an expression that could be columns."""
    tokens = re.findall(r"""'[^']*'|"([^"]+)"|([^\W\d]\w*)\b(?!\s*\()""", sql)
    return [name for name in {(quoted or word).lower(): quoted or word for quoted, word in tokens}.values() if name]


def evaluate(sql: str, columns: Mapping[str, pd.Series], rows: pd.Index, origin: Origin) -> pd.Series:
    """Unknown marks are null, and text compares in any case. A `ValueError` says why it cannot be done."""
    frame, select, texts = {"_row": pd.Series(range(len(rows)), index=rows)}, ["_row"], {}
    for name, cells in columns.items():
        key = f"c{len(frame)}"
        frame[key] = as_values(cells)
        if is_text := pd.api.types.is_string_dtype(frame[key]):
            texts[name] = cells
        select.append(f'{key}{" collate nocase" if is_text else ""} as "{name}"')
    query = f"select (\n{sql}\n) as result from (select {', '.join(select)} from cells) order by _row"
    with _calculator().cursor() as cursor:
        cursor.register("cells", pa.Table.from_pandas(pd.DataFrame(frame), preserve_index=False))
        try:
            values: pd.Series = cursor.sql(query).df()["result"].set_axis(rows)
        except (duckdb.Error, ValueError) as error:
            hints = [_why_text(name, cells, origin) for name, cells in texts.items()]
            raise ValueError(" ".join([*hints, f"({str(error).splitlines()[0]})"])) from None
    return values


def _why_text(name: str, cells: pd.Series, origin: Origin) -> str:
    row = cells.index[as_numbers(cells)[1]][0]
    return f'Column {name} is text: {origin.place(row, cells.name)[1]} has "{cells[row]}".'
