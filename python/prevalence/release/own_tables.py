"""A team's own tagged models, which join a release once dbt has built and tested them."""

import glob
import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import duckdb
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from prevalence.errors import InputError
from prevalence.release.dictionary import add_comments, quoted
from prevalence.release.releases import KEYS_FILE
from prevalence.study.servers import unfit_names

_MARK, _MARK_DESCRIPTION = "is_synthetic", "True if the study's inputs were made up."
# Parquet would make a float of a sum of integers, and few of its readers know an interval.
_STORED_AS = {"hugeint": "bigint", "interval": "varchar"}


class OwnTable(NamedTuple):
    """As macros/build/own_models.sql describes it."""

    name: str
    relation: str
    description: str
    # Descriptions by name.
    columns: dict[str, str]
    key: list[str]


def add_own_tables(
    warehouse: DuckDBPyConnection,
    release: DuckDBPyConnection,
    tables: Sequence[OwnTable],
    folder: Path,
    is_synthetic: bool,
    will_be_sent: bool = False,
) -> None:
    keys = {}
    for table in tables:
        try:
            rows = _marked(warehouse.sql(f"from {table.relation}"), is_synthetic)
            for cause in unfit_names(table.name, rows.columns) if will_be_sent else []:
                raise InputError(f"The release could not be sent to PostgreSQL, so it is not published: {cause}.")
            keys[table.name] = _write(rows, table, release, folder)
        except (duckdb.ProgrammingError, duckdb.DataError, duckdb.NotSupportedError) as error:
            cause = str(error).partition("\n")[0]
            raise InputError(f"Your model {table.name} cannot be published ({cause}). Mend its SQL.") from None
    (folder / KEYS_FILE).write_text(json.dumps(keys), encoding="utf-8")


def _marked(rows: DuckDBPyRelation, is_synthetic: bool) -> DuckDBPyRelation:
    """Whatever a model says of itself, made-up figures are marked."""
    columns = {
        name: f"{quoted(name)}::{_STORED_AS[kind.id]}" if kind.id in _STORED_AS else quoted(name)
        for name, kind in zip(rows.columns, rows.types, strict=True)
    }
    own_mark = next((columns.pop(name) for name in rows.columns if name.lower() == _MARK), "false")
    columns[_MARK] = f"{is_synthetic} or coalesce({own_mark}::boolean, false)"
    return rows.select(", ".join(f"{value} as {quoted(name)}" for name, value in columns.items()))


def _write(rows: DuckDBPyRelation, table: OwnTable, release: DuckDBPyConnection, folder: Path) -> list[str]:
    """Returns its key."""
    rows.write_parquet(path := str(folder / f"{table.name}.parquet"), compression="zstd")
    # From the file, so that both have the types that Parquet can hold. DuckDB would read its path as a pattern.
    release.read_parquet(glob.escape(path), hive_partitioning=False).create(quoted(table.name))
    # DuckDB ignores the case of a name, so a YAML file may spell it otherwise.
    spelling = {name.lower(): name for name in rows.columns}
    described = {_MARK: _MARK_DESCRIPTION} | {name.lower(): text for name, text in table.columns.items()}
    comments = [(table.name, spelling[name], text) for name, text in described.items() if name in spelling]
    add_comments(release, [(table.name, None, table.description), *comments])
    return [spelling.get(name.strip('"').lower(), name) for name in table.key]


def own_keys(folder: Path) -> dict[str, list[str]]:
    """By the name of each of a release's own tables."""
    return dict(json.loads((folder / KEYS_FILE).read_bytes())) if (folder / KEYS_FILE).exists() else {}
