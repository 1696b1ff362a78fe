"""Where a PostgreSQL server is. No message here may quote what it was given, in case that is a password."""

import re
from collections.abc import Iterable, Iterator
from typing import Annotated
from urllib.parse import unquote

from pydantic import AfterValidator, ConfigDict, Field, field_validator

from prevalence.study.base import Section

# PostgreSQL cuts a longer name short, without an error.
LONGEST_NAME = 63
_SYSTEM_COLUMNS = ("tableoid", "xmin", "cmin", "xmax", "cmax", "ctid")
# A user, hosts with their ports, a database and options. Only after all the others may an option hold an @.
_HOST = r"(\[[^]@]*\]|[^][:@/?,]*)(:\d+)?"
_WITH_OPTIONS = re.compile(rf"(\w+://([^:@/]*@)?{_HOST}(,{_HOST})*/[^@?]*)\?\w+=.*")


def unfit_names(table: str, columns: Iterable[str]) -> Iterator[str]:
    """Why PostgreSQL could not hold a team's table as it is named."""
    for name, what in [(table, f"the table {table}"), *((one, f"the column {one} of {table}") for one in columns)]:
        if len(name.encode()) > LONGEST_NAME:
            yield f"the name of {what} is over {LONGEST_NAME} bytes. Shorten it in your model"
        elif name in _SYSTEM_COLUMNS and what.startswith("the column"):
            yield f"{what} has a name that PostgreSQL keeps for itself. Rename it in your model"


def _has_no_password(address: str) -> str:
    """The settings are kept in the working database, and most are published."""
    if not address.startswith(("postgresql://", "postgres://")):
        raise ValueError('write it as postgresql://user@host/name. A DuckDB or SQLite input goes under "file".')
    place = parts[1] if (parts := _WITH_OPTIONS.fullmatch(address)) else address
    if re.search(r"://.*:.*@", unquote(place), re.DOTALL) or re.search(r"password\s*=", unquote(address), re.I):
        raise ValueError('take the password out. Put it in PGPASSWORD, or in a variable named by "password_variable".')
    return address


def _is_a_name(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z_]\w*", name):
        raise ValueError("give the name of an environment variable, not the password.")
    return name


ServerAddress = Annotated[str, AfterValidator(_has_no_password)]
PasswordVariable = Annotated[str, AfterValidator(_is_a_name)]


class Postgres(Section):
    """The schema that releases are sent to."""

    model_config = ConfigDict(serialize_by_alias=True)

    database: ServerAddress
    # Pydantic's own models have a method of that name.
    schema_name: str = Field(default="prevalence", alias="schema")
    password_variable: PasswordVariable | None = None

    @field_validator("schema_name")
    @classmethod
    def _is_allowed(cls, name: str) -> str:
        if not 0 < len(name.encode()) <= LONGEST_NAME or name.startswith("pg_") or not name.isprintable():
            raise ValueError(f'give a name of 1 to {LONGEST_NAME} bytes that does not start with "pg_".')
        return name
