"""A dbt-duckdb plugin for what a profile cannot say. It runs before the working database is opened."""

from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt_common.exceptions import DbtRuntimeError

from prevalence.errors import InputError, hide_tracebacks
from prevalence.releases import Releases

_HEADER_BYTES = 3 * 4096


class Plugin(BasePlugin):  # type: ignore[misc]
    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        hide_tracebacks()
        database = Path(creds.path).resolve()
        try:
            Releases(database.parents[1]).lock()
        except InputError as error:
            raise DbtRuntimeError(str(error)) from None
        # A kill or a full disk while the file was being made leaves a stub that DuckDB will not open.
        if database.exists() and database.stat().st_size < _HEADER_BYTES:
            database.unlink()
        if not config.get("threads"):
            config.pop("threads", None)
