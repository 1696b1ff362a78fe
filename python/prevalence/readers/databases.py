"""Tables and queries in DuckDB, SQLite and PostgreSQL, which are only ever opened to read.

A `ValueError` says what went wrong.
"""

import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

from prevalence.readers.page import BLOCK_CELLS, Page, arrow_blocks, numbered

_SQLITE_MARK, _DUCKDB_MARK = b"SQLite format 3", b"DUCK"
_BLOCK_ROWS = BLOCK_CELLS // 100
_SECONDS_TO_CONNECT = 30


def is_database(start: bytes) -> bool:
    return start.startswith(_SQLITE_MARK) or start[8:12] == _DUCKDB_MARK


def every_row_of(table: str) -> str:
    """A dot parts a schema from its table."""
    return "select * from " + ".".join('"' + name.replace('"', '""') + '"' for name in table.split("."))


def file_blocks(path: Path, query: str, memory_limit: str) -> Iterator[Page]:
    with path.open("rb") as file:
        start = file.read(16)
    if not is_database(start):
        raise ValueError('it is not an unpacked DuckDB or SQLite file, which "table" and "query" need')
    try:
        if start.startswith(_SQLITE_MARK):
            with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as database:
                yield from _fetched(database.execute(_as_subquery(query)))
            return
        settings = {"autoinstall_known_extensions": "false", "memory_limit": memory_limit}
        with duckdb.connect(path, read_only=True, config={**settings}) as session:
            session.execute("set enable_progress_bar = false")
            if len(session.extract_statements(_as_subquery(query))) > 1:
                raise ValueError("a query is one select statement")
            yield from arrow_blocks(session.sql(_as_subquery(query)).to_arrow_reader(_BLOCK_ROWS))
    except (sqlite3.Error, duckdb.Error) as error:
        raise ValueError(_first_line(error)) from None


def server_blocks(address: str, password_variable: str | None, query: str) -> Iterator[Page]:
    """Without a variable, the driver looks for PGPASSWORD and ~/.pgpass."""
    try:
        import psycopg
    except ImportError:
        raise ValueError('the driver is not installed. Install this package with its extra, ".[postgres]"') from None
    if password_variable and password_variable not in os.environ:
        raise ValueError('the environment has no variable of the name that "password_variable" gives')
    password = os.environ[password_variable] if password_variable else None
    try:
        with psycopg.connect(address, password=password, connect_timeout=_SECONDS_TO_CONNECT) as server:
            server.read_only = True
            # A named cursor stays on the server, which hands over a block at a time.
            with server.cursor("prevalence") as cursor:
                yield from _fetched(cursor.execute(_as_subquery(query)))
    except psycopg.Error as error:
        raise ValueError(_first_line(error)) from None


def _as_subquery(query: str) -> str:
    """So that nothing but a select can be run."""
    return f"select * from (\n{query.strip().removesuffix(';')}\n) as given"


def _fetched(cursor: Any) -> Iterator[Page]:
    first_row = 1
    while rows := list[Sequence[object]](cursor.fetchmany(_BLOCK_ROWS)):
        headings = [column[0] for column in cursor.description]
        yield Page(numbered(pd.DataFrame(rows, columns=headings, dtype=object), first_row))
        first_row += len(rows)


def _first_line(error: Exception) -> str:
    return str(error).partition("\n")[0]
