"""The one exception for mistakes that a user can mend, and helpers to word it."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(Exception):
    """A fault in a study or its files. The message names the file, the place, the cause and the cure."""


def hide_tracebacks() -> None:
    """dbt prints the stack of whatever a Python model raises, which would bury an `InputError`'s message."""
    InputError.__traceback__ = property(lambda _: None, lambda _, __: None)  # type: ignore[assignment]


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
