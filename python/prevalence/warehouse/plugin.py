"""A dbt-duckdb plugin for what a profile cannot say: make the working folder, and leave unset options unset."""

from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin


class Plugin(BasePlugin):  # type: ignore[misc]
    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        Path(creds.path).parent.mkdir(parents=True, exist_ok=True)
        if not config.get("threads"):
            config.pop("threads", None)
