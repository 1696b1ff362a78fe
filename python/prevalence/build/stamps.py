"""The table by which a refresh knows what to keep. See macros/build/stamps.sql."""

from duckdb import DuckDBPyConnection

_TABLE = "create table if not exists stamps (node varchar primary key, made_from varchar, stamp varchar)"


def prepare_stamps(connection: DuckDBPyConnection) -> None:
    """This is not a hook, since a user's own `on-run-start` would replace it."""
    connection.execute(_TABLE)
    # A release that knows nothing of stamps has built here since, and they no longer describe the tables.
    connection.execute("""
        delete from stamps
        where (select not bool_or(column_name = 'fingerprint') from duckdb_columns() where table_name = 'study')
    """)


def unstamp_source(connection: DuckDBPyConnection, kind: str) -> None:
    """So that its reader is not kept by the next build."""
    connection.execute(_TABLE)
    connection.execute("delete from stamps where node = ?", [f"source.prevalence.inputs.{kind}"])
