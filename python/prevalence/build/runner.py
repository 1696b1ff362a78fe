"""dbt for a study, from any directory, writing only under the output folder."""

import json
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from prevalence.build.progress import Say
from prevalence.build.run import DATA_VARIABLE, Run, collect_less_often, refuse_unusable_folder
from prevalence.build.stages import Stages, relay
from prevalence.errors import BuildError, Exit, InputError
from prevalence.project import PROJECT_DIR
from prevalence.release.releases import Releases

Listener = Callable[[Any], None]

_GATE = "inputs_pass_the_gate"
# dbt hands back only the text of an error. Our own words follow these marks.
_MARKS = {
    "CannotWriteError: ": Exit.CANNOT_WRITE,
    "NotSentError: ": Exit.NOT_SENT,
    "InputError: ": Exit.BAD_INPUT,
    "Invalid Input Error: ": Exit.BAD_INPUT,
}
_SYSTEM_FAULTS = {
    "No space left on device": (Exit.CANNOT_WRITE, "The disk is full. Free some space, and build again."),
    "Could not set lock on file": (Exit.BUSY, "Another program has work/warehouse.duckdb open. Close it."),
    "Out of Memory Error": (
        Exit.UNEXPECTED,
        "DuckDB needs more memory for a study of this size. Raise --memory-limit.",
    ),
}


def build(variables: dict[str, Any], out: Path, say: Say, verbose: bool, keep_fits: bool, in_full: bool) -> None:
    """Return only if a release was published."""
    _claim(out)
    options = ["--selector=keep_fits"] * keep_fits + ["--full-refresh"] * in_full
    _run(variables, out, [Stages(say, verbose, keep_fits)], "publish", options)


def check(variables: dict[str, Any], out: Path, say: Say, in_full: bool) -> None:
    """Return only if the inputs pass the gate."""
    _claim(out)
    _run(
        variables,
        out,
        [partial(relay, say)],
        last_node=_GATE,
        options=["--selector=gate", *["--full-refresh"] * in_full],
    )


def _claim(out: Path) -> None:
    refuse_unusable_folder(out)
    Releases(out).lock()


def _run(variables: dict[str, Any], out: Path, listeners: list[Listener], last_node: str, options: list[str]) -> None:
    collect_less_often()
    # A mistake in the study or its folders stops here, before dbt's slow start.
    validates = bool(variables.get("validate"))
    run = Run.start(variables["study"], variables["data"], str(out / "work/warehouse.duckdb"), validates)
    given = {name: value for name, value in variables.items() if value and name != "data"}
    with _environment({DATA_VARIABLE: json.dumps(list(map(str, run.data_dirs)))}):
        outcome = _invoke_dbt(options, given, out, listeners)
    refuse_failure(outcome, last_node, out)


def refuse_failure(outcome: Any, last_node: str, out: Path) -> None:
    results = {result.node.name: result for result in (outcome.result.results if outcome.result else [])}
    failed = {name: result for name, result in results.items() if result.status in ("error", "fail")}
    # Whatever else fails on bad inputs follows from them.
    problems = [_diagnose_node(result) for result in ([failed[_GATE]] if _GATE in failed else failed.values())]
    if isinstance(outcome.exception, InputError):
        problems.append((outcome.exception.exit_code, str(outcome.exception)))
    elif outcome.exception:
        problems.append(_diagnose(str(outcome.exception).strip()))
    if problems or last_node not in results or results[last_node].status not in ("success", "pass"):
        code = min((code for code, _ in problems), default=Exit.UNEXPECTED)
        state = "The new release is" if code == Exit.NOT_SENT else "Nothing new is"
        closing = f"{state} in {out / 'current'}. The full log is {out / 'work' / 'logs' / 'dbt.log'}."
        raise BuildError("\n".join([*dict.fromkeys(text for _, text in problems), closing]), code)


def _invoke_dbt(options: list[str], variables: dict[str, Any], out: Path, listeners: list[Listener]) -> Any:
    from dbt.cli.main import dbtRunner

    return dbtRunner(callbacks=listeners).invoke(
        [
            *("build", *options, "--vars", json.dumps(variables | {"out": str(out)})),
            *("--project-dir", str(PROJECT_DIR), "--profiles-dir", str(PROJECT_DIR), "--target", "local"),
            *("--target-path", str(out / "work/target"), "--log-path", str(out / "work/logs")),
            *("--log-level", "none", "--log-level-file", "info", "--no-use-colors-file"),
        ]
    )


@contextmanager
def _environment(own: dict[str, str]) -> Iterator[None]:
    """A scheduler's environment may set dbt's options for its other projects. Only those for logs apply to this."""
    from dbt.cli.main import build as command

    names = {
        name
        for option in command.params
        for name in ([option.envvar] if isinstance(option.envvar, str) else option.envvar or [])
    }
    hidden = {name: os.environ.pop(name) for name in names | set(own) if name in os.environ and "LOG" not in name}
    os.environ.update(own)
    temporary = tempfile.tempdir
    try:
        yield
    finally:
        # The plugin moves it.
        tempfile.tempdir = temporary
        for name in own:
            del os.environ[name]
        os.environ.update(hidden)


def _diagnose_node(result: Any) -> tuple[Exit, str]:
    if result.status == "fail":
        return Exit.TEST_FAILED, f"The test {result.node.name} failed: {result.message}"
    return _diagnose(str(result.message))


def _diagnose(message: str) -> tuple[Exit, str]:
    for mark, code in _MARKS.items():
        if mark in message:
            return code, "\n".join(line.strip() for line in message.partition(mark)[2].strip().splitlines())
    return next((fault for sign, fault in _SYSTEM_FAULTS.items() if sign in message), (Exit.UNEXPECTED, message))
