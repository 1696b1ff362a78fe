"""A query's rows as columns that the page reads a value at a time, so that opening it parses little.

A column is its distinct `values`, and `digits` that give each area's place among them, from the `first` area with one.
Whole numbers that lie close together, as ranks do, have no `values`: the digits give the number plus one.
"""

import string
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray

DIGITS = string.digits + string.ascii_letters + "-_"
_BITS = 6
_CLOSE = 4


def packed(release: DuckDBPyConnection, sql: str, *keys: str) -> list[dict[str, Any]]:
    """The `keys` and the `columns` of each group of rows, in order. A row's `place` is its area's, from 1."""
    table = release.sql(sql).to_arrow_table()
    if not table.num_rows:
        return []
    # Sorting by numbers takes a fraction of the time that the database needs for the keys' text.
    codes = [table[key].combine_chunks().dictionary_encode().indices.to_numpy() for key in keys]
    codes.append(table["place"].to_numpy())
    sizes = [int(own.max()) + 1 for own in codes]
    numbers = np.ravel_multi_index(codes, sizes)
    order, table, groups = np.argsort(numbers), table.combine_chunks(), []
    for own in np.split(order, np.flatnonzero(np.diff(numbers[order] // sizes[-1])) + 1):
        [rows] = table.take(own).to_batches()
        areas = rows["place"].to_numpy() - 1
        names = (
            name for name in rows.column_names if name not in (*keys, "place") and rows[name].null_count < len(rows)
        )
        columns = {name: _column(rows[name], areas) for name in names}
        groups.append({key: rows[key][0].as_py() for key in keys} | {"columns": columns})
    return sorted(groups, key=lambda group: [group[key] for key in keys])


def _column(values: pa.Array, areas: NDArray[np.int64]) -> dict[str, Any]:
    areas, known = areas[values.is_valid().to_numpy(zero_copy_only=False)], values.drop_null().dictionary_encode()
    distinct, indices = known.dictionary.to_numpy(zero_copy_only=False), known.indices.to_numpy()
    is_plain = pa.types.is_integer(values.type) and distinct.min() >= 0 and distinct.max() < _CLOSE * len(distinct)
    places = np.zeros(areas[-1] - areas[0] + 1, np.int32)
    places[areas - areas[0]] = (distinct[indices] if is_plain else indices) + 1
    shifts = range(0, int(places.max()).bit_length(), _BITS)[::-1]
    digits = np.column_stack([(places >> shift) & (len(DIGITS) - 1) for shift in shifts])
    return {
        "values": None if is_plain else [None, *distinct.tolist()],
        "first": int(areas[0]),
        "width": len(shifts),
        "digits": np.frombuffer(DIGITS.encode(), np.uint8)[digits].tobytes().decode(),
    }
