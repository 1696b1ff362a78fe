"""Runs the gate in a process of its own while dbt starts up, since each keeps one core busy for several seconds.

It only saves time: a build that finds no head start, such as a bare `dbt build`, does the same work in its models.
"""

import gc
import pickle
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from prevalence.gate.inspection import Inspection, inspect
from prevalence.warehouse.run import Run

_under_way: list[tuple[Run, subprocess.Popen[bytes]]] = []


@contextmanager
def head_start(run: Run) -> Iterator[None]:
    pipes = subprocess.PIPE
    with subprocess.Popen(
        [sys.executable, "-P", "-m", __name__], stdin=pipes, stdout=pipes, stderr=subprocess.DEVNULL
    ) as worker:
        assert worker.stdin is not None
        worker.stdin.write(run.model_dump_json().encode())
        worker.stdin.close()
        _under_way.append((run, worker))
        try:
            yield
        finally:
            _under_way.clear()
            worker.kill()


def started_run() -> Run | None:
    return _under_way[0][0] if _under_way else None


def inspection_of(run: Run) -> Inspection:
    """If the other process failed, the work is done again here, where its error can be seen."""
    if _under_way and (output := _under_way[0][1].stdout):
        try:
            result: Inspection = pickle.load(output)
            return result
        except (EOFError, pickle.UnpicklingError):
            pass
    return inspect(run.study, run.folder())


if __name__ == "__main__":
    gc.set_threshold(100_000)
    given = Run.model_validate_json(sys.stdin.buffer.read())
    pickle.dump(inspect(given.study, given.folder()), sys.stdout.buffer)
