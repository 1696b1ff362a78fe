"""The product's four heavy stages beside their peers, on one synthetic model at the technical documents' size.

python benchmarks/speed.py

Each contestant has a process of its own, and times its own work, without imports or loading its inputs.
"""

import json
import shutil
import sys
from typing import NamedTuple

import numpy as np
from measure import HERE, OUT, measure, prevalence

WORK, TWELVE = OUT / "one_condition", OUT / "twelve_factors"


class Stage(NamedTuple):
    title: str
    ours: str
    peers: list[str]
    # The largest difference allowed between answers.
    tolerance: float
    target: float


STAGES = [
    Stage("Estimates in SQL", "estimates", ["cell_join"], 1e-9, 40),
    Stage("Estimates with intervals", "intervals", ["r_intervals"], 1e-9, 25),
    Stage("1,000 refits", "refits", ["svy_refits", "r_refits", "statsmodels_refits"], 1e-7, 4),
    Stage("Scoring 1,000 replicates", "scoring", ["dense_scoring"], 1e-7, 15),
]


class Result(NamedTuple):
    seconds: float
    # The part of the work that was run. The seconds are scaled up from it.
    part: float
    answers: dict[str, list[float]]
    gigabytes: float


def run(name: str, program: str = "peers.py", work: object = WORK) -> Result:
    command = ("Rscript", HERE / "peers.R") if name.startswith("r_") else (sys.executable, HERE / program)
    cost = measure(*command, name, work, OUT / "result.json")
    return Result(**json.loads((OUT / "result.json").read_text()), gigabytes=cost.gigabytes)


def largest_difference(ours: Result, peer: Result) -> float:
    return max(np.abs(np.subtract(ours.answers[key][: len(own)], own)).max() for key, own in peer.answers.items())


def race(stage: Stage) -> bool:
    """Whether the answers agree."""
    ours, differences, times = run(stage.ours, "product.py"), [], []
    print(f"\n{stage.title}\n  {'prevalence':20}{ours.seconds:7.2f} s {ours.gigabytes:5.2f} GB", flush=True)
    for name in stage.peers:
        peer = run(name)
        differences.append(largest_difference(ours, peer))
        times.append(peer.seconds)
        scaled = f", timed on {peer.part:.0%} of the work" if peer.part < 1 else ""
        figures = f"{peer.seconds:7.2f} s {peer.gigabytes:5.2f} GB {peer.seconds / ours.seconds:6.1f}x"
        print(f"  {name:20}{figures}  differs by {differences[-1]:.0e}{scaled}", flush=True)
    print(f"  The target of {stage.target}x is {'met' if min(times) >= stage.target * ours.seconds else 'MISSED'}.")
    return max(differences) < stage.tolerance


def main() -> None:
    if not shutil.which("Rscript"):
        sys.exit("R is needed, with its survey package and OpenBLAS. docs/speed.md says how to install them.")
    print("SYNTHETIC data. Building the two studies first.", flush=True)
    prevalence("build", HERE / "studies/one_condition.yml", "--out", WORK)
    prevalence("build", HERE / "studies/twelve_factors.yml", "--data", WORK / "work/generated", "--out", TWELVE)
    measure(sys.executable, HERE / "work.py", WORK)
    disagreeing = [stage.title for stage in STAGES if not race(stage)]
    standard, twelve = (run("estimates", "product.py", work).seconds for work in (WORK, TWELVE))
    print(f"\nEstimates with 110 million cells take {twelve / standard:.1f} times as long. The target is at most 3.")
    if disagreeing:
        sys.exit(f"The answers DISAGREE: {', '.join(disagreeing)}")


if __name__ == "__main__":
    main()
