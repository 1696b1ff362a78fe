"""A connection to PostgreSQL, whose driver is an optional extra. A `ValueError` says what went wrong."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from psycopg import Connection

Server: TypeAlias = "Connection[tuple[Any, ...]]"

_SECONDS_TO_CONNECT = 30
# A role's own settings could write values in ways that the driver cannot read, or round them.
_STYLES = "set local datestyle = iso; set local intervalstyle = postgres; set local extra_float_digits = 3"


@contextmanager
def connected(address: str, password_variable: str | None) -> Iterator[Server]:
    """In a transaction. Without a variable, the driver looks for PGPASSWORD and ~/.pgpass."""
    try:
        import psycopg
    except ImportError:
        raise ValueError('the driver is not installed. Install this package with its extra, ".[postgres]"') from None
    if password_variable and password_variable not in os.environ:
        raise ValueError('the environment has no variable of the name that "password_variable" gives')
    password = os.environ[password_variable] if password_variable else None
    try:
        given = psycopg.conninfo.conninfo_to_dict(address)
        seconds = given.get("connect_timeout", os.environ.get("PGCONNECT_TIMEOUT", _SECONDS_TO_CONNECT))
        with psycopg.connect(address, password=password, connect_timeout=seconds, client_encoding="UTF8") as server:
            server.execute(_STYLES)
            yield server
    except psycopg.Error as error:
        raise ValueError(str(error).partition("\n")[0]) from None
