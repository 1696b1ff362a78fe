"""Released names that programs may still call. A build uses none of them, since each node reads its own input."""

from collections.abc import Iterator
from contextlib import contextmanager

from prevalence.build.run import Run
from prevalence.gate.inspection import Inspection, inspect


@contextmanager
def head_start(run: Run) -> Iterator[None]:
    yield


def started_run() -> Run | None:
    return None


def inspection_of(run: Run) -> Inspection:
    return inspect(run.study, run.folder())
