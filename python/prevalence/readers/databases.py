"""Tables and queries in DuckDB, SQLite and PostgreSQL, which are only ever opened to read.

A `ValueError` says what went wrong.
"""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

from prevalence.postgres import connected
from prevalence.readers.page import BLOCK_CELLS, Page, arrow_blocks, numbered

_SQLITE_MARK, _DUCKDB_MARK = b"SQLite format 3", b"DUCK"
_BLOCK_ROWS = BLOCK_CELLS // 100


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
        raise ValueError(str(error).partition("\n")[0]) from None


def server_blocks(address: str, password_variable: str | None, query: str) -> Iterator[Page]:
    with connected(address, password_variable) as server:
        server.read_only = True
        # A named cursor stays on the server, which hands over a block at a time.
        with server.cursor("prevalence") as cursor:
            yield from _fetched(cursor.execute(_as_subquery(query)))


def _as_subquery(query: str) -> str:
    """So that nothing but a select can be run."""
    return f"select * from (\n{query.strip().removesuffix(';')}\n) as given"


def _fetched(cursor: Any) -> Iterator[Page]:
    first_row = 1
    while rows := list[Sequence[object]](cursor.fetchmany(_BLOCK_ROWS)):
        headings = [column[0] for column in cursor.description]
        yield Page(numbered(pd.DataFrame(rows, columns=headings, dtype=object), first_row))
        first_row += len(rows)
