"""Writing a release."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, Protocol

import duckdb
from duckdb import DuckDBPyConnection

from prevalence.errors import CannotWriteError
from prevalence.release.dictionary import copy_comments, write_dictionary
from prevalence.release.releases import DATABASE, DICTIONARY_FILE, Releases
from prevalence.study import Study


class Run(Protocol):
    """What publishing needs to know of a build."""

    @property
    def study(self) -> Study: ...

    @property
    def out_dir(self) -> Path: ...


class _BuildFailedError(Exception):
    """Discards a release that was waiting for the build's end."""


def publish(
    warehouse: DuckDBPyConnection,
    contents: list[tuple[str, str]],
    files: dict[str, str],
    run: Run,
    at_the_end: bool = False,
) -> Path:
    """`contents` names each table or function of the release, and `files` holds the text of its other files.

    With `at_the_end`, it is written now, and becomes a release only if the whole of dbt's build succeeds.
    """
    [(stamp,)] = warehouse.sql("select strftime(built_at, '%Y%m%dT%H%M%SZ') from build_info").fetchall()
    with ExitStack() as stack:
        folder = stack.enter_context(_new_release(run, stamp))
        _write(warehouse, contents, folder)
        for name, text in files.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
        if at_the_end:
            _finish_with_the_build(stack.pop_all())
    return Releases(run.out_dir).current


def _finish_with_the_build(release: ExitStack) -> None:
    """By dbt's events, since a user's own `on-run-end` would replace a hook of ours."""
    from dbt_common.events.event_manager_client import add_callback_to_manager
    from dbt_common.events.functions import fire_event
    from dbt_common.events.types import Note

    def finish(event: Any) -> None:
        if event.info.name == "EndRunResult":
            with suppress(_BuildFailedError), release:
                if not event.data.success:
                    fire_event(Note(msg="Not publishing: a model or a test has failed."))
                    raise _BuildFailedError

    add_callback_to_manager(finish)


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


def _write(warehouse: DuckDBPyConnection, contents: list[tuple[str, str]], folder: Path) -> None:
    tables = [name for name, kind in contents if kind == "table"]
    # Neither kind of file keeps two cores busy.
    with ThreadPoolExecutor(1) as beside, duckdb.connect(folder / DATABASE) as release:
        parquet = beside.submit(_write_parquet, warehouse.cursor(), tables, folder)
        for name in tables:
            release.from_arrow(warehouse.table(name).to_arrow_reader()).create(name)
        copy_comments(warehouse, release)
        write_dictionary(release, folder / DICTIONARY_FILE)
        for name in (name for name, kind in contents if kind == "function"):
            [(parameters, body)] = warehouse.execute(
                "select parameters, macro_definition from duckdb_functions() where function_name = ?", [name]
            ).fetchall()
            release.execute(f"create macro {name}({', '.join(parameters)}) as table {body}")
        # Closing would swallow a failure to write.
        release.execute("checkpoint")
        parquet.result()


def _write_parquet(warehouse: DuckDBPyConnection, tables: list[str], folder: Path) -> None:
    with warehouse:
        for name in tables:
            warehouse.table(name).write_parquet(str(folder / f"{name}.parquet"), compression="zstd")
