"""The marts' descriptions, for people who have only a release. dbt leaves them as comments in the working database."""

import csv
from collections.abc import Iterable
from pathlib import Path

from duckdb import ConstantExpression, DuckDBPyConnection

from prevalence.release.releases import DICTIONARY_FILE

# A row for each table, with no column name, and then one for each of its columns.
_ENTRIES = """
    select table_name, column_name, lower(data_type) as data_type, comment as description
    from (from duckdb_tables() union all by name from duckdb_columns())
    where database_name = current_database() and schema_name = current_schema()
    order by table_name, column_index nulls first
"""


def quoted(name: str) -> str:
    """A table's or a column's name, for DuckDB or PostgreSQL."""
    return '"' + name.replace('"', '""') + '"'


def copy_comments(warehouse: DuckDBPyConnection, release: DuckDBPyConnection) -> None:
    published = {name for (name,) in release.sql("show tables").fetchall()}
    entries = warehouse.sql(_ENTRIES).fetchall()
    add_comments(release, ((table, column, text) for table, column, _, text in entries if table in published))


def add_comments(release: DuckDBPyConnection, entries: Iterable[tuple[str, str | None, str | None]]) -> None:
    """Each entry is a table, a column or none, and its description."""
    comments = []
    for table, column, description in entries:
        if description:
            subject = f"column {quoted(table)}.{quoted(column)}" if column else f"table {quoted(table)}"
            comments.append(f"comment on {subject} is {ConstantExpression(description)}")
    release.execute("; ".join(["begin", *comments, "commit"]))


def write_dictionary(release: DuckDBPyConnection, path: Path) -> None:
    """The same words for readers of the Parquet files."""
    release.sql(_ENTRIES).write_csv(str(path))


def read_dictionary(folder: Path) -> list[dict[str, str]]:
    if not (folder / DICTIONARY_FILE).exists():
        return []
    with (folder / DICTIONARY_FILE).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
