"""Reading, checking and storing 250,000 areas' inputs: this checkout in turns with an earlier revision.

python benchmarks/reading.py [REVISION] [ROUNDS]
"""

import io
import json
import os
import shutil
import statistics
import subprocess
import sys
import tarfile
from datetime import datetime
from pathlib import Path

from measure import HERE, OUT, Cost, measure
from scale import BUILDS, inputs_of

BUILD = BUILDS["block_groups"]
KINDS = "checks population registrations hierarchy lookups registers projections deaths proxies amounts scores survey"


def checkout(revision: str) -> Path:
    archive = subprocess.run(["git", "archive", revision], cwd=HERE.parent, capture_output=True, check=True).stdout
    shutil.rmtree(folder := OUT / "earlier", ignore_errors=True)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def read_with(project: Path, data: Path) -> Cost:
    """From the start of the first node to the end of the last, so without dbt's own start."""
    shutil.rmtree(out := OUT / "reading", ignore_errors=True)
    study = project / Path(BUILD.study).relative_to(HERE.parent)
    variables = {"study": str(study), "data": str(data), "out": str(out), "memory_limit": BUILD.memory_limit}
    os.environ["PYTHONPATH"] = str(project / "python")
    whole = measure(
        *(Path(sys.executable).with_name("dbt"), "build", "--quiet", "--vars", json.dumps(variables)),
        *("--project-dir", project, "--profiles-dir", project, "--target-path", out / "target", "--log-path", out),
        *("--indirect-selection", "empty", "--select", *(f"+input_{kind}" for kind in KINDS.split())),
    )
    steps = [
        step for node in json.loads((out / "target/run_results.json").read_text())["results"] for step in node["timing"]
    ]
    moments = [datetime.fromisoformat(step[end]) for step in steps for end in ("started_at", "completed_at")]
    return Cost((max(moments) - min(moments)).total_seconds(), whole.gigabytes)


def main(revision: str = "fb9d9d3", rounds: str = "3") -> None:
    print("SYNTHETIC data. Generating it is not timed.")
    data, earlier, ratios = inputs_of(BUILD), checkout(revision), []
    for _ in range(int(rounds)):
        theirs, ours = read_with(earlier, data), read_with(HERE.parent, data)
        ratios.append(ours.seconds / theirs.seconds)
        costs = [f"{cost.seconds:.0f} s, {cost.gigabytes:.1f} GB" for cost in (ours, theirs)]
        print(f"now: {costs[0]}; {revision}: {costs[1]}; ratio of times {ratios[-1]:.2f}", flush=True)
    print(f"Median ratio: {statistics.median(ratios):.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
