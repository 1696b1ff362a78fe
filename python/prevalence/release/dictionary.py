"""The marts' descriptions, for people who have only a release. dbt leaves them as comments in the working database."""

from pathlib import Path

from duckdb import ConstantExpression, DuckDBPyConnection

# A row for each table, with no column name, and then one for each of its columns.
_ENTRIES = """
    select table_name, column_name, lower(data_type) as data_type, comment as description
    from (from duckdb_tables() union all by name from duckdb_columns())
    where database_name = current_database() and schema_name = current_schema()
    order by table_name, column_index nulls first
"""


def copy_comments(warehouse: DuckDBPyConnection, release: DuckDBPyConnection) -> None:
    published = {name for (name,) in release.sql("show tables").fetchall()}
    comments = []
    for table, column, _, description in warehouse.sql(_ENTRIES).fetchall():
        if table in published and description:
            subject = f'column "{table}"."{column}"' if column else f'table "{table}"'
            comments.append(f"comment on {subject} is {ConstantExpression(description)}")
    release.execute("; ".join(["begin", *comments, "commit"]))


def write_dictionary(release: DuckDBPyConnection, path: Path) -> None:
    """The same words for readers of the Parquet files."""
    release.sql(_ENTRIES).write_csv(str(path))
