"""One transaction replaces the rows of every table, so readers see the old release until it commits.

Rows are deleted, not truncated, and tables are kept, not swapped. So no reader waits, one in an older snapshot still
sees the old rows, and grants, views and indexes are never touched.
"""

import hashlib
import shlex
import time
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

import duckdb

from prevalence.errors import NotSentError, count, listing
from prevalence.postgres import Server, connected
from prevalence.release.dictionary import quoted
from prevalence.release.sending.outgoing import Outgoing, build_of, outgoing_tables
from prevalence.release.sending.shapes import KEY_COMMENT, Shape, alterations, missing_key, shapes_in
from prevalence.study.servers import Postgres, unfit_names

LEDGER = "release_tables"
# For another sender, or for the readers of a table whose columns must change.
SECONDS_TO_WAIT = 300
_LEDGER_COLUMNS = """
    table_name text primary key, release text not null, study text not null, is_synthetic boolean not null,
    row_count bigint not null, sent_at timestamptz not null
"""
_LEDGER_COMMENT = "One row for each table that `prevalence` fills in this schema, with the release that it holds."
_KEY_NAMES = "select conname from pg_constraint where conrelid = %s::regclass and contype in ('p', 'u')"
_CASCADES = """
    select conname from pg_constraint
    where confrelid = any(%s::text[]::regclass[]) and confdeltype in ('c', 'n', 'd')
"""


class Sent(NamedTuple):
    release: str
    schema: str
    is_synthetic: bool
    # By table.
    rows: dict[str, int]
    # Tables of an earlier release that this one lacks.
    emptied: list[str]

    @property
    def lines(self) -> list[str]:
        size = f"{count(len(self.rows), 'table')}, {count(sum(self.rows.values()), 'row')}"
        mark = " (SYNTHETIC)" if self.is_synthetic else ""
        notes = [f"The release has no {listing(self.emptied)}: left empty in PostgreSQL."] if self.emptied else []
        return [*notes, f'Sent release {self.release}{mark} to the PostgreSQL schema "{self.schema}": {size}']


def send(folder: Path, target: Postgres, replace: bool = False) -> Sent:
    """`replace` lets a release take the place of another study's."""
    with duckdb.connect() as session:
        tables = outgoing_tables(folder, session)
        try:
            for cause in (cause for table in tables for cause in unfit_names(table.name, table.types)):
                raise ValueError(cause)
            with connected(target.database, target.password_variable) as server:
                return _Sending(server, session, target.schema_name).run(folder, tables, replace)
        except ValueError as error:
            words = ["prevalence", "send", str(folder.parents[1]), folder.name, "--database", target.database]
            words += ["--schema", target.schema_name]
            # The variable's name is left out, in case it is the password itself.
            words += ["--password-variable", "NAME"] if target.password_variable else []
            raise NotSentError(
                f"Release {folder.name} is whole on disk, but was not sent to PostgreSQL: {str(error).rstrip('.')}.\n"
                f'The schema "{target.schema_name}" keeps what it had. To try again: {shlex.join(words)}'
            ) from None


