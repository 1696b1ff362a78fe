"""The ways in which a command can fail, each with its exit code, and helpers to word them."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from enum import IntEnum


class Exit(IntEnum):
    """Schedulers act on these, so a number never changes its meaning."""

    OK = 0
    BAD_INPUT = 1
    USAGE = 2
    BUSY = 3
    TEST_FAILED = 4
    CANNOT_WRITE = 5
    UNEXPECTED = 6
    NOT_SENT = 7
    INTERRUPTED = 130


class InputError(Exception):
    """A fault in a study or its files. The message names the file, the place, the cause and the cure."""

    exit_code = Exit.BAD_INPUT


class BusyError(InputError):
    """Another process has the output folder."""

    exit_code = Exit.BUSY


class CannotWriteError(InputError):
    """A full disk, or a place that may not be written."""

    exit_code = Exit.CANNOT_WRITE


class NotSentError(InputError):
    """A release is whole on disk, but PostgreSQL did not take it."""

    exit_code = Exit.NOT_SENT


class BuildError(InputError):
    """dbt stopped short of its last node."""

    def __init__(self, message: str, exit_code: Exit) -> None:
        super().__init__(message)
        self.exit_code = exit_code


def hide_tracebacks() -> None:
    """dbt prints the stack of whatever a Python model raises, which would bury an `InputError`'s message."""
    InputError.__traceback__ = property(lambda _: None, lambda _, __: None)  # type: ignore[assignment]


def without_passwords(text: str) -> str:
    """For a message that quotes what a user typed, which may be an address or a flag with a password in it."""
    return re.sub(r"(://[^:/]*:).*(?=@)|(password['\"]?[=: ]+(?=\S)).*", r"\1\2***", text, flags=re.IGNORECASE)


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or else lists the first few."""
    by_lower_case = {option.lower(): option for option in known}
    if nearest := get_close_matches(name.lower(), by_lower_case, n=1):
        return f'Did you mean "{by_lower_case[nearest[0]]}"?'
    return f"Choose from: {listing(by_lower_case.values())}." if by_lower_case else "There are none."


def listing(items: Iterable[object], limit: int = 12) -> str:
    names = [str(item) for item in items]
    more = f" and {len(names) - limit} more" if len(names) > limit else ""
    return ", ".join(names[:limit]) + more


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
