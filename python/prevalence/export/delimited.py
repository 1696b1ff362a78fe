"""CSV files that are safe to open in a spreadsheet."""

from pathlib import Path

import duckdb
import pyarrow as pa

from prevalence.export.release import Release
from prevalence.release.dictionary import quoted
from prevalence.release.releases import DICTIONARY_FILE


def write_tables(release: Release, folder: Path) -> None:
    folder.mkdir()
    for name in release.tables:
        write_csv(release.session.table(name), folder / f"{name}.csv")
    if release.dictionary:
        write_csv(release.session.from_arrow(pa.Table.from_pylist(release.dictionary)), folder / DICTIONARY_FILE)


def write_csv(rows: duckdb.DuckDBPyRelation, path: Path) -> None:
    """Text that would be run as a formula gets an apostrophe in front, as in `data_quality.csv`."""
    columns = (
        rf"regexp_replace(nullif({name}, ''), '^([-=+@\t\r])', '''\1') as {name}" if str(kind) == "VARCHAR" else name
        for name, kind in zip(map(quoted, rows.columns), rows.types, strict=True)
    )
    try:
        rows.select(", ".join(columns)).write_csv(str(path), header=True)
    except duckdb.IOException as error:
        raise OSError(str(error)) from None
