"""Tables and queries in DuckDB, SQLite and PostgreSQL, which are only ever opened to read.

A `ValueError` says what went wrong.
"""

import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

from prevalence.postgres import Server, connected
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
        start = file.read(20)
    if not is_database(start):
        raise ValueError('it is not an unpacked DuckDB or SQLite file, which "table" and "query" need')
    try:
        if start.startswith(_SQLITE_MARK):
            with _untouched(path.resolve(), start) as address, closing(sqlite3.connect(address, uri=True)) as database:
                yield from _fetched(database.execute(_as_subquery(query)))
            return
        settings = {"autoinstall_known_extensions": "false", "memory_limit": memory_limit}
        # DuckDB would spill beside the file. Two readers of one file must give the same settings.
        settings["temp_directory"] = str(Path(tempfile.gettempdir(), f"spill-{os.getpid()}-{hash(path.resolve())}"))
        with duckdb.connect(path, read_only=True, config={**settings}) as session:
            session.execute("set enable_progress_bar = false")
            if len(session.extract_statements(_as_subquery(query))) > 1:
                raise ValueError("a query is one select statement")
            yield from arrow_blocks(session.sql(_as_subquery(query)).to_arrow_reader(_BLOCK_ROWS))
    except (sqlite3.Error, duckdb.Error) as error:
        raise ValueError(str(error).partition("\n")[0]) from None


@contextmanager
def _untouched(path: Path, header: bytes) -> Iterator[str]:
    """An address at which SQLite reads the file and makes none beside it, as it would for a write-ahead log."""
    log, index = (path.with_name(path.name + ending) for ending in ("-wal", "-shm"))
    if header[18:19] != b"\2" or (log.exists() and index.exists()):
        yield f"{path.as_uri()}?mode=ro"
        return
    # No program has it open. SQLite will take no lock, so we must see for ourselves that none writes to it.
    before = path.stat().st_mtime_ns
    if log.exists():
        with tempfile.TemporaryDirectory() as folder:
            copy, _ = (shutil.copyfile(one, Path(folder, one.name)) for one in (path, log))
            yield f"{copy.as_uri()}?mode=ro"
    else:
        yield f"{path.as_uri()}?immutable=1"
    if path.stat().st_mtime_ns != before:
        raise ValueError("it changed while it was read")


def server_blocks(address: str, password_variable: str | None, query: str) -> Iterator[Page]:
    with connected(address, password_variable) as server:
        server.execute("set transaction read only")
        _read_endless_dates_as_text(server)
        # A named cursor stays on the server, which hands over a block at a time.
        with server.cursor("prevalence") as cursor:
            yield from _fetched(cursor.execute(_as_subquery(query)))


def _read_endless_dates_as_text(server: Server) -> None:
    """Python has no date for 'infinity', with which tables often mark a row that still holds."""
    from psycopg import DataError, adapters
    from psycopg.adapt import Loader

    class Lenient(Loader):
        def __init__(self, oid: int, context: Any = None) -> None:
            usual: Any = adapters.get_loader(oid, self.format)
            self._usual = usual(oid, context)

        def load(self, data: Any) -> Any:
            try:
                return self._usual.load(data)
            except DataError:
                return bytes(data).decode()

    for name in ("date", "timestamp", "timestamptz"):
        server.adapters.register_loader(name, Lenient)


def _as_subquery(query: str) -> str:
    """So that nothing but a select can be run."""
    return f"select * from (\n{query.strip().removesuffix(';')}\n) as given"


def _fetched(cursor: Any) -> Iterator[Page]:
    first_row = 1
    while rows := list[Sequence[object]](cursor.fetchmany(_BLOCK_ROWS)):
        headings = [column[0] for column in cursor.description]
        yield Page(numbered(pd.DataFrame(rows, columns=headings, dtype=object), first_row))
        first_row += len(rows)
