"""A dbt-duckdb plugin for what a profile cannot say. It runs as the working database is opened."""

import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt_common.exceptions import DbtRuntimeError
from duckdb import DuckDBPyConnection
from threadpoolctl import threadpool_limits

from prevalence.build.run import collect_less_often, refuse_unusable_folder
from prevalence.build.stamps import prepare_stamps
from prevalence.errors import InputError, hide_tracebacks
from prevalence.release.releases import Releases

_HEADER_BYTES = 3 * 4096
_ROW_GROUP = 8192


def share_the_cores() -> None:
    """dbt runs two models at once. BLAS's own threads would spin against them, and NumPy would wait for Python."""
    threadpool_limits(1)
    sys.setswitchinterval(0.001)


def use_small_row_groups(connection: DuckDBPyConnection) -> None:
    """DuckDB gives each row group to one thread, and a usual one holds a whole batch. Only `attach` sets their size."""
    [(path,)] = connection.sql("select path from duckdb_databases() where database_name = 'warehouse'").fetchall()
    quoted = path.replace("'", "''")
    connection.execute("attach ':memory:' as meanwhile; use meanwhile; detach warehouse")
    connection.execute(f"attach '{quoted}' as warehouse (row_group_size {_ROW_GROUP}); use warehouse; detach meanwhile")


def keep_temporary_files_in(folder: Path) -> None:
    """They may hold respondents' rows. Any that are there are a killed build's."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(exist_ok=True)
    tempfile.tempdir = str(folder)


class Plugin(BasePlugin):  # type: ignore[misc]
    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        hide_tracebacks()
        share_the_cores()
        collect_less_often()
        database = Path(creds.path).resolve()
        try:
            refuse_unusable_folder(Path(creds.path).parents[1])
            Releases(database.parents[1]).lock()
        except InputError as error:
            raise DbtRuntimeError(str(error)) from None
        keep_temporary_files_in(database.with_name("tmp"))
        # A kill or a full disk while the file was being made leaves a stub that DuckDB will not open.
        if database.exists() and database.stat().st_size < _HEADER_BYTES:
            database.unlink()
        if not config.get("threads"):
            config.pop("threads", None)

    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        use_small_row_groups(conn)
        prepare_stamps(conn)
