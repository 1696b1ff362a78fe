"""One release, open for reading. It is read from the Parquet files, which no other reader can lock."""

import csv
import json
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

from prevalence.errors import InputError
from prevalence.release.releases import DICTIONARY_FILE, Releases


class Release:
    def __init__(self, folder: Path) -> None:
        self.name, self.session = folder.name, duckdb.connect()
        self.tables = {path.stem: _read(path) for path in sorted(folder.glob("*.parquet"))}
        for name, table in self.tables.items():
            self.session.register(name, table)
        [self.build] = self.tables["build_info"].to_pylist()
        self.settings = json.loads(self.build["settings"])
        self.is_synthetic: bool = self.build["is_synthetic"]
        self.dictionary: list[dict[str, str]] = []
        if (folder / DICTIONARY_FILE).exists():
            with (folder / DICTIONARY_FILE).open(encoding="utf-8", newline="") as file:
                self.dictionary = list(csv.DictReader(file))

    def description(self, table: str, column: str = "") -> str:
        entries = (one for one in self.dictionary if (one["table_name"], one["column_name"]) == (table, column))
        return next((one["description"] for one in entries), "")


def open_current(releases: Releases) -> Release:
    """By its own name, so that a build which ends meanwhile cannot mix two releases."""
    if (name := releases.current_id()) is None:
        raise InputError(f"{releases.current} is missing. Bring it back with `prevalence restore`, or build again.")
    return Release(releases.whole(name))


def _read(path: Path) -> pa.Table:
    try:
        with path.open("rb") as file:
            return pq.read_table(file)
    except (OSError, pa.ArrowException) as error:
        raise InputError(f"{path} cannot be read ({error}). Restore another release, or build again.") from None