class _Sending:
    def __init__(self, server: Server, session: duckdb.DuckDBPyConnection, schema: str) -> None:
        self._server, self._session, self._schema = server, session, schema

    def run(self, folder: Path, tables: list[Outgoing], replace: bool) -> Sent:
        server, (study, is_synthetic) = self._server, build_of(folder)
        self._take_the_schema()
        shapes = shapes_in(server, self._schema)
        ours = self._ours(shapes, None if replace else (study, is_synthetic))
        self._refuse_what_is_not_ours(tables, shapes, ours)
        self._reshape({table.name: table for table in tables}, shapes, ours)
        for name in ours:
            # A team's table that inherits from ours keeps its rows.
            server.execute(f"delete from only {self._name(name)}")
        rows = {table.name: self._fill(table) for table in tables}
        # No table can be altered while its foreign keys wait to be checked.
        server.execute("set constraints all immediate")
        for table in tables:
            self._describe(table, shapes.get(table.name, Shape()))
        emptied = [name for name in ours if name not in rows]
        server.execute(f"delete from only {self._name(LEDGER)}")
        [(now,)] = server.execute("select clock_timestamp()")
        with server.cursor().copy(f"copy {self._name(LEDGER)} from stdin") as copy:
            for name in [*rows, *emptied]:
                copy.write_row([name, folder.name, study, is_synthetic, rows.get(name, 0), now])
        server.commit()
        self._tidy([*rows, *emptied])
        return Sent(folder.name, self._schema, is_synthetic, rows, emptied)

    def _name(self, table: str) -> str:
        return f"{quoted(self._schema)}.{quoted(table)}"

    def _take_the_schema(self) -> None:
        """Senders take turns, and each must see what the last one left."""
        server = self._server
        server.execute("set transaction isolation level read committed")
        server.execute(f"set local lock_timeout = '{SECONDS_TO_WAIT}s'")
        # A team's deferrable foreign keys then need to hold only for the new rows.
        server.execute("set constraints all deferred")
        number = int.from_bytes(hashlib.sha256(f"prevalence {self._schema}".encode()).digest()[:8], signed=True)
        server.execute("select pg_advisory_xact_lock(%s)", [number])
        # Even `if not exists` needs the right to create schemas.
        if not server.execute("select from pg_namespace where nspname = %s", [self._schema]).rowcount:
            server.execute(f"create schema {quoted(self._schema)}")

    def _ours(self, shapes: dict[str, Shape], build: tuple[str, bool] | None) -> list[str]:
        """The tables that earlier releases made, which must be of this `build`'s study."""
        ledger = self._name(LEDGER)
        if LEDGER not in shapes:
            self._server.execute(f"create table {ledger} ({_LEDGER_COLUMNS})")
            self._comment(f"table {ledger}", _LEDGER_COMMENT)
        elif not {"table_name", "release", "study", "is_synthetic", "row_count", "sent_at"} <= set(
            shapes[LEDGER].types
        ):
            raise ValueError(f"the schema has its own {LEDGER}. Rename that, or choose another schema")
        held = self._server.execute(f"select table_name, row_count, study, is_synthetic from only {ledger}").fetchall()
        if build and held and held[0][2:] != build:
            theirs, ours = (f'{"synthetic " * is_made_up}study "{name}"' for name, is_made_up in (held[0][2:], build))
            raise ValueError(f"the schema holds the {theirs}, not the {ours}. Choose another, or add --replace")
        sizes = {name: rows for name, rows, _, _ in held if name in shapes}
        if any(shape.is_marked for shape in shapes.values()):
            return [name for name in sizes if shapes[name].is_marked]
        # An earlier version marked only keys. A table that has none is known by its size.
        return [name for name, rows in sizes.items() if shapes[name].key or self._size_of(name) == rows]

    def _size_of(self, table: str) -> int:
        [(rows,)] = self._server.execute(f"select count(*) from only {self._name(table)}")
        return int(rows)

    def _refuse_what_is_not_ours(self, tables: list[Outgoing], shapes: dict[str, Shape], ours: list[str]) -> None:
        if taken := [one.name for one in tables if one.name == LEDGER or (one.name in shapes and one.name not in ours)]:
            raise ValueError(f"the schema has its own {listing(taken)}. Rename that, or choose another schema")
        if keys := [name for (name,) in self._server.execute(_CASCADES, [[self._name(name) for name in ours]])]:
            raise ValueError(
                f"the foreign key {listing(keys)} would change your own rows as the old release is deleted. "
                'Make it "on delete no action deferrable"'
            )

    def _reshape(self, tables: dict[str, Outgoing], shapes: dict[str, Shape], ours: list[str]) -> None:
        changes = {name: alterations(name, shapes.get(name, Shape()), tables.get(name)) for name in [*tables, *ours]}
        keyless = [name for name in ours if name in tables and missing_key(shapes[name], tables[name])]
        self._lock([name for name in ours if changes[name] or name in keyless])
        for name, clauses in changes.items():
            if name not in shapes:
                self._server.execute(f"create table {self._name(name)} ()")
            # One by one, since PostgreSQL would choose its own order.
            if clauses:
                self._server.execute("; ".join(f"alter table {self._name(name)} {clause}" for clause in clauses))

    def _lock(self, tables: list[str]) -> None:
        """All together, in tries so short that no reader is ever failed for a deadlock with one."""
        from psycopg.errors import DeadlockDetected, QueryCanceled

        deadline = time.monotonic() + SECONDS_TO_WAIT
        while tables:
            with suppress(QueryCanceled, DeadlockDetected), self._server.transaction():
                self._server.execute("set local statement_timeout = '300ms'")
                self._server.execute(f"lock table {', '.join(map(self._name, tables))}")
                self._server.execute("set local statement_timeout to default")
                return
            if time.monotonic() > deadline:
                raise ValueError(f"the columns of {listing(tables)} must change, and a reader keeps them open. End it")
            time.sleep(0.5)

    def _fill(self, table: Outgoing) -> int:
        from psycopg import DataError

        cursor, columns = self._server.cursor(), ", ".join(map(quoted, table.types))
        try:
            with cursor.copy(f"copy {self._name(table.name)} ({columns}) from stdin (format csv)") as copy:
                for block in table.csv_blocks(self._session):
                    copy.write(block)
        except DataError as error:
            # Only the context names the table and the column.
            place = (error.diag.context or table.name).splitlines()[-1]
            raise ValueError(f"{error.diag.message_primary} ({place:.200})") from None
        return cursor.rowcount

    def _describe(self, table: Outgoing, shape: Shape) -> None:
        """Gives it its key and its comments."""
        server, name = self._server, self._name(table.name)
        if key := missing_key(shape, table):
            # PostgreSQL finds a name that is free and short enough.
            others = set(server.execute(_KEY_NAMES, [name]))
            server.execute(f"alter table {name} add {key}")
            [(constraint,)] = set(server.execute(_KEY_NAMES, [name])) - others
            self._comment(f"constraint {quoted(constraint)} on {name}", KEY_COMMENT)
        # Only those that differ, since each waits for any vacuum.
        for column, text in table.comments.items():
            if text != (shape.comments.get(column) or ""):
                self._comment(f"column {name}.{quoted(column)}" if column else f"table {name}", text)

    def _comment(self, subject: str, text: str) -> None:
        from psycopg.sql import quote

        self._server.execute(f"comment on {subject} is {quote(text, self._server)}")

    def _tidy(self, tables: list[str]) -> None:
        """So that the next release reuses the old rows' space. This one is in, whatever happens here."""
        from psycopg import Error

        with closing(self._server), suppress(Error):
            self._server.autocommit = True
            self._server.execute(f"vacuum (analyze, skip_locked, truncate false) {', '.join(map(self._name, tables))}")
