"""Writing a release."""

from pathlib import Path

import duckdb

from prevalence.errors import CannotWriteError
from prevalence.releases import DATABASE, DICTIONARY_FILE, Releases
from prevalence.warehouse.dictionary import copy_comments, write_dictionary
from prevalence.warehouse.run import Run
from prevalence.warehouse.tables import Session


def publish(warehouse: Session, contents: list[tuple[str, str]], files: dict[str, str], run: Run) -> Path:
    """`contents` names each table or function of the release, and `files` holds the text of its other files."""
    releases = Releases(run.out_dir)
    [(stamp,)] = warehouse.sql("select strftime(built_at, '%Y%m%dT%H%M%SZ') from build_info").fetchall()
    try:
        with releases.new(stamp) as folder:
            _write(warehouse, contents, folder)
            for name, text in files.items():
                (folder / name).parent.mkdir(exist_ok=True)
                (folder / name).write_text(text, encoding="utf-8")
    except (OSError, duckdb.IOException, duckdb.TransactionException, duckdb.FatalException) as error:
        raise CannotWriteError(
            f"The release could not be written to {run.out_dir} ({error}). The last one is unchanged. "
            "Free some disk space, and build again."
        ) from None
    releases.prune(run.study.keep_releases)
    return releases.current


def _write(warehouse: Session, contents: list[tuple[str, str]], folder: Path) -> None:
    with duckdb.connect(folder / DATABASE) as release:
        for name in (name for name, kind in contents if kind == "table"):
            parquet = str(folder / f"{name}.parquet")
            warehouse.table(name).write_parquet(parquet, compression="zstd")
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
