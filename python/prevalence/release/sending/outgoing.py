"""A release's tables as PostgreSQL will hold them, from the Parquet files, which no other reader can lock."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq
import yaml

from prevalence.errors import InputError
from prevalence.project import PROJECT_DIR
from prevalence.release.dictionary import quoted, read_dictionary
from prevalence.release.own_tables import own_keys

_BLOCK_ROWS = 50_000
# By DuckDB's name, and as PostgreSQL's format_type() spells them.
_TYPES = {
    **dict.fromkeys(["tinyint", "utinyint", "smallint"], "smallint"),
    **dict.fromkeys(["usmallint", "integer"], "integer"),
    **dict.fromkeys(["uinteger", "bigint"], "bigint"),
    **dict.fromkeys(["timestamp", "timestamp_ms", "timestamp_ns"], "timestamp without time zone"),
    **dict.fromkeys(["list", "array", "struct", "map"], "jsonb"),
    **{name: name for name in ("boolean", "date", "uuid", "timestamp with time zone")},
    "ubigint": "numeric",
    "decimal": "numeric",
    "float": "real",
    "double": "double precision",
    "time": "time without time zone",
    "blob": "bytea",
}
# JSON has no NaN or infinity, so they become text, as in PostgreSQL's own to_jsonb. DuckDB escapes every control
# character, which leaves chr(1) free to mark places.
_JSON = r"""
    (to_json({})::varchar)
    .replace('\\', chr(1)).replace('\u0000', '\ufffd').replace(chr(1), '\\')
    .regexp_replace('("(?:[^"\\]|\\.)*")|(NaN|-?Infinity)', '\1' || chr(1) || '\2' || chr(1), 'g')
    .replace(repeat(chr(1), 2), '').replace(chr(1), '"')
"""
# How to write a value of each of PostgreSQL's types. Its text cannot hold the null character.
_AS_TEXT = {
    "text": "replace({}::varchar, chr(0), chr(65533))",
    "jsonb": _JSON,
    "bytea": r"'\x' || hex({})",
}


@dataclass(frozen=True)
class Outgoing:
    path: Path
    # PostgreSQL's, by column.
    types: dict[str, str]
    # By column, and the table's own under "".
    comments: dict[str, str]
    key: list[str]
    # Otherwise it has nulls, and can only be declared unique.
    is_key_primary: bool

    @property
    def name(self) -> str:
        return self.path.stem

    def csv_blocks(self, session: duckdb.DuckDBPyConnection) -> Iterator[memoryview]:
        """Every value is quoted but a null, so no text can be taken for one, or for the end of the data."""
        columns = (_AS_TEXT.get(kind, "{}::varchar").format(quoted(name)) for name, kind in self.types.items())
        select = ", ".join(f"{column} as c{number}" for number, column in enumerate(columns))
        with _opened(self.path) as file:
            for batch in file.iter_batches(_BLOCK_ROWS):
                text = pa.BufferOutputStream()
                rows = session.from_arrow(pa.Table.from_batches([batch])).select(select).to_arrow_table()
                pyarrow.csv.write_csv(rows, text, pyarrow.csv.WriteOptions(include_header=False))
                yield memoryview(text.getvalue())


def outgoing_tables(folder: Path, session: duckdb.DuckDBPyConnection) -> list[Outgoing]:
    keys, dictionary, tables = _keys(folder), read_dictionary(folder), []
    for path in sorted(folder.glob("*.parquet")):
        with _opened(path) as file:
            shape = session.from_arrow(file.schema_arrow.empty_table())
            types = {name: _TYPES.get(kind.id, "text") for name, kind in zip(shape.columns, shape.types, strict=True)}
            # An old release may lack a column of today's key.
            key = own if set(own := keys.get(path.stem, [])) <= set(types) else []
            blocks = file.iter_batches(columns=key) if key else []
            has_nulls = any(column.null_count for block in blocks for column in block.columns)
        comments = {one["column_name"]: one["description"] for one in dictionary if one["table_name"] == path.stem}
        tables.append(Outgoing(path, types, comments, [name for name in types if name in key], not has_nulls))
    return tables


def build_of(folder: Path) -> tuple[str, bool]:
    """The study's name, and whether it is synthetic."""
    with _opened(folder / "build_info.parquet") as file:
        [build] = file.read().to_pylist()
    return build["study"], build["is_synthetic"]


@contextmanager
def _opened(path: Path) -> Iterator[pq.ParquetFile]:
    try:
        with path.open("rb") as file:
            yield pq.ParquetFile(file)
    except (OSError, pa.ArrowException) as error:
        raise InputError(f"{path} cannot be read ({error}). Send another release, or build again.") from None


def _keys(folder: Path) -> dict[str, list[str]]:
    """A mart's key is the grain that its YAML file tests."""
    keys = {
        model["name"]: test["unique_key"]["arguments"]["columns"]
        for path in PROJECT_DIR.glob("models/marts/*/*.yml")
        for model in yaml.safe_load(path.read_bytes()).get("models", [])
        for test in model.get("data_tests", [])
        if "unique_key" in test
    }
    return keys | own_keys(folder)
