"""A build's many models, told as a few stages."""

import threading
import time
from typing import Any

from prevalence.build.progress import PROGRESS_MARK, Say
from prevalence.project import PROJECT_DIR

_FITTING = "Preparing the risk models"
# Each stage's folders under models/. A team's own folders are not waited for.
_STAGES = {
    "Reading the inputs": ["inputs"],
    "Checking them and describing the areas": ["staging", "geography", "population", "quality"],
    _FITTING: ["risk"],
    "Estimating": ["estimates", "validation", "burden"],
    "Making the tables": ["comparison", "limits", "checks", "marts"],
    "Testing and publishing": ["publish"],
}


def relay(say: Say, event: Any) -> None:
    """Passes on what the project's macros log."""
    if event.info.name == "JinjaLogInfo":
        say(event.info.msg)


class Stages:
    """Listens to dbt. Its models overlap, so the stage that is named is the earliest with work left."""

    def __init__(self, say: Say, verbose: bool, keep_fits: bool = False) -> None:
        self._say, self._verbose, self._started = say, verbose, time.monotonic()
        stage_of = {folder: stage for stage, folders in _STAGES.items() for folder in folders}
        self._waiting: dict[str, set[str]] = {stage: set() for stage in _STAGES}
        for path in PROJECT_DIR.glob("models/*/**/*"):
            if path.suffix in (".sql", ".py") and (stage := stage_of.get(path.relative_to(PROJECT_DIR).parts[1])):
                self._waiting[stage].add(path.stem)
        if keep_fits:
            self._waiting[_FITTING].clear()
        self._lock = threading.Lock()
        self._announce()

    def __call__(self, event: Any) -> None:
        if event.info.name == "LogModelResult" and event.data.status != "error":
            with self._lock:
                self._finish(event.data.node_info.node_name, event.data.execution_time, event.data.status == "KEPT")
        elif event.info.name == "Note" and event.info.msg.startswith(PROGRESS_MARK):
            self._say(f"      {event.info.msg}")
        else:
            relay(self._say, event)

    def _finish(self, model: str, seconds: float, is_kept: bool) -> None:
        if self._verbose:
            self._say(f"      {model} ({'kept' if is_kept else f'{seconds:.1f} s'})")
        for models in self._waiting.values():
            models.discard(model)
        while len(self._waiting) > 1 and not self._waiting[stage := next(iter(self._waiting))]:
            del self._waiting[stage]
            self._announce()

    def _announce(self) -> None:
        number = len(_STAGES) - len(self._waiting) + 1
        elapsed = f" (at {time.monotonic() - self._started:.0f} s)" if number > 1 else ""
        self._say(f"[{number}/{len(_STAGES)}] {next(iter(self._waiting))}{elapsed}")
