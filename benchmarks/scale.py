"""Whole builds on synthetic data: their time and peak memory, and how those grow.

python benchmarks/scale.py [BUILD ...]
"""

import json
import shutil
import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from measure import HERE, OUT, prevalence


class Build(NamedTuple):
    study: Path | str = HERE / "studies/standard.yml"
    practices: int = 7_500
    respondents: int = 9_883
    memory_limit: str = "1GB"


BUILDS = {
    # With next to no data and nothing to fit, what is left is dbt's own work and the imports.
    "overhead": Build("england", practices=10),
    "standard": Build(),
    "little_memory": Build(memory_limit="500MB"),
    "more_respondents": Build(respondents=98_830),
    "more_areas": Build(practices=75_000, memory_limit="3GB"),
    "interacting": Build(HERE / "studies/interacting.yml"),
    "block_groups": Build(HERE / "studies/one_condition.yml", practices=250_000, memory_limit="6GB"),
}


def slowest(out: Path) -> str:
    """Two nodes run at once, so their times add up to more than the build's."""
    results = json.loads((out / "work/target/run_results.json").read_text())["results"]
    times = Counter({result["unique_id"].split(".")[2]: result["execution_time"] for result in results})
    return ", ".join(f"{name} {seconds:.0f} s" for name, seconds in times.most_common(8))


def inputs_of(build: Build) -> Path:
    data = OUT / f"inputs_{build.practices}_{build.respondents}"
    if not (data / "hse2014ai.tab").exists():
        prevalence("generate", data, "--practices", build.practices, "--respondents", build.respondents)
    return data


def main(names: list[str]) -> None:
    print("SYNTHETIC data. Generating it is not timed.")
    for name in names or list(BUILDS)[:-1]:
        build, out = BUILDS[name], OUT / name
        data = inputs_of(build)
        shutil.rmtree(out, ignore_errors=True)
        cost = prevalence("build", build.study, "--data", data, "--out", out, "--memory-limit", build.memory_limit)
        print(f"{name}: {cost.seconds:.0f} s, {cost.gigabytes:.1f} GB\n  {slowest(out)}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
