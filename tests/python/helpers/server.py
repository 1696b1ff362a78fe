"""A release beside what the test server holds of it."""

from contextlib import contextmanager
from uuid import uuid4

import psycopg
import pyarrow.parquet as pq
from psycopg import sql

from support import POSTGRES

TYPES = {
    "string": "text",
    "double": "double precision",
    "int32": "integer",
    "int64": "bigint",
    "bool": "boolean",
    "timestamp[us]": "timestamp without time zone",
}


@contextmanager
def new_schema(name=None):
    """A connection, and the name of a schema that does not exist yet and is first on its search path."""
    name = name or f"s{uuid4().hex}"
    with psycopg.connect(POSTGRES, autocommit=True) as server:
        server.execute(sql.SQL("set search_path = {}").format(sql.Identifier(name)))
        try:
            yield server, name
        finally:
            server.execute(sql.SQL("drop schema if exists {} cascade").format(sql.Identifier(name)))


def assert_holds(server, folder):
    """Every table of the release, with the same columns, types and rows, to the last bit."""
    files = {path.stem: pq.read_table(path) for path in folder.glob("*.parquet")}
    ledger = server.execute("select table_name, release, row_count from release_tables").fetchall()
    assert sorted(ledger) == sorted((name, folder.resolve().name, len(table)) for name, table in files.items())
    for name, table in files.items():
        cursor = server.execute(sql.SQL("select * from {}").format(sql.Identifier(name)))
        rows = cursor.fetchall()
        assert [column.name for column in cursor.description] == table.column_names, name
        types = [
            server.execute("select %s::oid::regtype::text", [one.type_code]).fetchone()[0] for one in cursor.description
        ]
        assert types == [TYPES[str(kind)] for kind in table.schema.types], name
        assert sorted(map(repr, rows)) == sorted(map(repr, zip(*table.to_pydict().values(), strict=True))), name


def keys_of(server, table):
    query = (
        "select pg_get_constraintdef(oid) from pg_constraint where conrelid = %s::regclass and contype in ('p', 'u')"
    )
    return [text for (text,) in server.execute(query, [table])]
