"""dbt for a study, from any directory, writing only under the output folder."""

import gc
import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from prevalence.errors import InputError
from prevalence.progress import PROGRESS_MARK
from prevalence.project import PROJECT_DIR
from prevalence.releases import Releases
from prevalence.warehouse.head_start import head_start
from prevalence.warehouse.run import Run

_MARKS = ("InputError: ", "Invalid Input Error: ")
_GATE = "inputs_pass_the_gate"
Say = Callable[[str], None]


def build(variables: dict[str, Any], out: Path, say: Say) -> None:
    """Return only if a release was published."""
    _run(variables, out, say, last_node="publish", selection=[])


def check(variables: dict[str, Any], out: Path, say: Say) -> None:
    """Return only if the inputs pass the gate."""
    selection = [
        "--select",
        "+input_quality",
        "--indirect-selection",
        "cautious",
        "--exclude-resource-type",
        "unit_test",
    ]
    _run(variables, out, say, last_node=_GATE, selection=selection)


def _run(variables: dict[str, Any], out: Path, say: Say, last_node: str, selection: Sequence[str]) -> None:
    Releases(out).lock()
    # dbt makes millions of long-lived objects as it starts, and collecting among them again and again is slow.
    gc.set_threshold(100_000)
    work = out / "work"
    with head_start(Run.start(variables["study"], variables["data"], str(work / "warehouse.duckdb"))):
        outcome = _invoke_dbt(selection, {name: value for name, value in variables.items() if value}, out, say)
    results = {result.node.name: result for result in (outcome.result.results if outcome.result else [])}
    failed = {name: result for name, result in results.items() if result.status in ("error", "fail")}
    # Whatever else fails on bad inputs follows from them.
    problems = [_describe(result) for result in ([failed[_GATE]] if _GATE in failed else failed.values())]
    if outcome.exception:
        problems.append(str(outcome.exception).strip())
    if problems or last_node not in results or results[last_node].status not in ("success", "pass"):
        closing = f"Nothing new is in {out / 'current'}. The full log is {work / 'logs' / 'dbt.log'}."
        raise InputError("\n".join([*dict.fromkeys(problems), closing]))


def _invoke_dbt(selection: Sequence[str], variables: dict[str, Any], out: Path, say: Say) -> Any:
    from dbt.cli.main import dbtRunner

    def report(event: Any) -> None:
        if event.info.name == "LogModelResult" and event.data.status != "error":
            say(f"  {event.data.node_info.node_name} ({event.data.execution_time:.1f} s)")
        elif event.info.name == "Note" and event.info.msg.startswith(PROGRESS_MARK):
            say(f"  {event.info.msg}")

    return dbtRunner(callbacks=[report]).invoke(
        [
            *("build", *selection, "--vars", json.dumps(variables | {"out": str(out)})),
            *("--project-dir", str(PROJECT_DIR), "--profiles-dir", str(PROJECT_DIR)),
            *("--target-path", str(out / "work/target"), "--log-path", str(out / "work/logs")),
            *("--log-level", "none", "--log-level-file", "info", "--no-use-colors-file"),
        ]
    )


def _describe(result: Any) -> str:
    message = str(result.message)
    for mark in _MARKS:
        if mark in message:
            return "\n".join(line.strip() for line in message.partition(mark)[2].strip().splitlines())
    if "No space left on device" in message:
        return "The disk is full. Free some space, and build again."
    if result.status == "fail":
        return f"The test {result.node.name} failed: {message}"
    return message
