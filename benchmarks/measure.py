"""A program's wall time and peak memory. It needs Linux or macOS."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import numpy as np

HERE = Path(__file__).resolve().parent
OUT = HERE.parent / "out/benchmarks"
# A machine's speed drifts, so the contestants take turns, and a ratio is the median of the rounds.
ROUNDS = 3


class Cost(NamedTuple):
    seconds: float
    gigabytes: float


def measure(*command: object) -> Cost:
    started = time.perf_counter()
    process = subprocess.Popen([str(part) for part in command])
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"This failed: {' '.join(map(str, command))}")
    return Cost(time.perf_counter() - started, usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024))


def prevalence(*arguments: object) -> Cost:
    return measure(sys.executable, "-m", "prevalence", *arguments, "--quiet")


def spread(ratios: list[float], decimals: int = 1) -> str:
    return f"{median(ratios):.{decimals}f}x ({min(ratios):.{decimals}f} to {max(ratios):.{decimals}f})"


def write_result(path: str, seconds: float, part: float, answers: dict[str, Any]) -> None:
    """How a contestant reports back."""
    lists = {name: np.ravel(values).tolist() for name, values in answers.items()}
    Path(path).write_text(json.dumps({"seconds": seconds, "part": part, "answers": lists}))
