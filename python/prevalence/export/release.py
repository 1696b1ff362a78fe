"""One release, open for reading. It is read from the Parquet files, which no other reader can lock."""

import json
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

from prevalence.errors import InputError
from prevalence.release.dictionary import read_dictionary
from prevalence.release.own_tables import own_keys
from prevalence.release.releases import Releases


class Release:
    def __init__(self, folder: Path) -> None:
        self.name, self.session = folder.name, duckdb.connect()
        self.tables = {path.stem: _read(path) for path in sorted(folder.glob("*.parquet"))}
        for name, table in self.tables.items():
            self.session.register(name, table)
        [self.build] = self.tables["build_info"].to_pylist()
        self.settings = json.loads(self.build["settings"])
        self.is_synthetic: bool = self.build["is_synthetic"]
        self.dictionary = read_dictionary(folder)
        self.own_tables = list(own_keys(folder))

    def description(self, table: str, column: str = "") -> str:
        entries = (one for one in self.dictionary if (one["table_name"], one["column_name"]) == (table, column))
        return next((one["description"] for one in entries), "")


def open_current(releases: Releases) -> Release:
    return Release(releases.whole_current())


def _read(path: Path) -> pa.Table:
    try:
        with path.open("rb") as file:
            return pq.read_table(file)
    except (OSError, pa.ArrowException) as error:
        raise InputError(f"{path} cannot be read ({error}). Restore another release, or build again.") from None
