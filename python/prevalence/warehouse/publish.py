"""Writing a release, and putting it in the place of the last one only once it is whole."""

import shutil
from pathlib import Path

import duckdb

from prevalence.errors import InputError
from prevalence.warehouse.tables import Session

DATABASE = "prevalence.duckdb"


def refuse_foreign_release(out_dir: Path) -> None:
    """Publishing replaces the whole folder, so it must be one that a build made."""
    current = out_dir / "current"
    if current.exists() and not (current / DATABASE).exists() and (current.is_file() or any(current.iterdir())):
        raise InputError(f"{current} exists and is not a release. Move it away, or choose another --out.")


def publish(warehouse: Session, contents: list[tuple[str, str]], models: dict[str, str], out_dir: Path) -> Path:
    """`contents` names each table or function of the release, and `models` holds each model file's text."""
    current, incoming, outgoing = out_dir / "current", out_dir / "work/incoming", out_dir / "work/outgoing"
    try:
        if outgoing.exists() and not current.exists():
            outgoing.rename(current)
        for leftover in (incoming, outgoing):
            shutil.rmtree(leftover, ignore_errors=True)
        incoming.mkdir()
        _write(warehouse, contents, incoming)
        for condition, text in models.items():
            (incoming / "models").mkdir(exist_ok=True)
            (incoming / "models" / f"{condition}.json").write_text(text, encoding="utf-8")
        if current.exists():
            current.rename(outgoing)
        try:
            incoming.rename(current)
        finally:
            if outgoing.exists() and not current.exists():
                outgoing.rename(current)
    except (OSError, duckdb.IOException) as error:
        raise InputError(
            f"{current} could not be replaced ({error}). The last release is unchanged. "
            "Free some disk space or close the programs that have it open, and build again."
        ) from None
    shutil.rmtree(outgoing, ignore_errors=True)
    return current


def _write(warehouse: Session, contents: list[tuple[str, str]], folder: Path) -> None:
    with duckdb.connect(folder / DATABASE) as release:
        for name in (name for name, kind in contents if kind == "table"):
            parquet = str(folder / f"{name}.parquet")
            warehouse.table(name).write_parquet(parquet, compression="zstd")
            release.from_arrow(warehouse.table(name).to_arrow_reader()).create(name)
        for name in (name for name, kind in contents if kind == "function"):
            [(parameters, body)] = warehouse.execute(
                "select parameters, macro_definition from duckdb_functions() where function_name = ?", [name]
            ).fetchall()
            release.execute(f"create macro {name}({', '.join(parameters)}) as table {body}")
