"""`dbt build` for a study, from any directory, writing only under the output folder."""

import gc
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from prevalence.errors import InputError
from prevalence.progress import PROGRESS_MARK
from prevalence.project import PROJECT_DIR

_MARKS = ("prevalence.errors.InputError: ", "Invalid Input Error: ")


def build(study: Path, data: Path | None, out: Path, limits: dict[str, Any], say: Callable[[str], None]) -> None:
    """Return only if a release was published."""
    # dbt makes millions of long-lived objects as it starts, and collecting among them again and again is slow.
    gc.set_threshold(100_000)
    from dbt.cli.main import dbtRunner

    variables = {"study": str(study), "data": str(data or ""), "out": str(out)}
    variables |= {name: value for name, value in limits.items() if value}
    work = out / "work"
    try:
        work.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{out} cannot be written ({error.strerror}). Choose another --out.") from None

    def report(event: Any) -> None:
        if event.info.name == "LogModelResult" and event.data.status != "error":
            say(f"  {event.data.node_info.node_name} ({event.data.execution_time:.1f} s)")
        elif event.info.name == "Note" and event.info.msg.startswith(PROGRESS_MARK):
            say(f"  {event.info.msg}")

    outcome = dbtRunner(callbacks=[report]).invoke(
        [
            *("build", "--vars", json.dumps(variables), "--log-level", "none", "--no-use-colors-file"),
            *("--project-dir", str(PROJECT_DIR), "--profiles-dir", str(PROJECT_DIR)),
            *("--target-path", str(work / "target"), "--log-path", str(work / "logs")),
        ]
    )
    results = outcome.result.results if outcome.result else []
    problems = [_describe(result) for result in results if result.status in ("error", "fail")]
    if outcome.exception:
        problems.append(str(outcome.exception).strip())
    if problems or not any(result.node.name == "publish" and result.status == "success" for result in results):
        closing = f"Nothing was published. The full log is {work / 'logs' / 'dbt.log'}."
        raise InputError("\n".join([*dict.fromkeys(problems), closing]))


def _describe(result: Any) -> str:
    message = str(result.message)
    for mark in _MARKS:
        if mark in message:
            return "\n".join(line.strip() for line in message.partition(mark)[2].strip().splitlines())
    if result.status == "fail":
        return f"The test {result.node.name} failed: {message}"
    return message
