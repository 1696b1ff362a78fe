"""Typed tables for dbt, whose columns are the same whether or not a study has rows for them."""

from collections.abc import Iterable
from datetime import date
from typing import Any, Protocol, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from prevalence.stats import Floats

Arrow: TypeAlias = pa.Table
Session: TypeAlias = DuckDBPyConnection
Relation: TypeAlias = DuckDBPyRelation
Row: TypeAlias = dict[str, Any]

_ARROW_TYPES = {
    str: pa.string(),
    int: pa.int32(),
    float: pa.float64(),
    bool: pa.bool_(),
    date: pa.date32(),
    list[str]: pa.list_(pa.string()),
    list[int]: pa.list_(pa.int32()),
    list[float]: pa.list_(pa.float64()),
}


class Dbt(Protocol):
    """The part of dbt's model context that the project uses."""

    config: Any

    def ref(self, name: str) -> DuckDBPyRelation: ...

    def source(self, source: str, table: str) -> DuckDBPyRelation: ...


def typed(rows: pd.DataFrame | Iterable[Row], **columns: type) -> Arrow:
    """A column that the rows lack is null."""
    frame = rows if isinstance(rows, pd.DataFrame) else pd.DataFrame(list(rows))
    arrays = {}
    for name, kind in columns.items():
        if name not in frame or frame[name].isna().all():
            arrays[name] = pa.nulls(len(frame), _ARROW_TYPES[kind])
        else:
            arrays[name] = pa.array(frame[name], _ARROW_TYPES[kind], from_pandas=True)
    return pa.table(arrays)


def as_lists(matrix: Floats) -> pa.Array:
    """A column with each row of the matrix as a list."""
    return pa.ListArray.from_arrays(np.arange(len(matrix) + 1, dtype=np.int32) * matrix.shape[1], matrix.ravel())
