"""The `prevalence` command: how it speaks, and how it ends."""

import io
import json
import os
import signal
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import Any, TextIO

from prevalence.cli.commands import Options, Outcome, schema
from prevalence.cli.parser import UsageError, parser
from prevalence.errors import CannotWriteError, Exit, InputError


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    as_json = "--json" in arguments
    _escape_what_cannot_be_printed()
    try:
        with _interruptible():
            options = parser().parse_args(arguments)
            # With --json, nothing else may reach standard output, whoever prints it.
            with redirect_stdout(sys.stderr if (as_json := options.json) else sys.stdout):
                outcome = _carry_out(options)
    except (Exception, KeyboardInterrupt) as error:
        code, message = _explain(error)
        _print(message, sys.stderr)
        return _end(code, as_json, {"error": message})
    return _end(Exit.OK, as_json, outcome.facts)


def _escape_what_cannot_be_printed() -> None:
    """Windows encodes redirected output in a code page, which lacks most letters."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def _carry_out(options: Options) -> Outcome:
    def say(line: str) -> None:
        if not options.quiet:
            _print(line, sys.stdout)

    outcome: Outcome = options.command(options, say)
    if options.command is not schema:
        say("\n".join(outcome.lines))
    elif (error := _print("\n".join(outcome.lines), sys.stdout)) and not isinstance(error, BrokenPipeError):
        raise CannotWriteError(f"The schema cannot be written ({error.strerror}). Send it somewhere else.")
    return outcome


def _print(text: str, stream: TextIO) -> OSError | None:
    """The work goes on if its words cannot be delivered, as when a pager is closed."""
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        # Python would otherwise fail on what is left in the buffer, as it exits.
        with Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        return error
    return None


def _explain(error: BaseException) -> tuple[Exit, str]:
    match error:
        case KeyboardInterrupt():
            return Exit.INTERRUPTED, "Interrupted. No release is left half-written: run the command again."
        case UsageError():
            return Exit.USAGE, str(error)
        case InputError():
            return error.exit_code, str(error)
    return Exit.UNEXPECTED, "".join(traceback.format_exception(error)).strip()


def _end(code: Exit, as_json: bool, facts: dict[str, Any]) -> int:
    if as_json:
        _print(json.dumps({"status": code.name.lower(), "exit_code": code.value} | facts), sys.stdout)
    return code.value


@contextmanager
def _interruptible() -> Iterator[None]:
    """A scheduler's SIGTERM acts as Ctrl-C does. dbt and DuckDB turn both into errors of their own, so it is noted."""
    received = []

    def stop(number: int, _: object) -> None:
        received.append(number)
        raise KeyboardInterrupt

    before = {number: signal.signal(number, stop) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    except Exception:
        if received:
            raise KeyboardInterrupt from None
        raise
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
