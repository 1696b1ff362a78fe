"""A team's own tagged models, which join a release once dbt has built and tested them."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from prevalence.release.dictionary import add_comments, quoted
from prevalence.release.releases import KEYS_FILE

_MARK, _MARK_DESCRIPTION = "is_synthetic", "True if the study's inputs were made up."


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
) -> None:
    keys = {}
    for table in tables:
        rows, path = warehouse.sql(f"from {table.relation}"), folder / f"{table.name}.parquet"
        # Whatever a model says of itself, made-up figures are marked.
        has_mark = _MARK in map(str.lower, rows.columns)
        mark = f"{is_synthetic} or coalesce({_MARK}::boolean, false)" if has_mark else is_synthetic
        rows = rows.select(f"* replace ({mark} as {_MARK})" if has_mark else f"*, {mark} as {_MARK}")
        rows.write_parquet(str(path), compression="zstd")
        # From the file, so that both have the types that Parquet can hold. DuckDB would read its path as a pattern.
        pattern = "".join(f"[{letter}]" if letter in "*?[" else letter for letter in str(path))
        release.read_parquet(pattern, hive_partitioning=False).create(quoted(table.name))
        # DuckDB ignores the case of a name, so a YAML file may spell it otherwise.
        spelling = {name.lower(): name for name in rows.columns}
        described = {_MARK: _MARK_DESCRIPTION} | {name.lower(): text for name, text in table.columns.items()}
        comments = [(table.name, spelling[name], text) for name, text in described.items() if name in spelling]
        add_comments(release, [(table.name, None, table.description), *comments])
        keys[table.name] = [spelling.get(name.strip('"').lower(), name) for name in table.key]
    (folder / KEYS_FILE).write_text(json.dumps(keys), encoding="utf-8")
