"""Writing a release."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, Protocol

import duckdb
from duckdb import DuckDBPyConnection

from prevalence.errors import CannotWriteError
from prevalence.release.dictionary import copy_comments, write_dictionary
from prevalence.release.narrowing import reported_rows
from prevalence.release.own_tables import OwnTable, add_own_tables
from prevalence.release.releases import DATABASE, DICTIONARY_FILE, Releases
from prevalence.study import Study

# Drivers refuse a file of a later version than their own, and those in BI tools are years old.
_STORAGE_VERSION = "v1.0.0"


class Run(Protocol):
    """What publishing needs to know of a build."""

    @property
    def study(self) -> Study: ...

    @property
    def out_dir(self) -> Path: ...

    @property
    def validates(self) -> bool: ...


class _BuildFailedError(Exception):
    """Discards a release that was waiting for the build's end."""


def publish(
    warehouse: DuckDBPyConnection,
    contents: list[tuple[str, str]],
    files: dict[str, str],
    run: Run,
    at_the_end: bool,
    own_tables: Sequence[OwnTable],
) -> Path:
    """`contents` names each table or function of the release, and `files` holds the text of its other files.

    With `at_the_end`, it is written now, and becomes a release only if the whole of dbt's build succeeds.
    `own_tables` may not be built yet, so they always wait for that.
    """
    [(stamp,)] = warehouse.sql("select strftime(built_at, '%Y%m%dT%H%M%SZ') from build_info").fetchall()
    with ExitStack() as stack:
        folder = stack.enter_context(_new_release(run, stamp))
        _write(warehouse, contents, folder, run.study)
        for name, text in files.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
        if at_the_end or own_tables:
            _finish_with_the_build(stack.pop_all(), partial(_add, own_tables, folder, run))
    return Releases(run.out_dir).current


def _finish_with_the_build(release: ExitStack, complete: Callable[[], None]) -> None:
    """By dbt's events, since a user's own `on-run-end` would replace a hook of ours."""
    from dbt_common.events.event_manager_client import add_callback_to_manager

    def finish(event: Any) -> None:
        if event.info.name == "EndRunResult":
            with suppress(_BuildFailedError), release:
                if not event.data.success:
                    _log("Not publishing: a model or a test has failed.")
                    raise _BuildFailedError
                complete()

    add_callback_to_manager(finish)


def _log(message: str) -> None:
    from dbt.events.types import JinjaLogInfo
    from dbt_common.events.functions import fire_event

    fire_event(JinjaLogInfo(msg=message))


def _add(tables: Sequence[OwnTable], folder: Path, run: Run) -> None:
    """The node that called `publish` has closed its connection by now."""
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager

    if tables:
        with closing(DuckDBConnectionManager.env().handle()) as handle, _database_in(folder) as release:
            session = handle.cursor()
            own = [one._replace(relation=f"({reported_rows(session, one.relation, run.study)})") for one in tables]
            add_own_tables(session, release, own, folder, run.study.synthetic, bool(run.study.postgres))


@contextmanager
def _new_release(run: Run, stamp: str) -> Iterator[Path]:
    releases = Releases(run.out_dir)
    try:
        with releases.new(stamp) as folder:
            yield folder
    except (OSError, duckdb.IOException, duckdb.TransactionException, duckdb.FatalException) as error:
        raise CannotWriteError(
            f"The release could not be written to {run.out_dir} ({error}). The last one is unchanged. "
            "Free some disk space, and build again."
        ) from None
    releases.prune(run.study.keep_releases)
    # Trying a study out must not replace what people are reading.
    if run.study.postgres and not run.validates:
        from prevalence.release.sending import send

        for line in send(releases.whole_current(), run.study.postgres).lines:
            _log(line)


@contextmanager
def _database_in(folder: Path) -> Iterator[DuckDBPyConnection]:
    """When it closes, the dictionary describes all that it holds."""
    with duckdb.connect(folder / DATABASE, config={"storage_compatibility_version": _STORAGE_VERSION}) as release:
        yield release
        write_dictionary(release, folder / DICTIONARY_FILE)
        # Closing would swallow a failure to write.
        release.execute("checkpoint")


def _write(warehouse: DuckDBPyConnection, contents: list[tuple[str, str]], folder: Path, study: Study) -> None:
    tables = {name: reported_rows(warehouse, name, study) for name, kind in contents if kind == "table"}
    # Neither kind of file keeps two cores busy.
    with ThreadPoolExecutor(1) as beside, _database_in(folder) as release:
        parquet = beside.submit(_write_parquet, warehouse.cursor(), tables, folder)
        # In this storage version, trying FSST on each text column takes time and saves no space.
        release.execute("set disabled_compression_methods = 'fsst'; begin")
        for name, rows in tables.items():
            release.from_arrow(warehouse.sql(rows).to_arrow_reader()).create(name)
        release.execute("commit")
        copy_comments(warehouse, release)
        for name in (name for name, kind in contents if kind == "function"):
            [(parameters, body)] = warehouse.execute(
                "select parameters, macro_definition from duckdb_functions() where function_name = ?", [name]
            ).fetchall()
            release.execute(f"create macro {name}({', '.join(parameters)}) as table {body}")
        parquet.result()


def _write_parquet(warehouse: DuckDBPyConnection, tables: dict[str, str], folder: Path) -> None:
    with warehouse:
        for name, rows in tables.items():
            warehouse.sql(rows).write_parquet(str(folder / f"{name}.parquet"), compression="zstd")
