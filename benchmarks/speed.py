"""The product's four heavy stages beside their peers, on one synthetic model at the technical documents' size.

python benchmarks/speed.py

Each contestant has a process of its own, and times its own work, without imports or loading its inputs.
"""

import json
import shutil
import sys
from statistics import median
from typing import NamedTuple

import numpy as np
from measure import HERE, OUT, ROUNDS, measure, prevalence, spread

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


def summary(name: str, results: list[Result]) -> str:
    seconds, gigabytes = median(one.seconds for one in results), max(one.gigabytes for one in results)
    return f"  {name:20}{seconds:7.2f} s {gigabytes:5.2f} GB"


def ratios(slow: list[Result], fast: list[Result]) -> list[float]:
    return [one.seconds / other.seconds for one, other in zip(slow, fast, strict=True)]


def race(stage: Stage) -> bool:
    """Whether the answers agree."""
    rounds = [[run(stage.ours, "product.py"), *map(run, stage.peers)] for _ in range(ROUNDS)]
    ours, *peers = map(list, zip(*rounds, strict=True))
    differences = [max(map(largest_difference, ours, peer)) for peer in peers]
    print(f"\n{stage.title}\n{summary('prevalence', ours)}")
    for name, peer, difference in zip(stage.peers, peers, differences, strict=True):
        scaled = f", timed on {peer[0].part:.0%} of the work" if peer[0].part < 1 else ""
        print(f"{summary(name, peer)}  {spread(ratios(peer, ours))}, differs by {difference:.0e}{scaled}")
    is_met = all(median(ratios(peer, ours)) >= stage.target for peer in peers)
    print(f"  The target of {stage.target}x is {'met' if is_met else 'MISSED'}.", flush=True)
    return all(difference < stage.tolerance for difference in differences)


def main() -> None:
    if not shutil.which("Rscript"):
        sys.exit("R is needed, with its survey package and OpenBLAS. docs/speed.md says how to install them.")
    print("SYNTHETIC data. Building the two studies first.", flush=True)
    prevalence("build", HERE / "studies/one_condition.yml", "--out", WORK)
    prevalence("build", HERE / "studies/twelve_factors.yml", "--data", WORK / "work/generated", "--out", TWELVE)
    measure(sys.executable, HERE / "work.py", WORK)
    disagreeing = [stage.title for stage in STAGES if not race(stage)]
    turns = [run("estimates", "product.py", work) for work in [WORK, TWELVE] * ROUNDS]
    growth = spread(ratios(turns[1::2], turns[::2]))
    print(f"\nEstimates with 110 million cells take {growth} as long. The target is at most 3x.")
    if disagreeing:
        sys.exit(f"The answers DISAGREE: {', '.join(disagreeing)}")


if __name__ == "__main__":
    main()
