"""The time and peak memory of `us` beside `england`, built in turns.

python benchmarks/real_data.py ENGLAND_DATA US_DATA
"""

import shutil
import sys
from pathlib import Path

from measure import OUT, prevalence
from scale import slowest

ROUNDS = 2


def main(folders: dict[str, Path]) -> None:
    for _ in range(ROUNDS):
        seconds = {}
        for study, data in folders.items():
            shutil.rmtree(OUT / study, ignore_errors=True)
            seconds[study], gigabytes = prevalence("build", study, "--data", data, "--out", OUT / study)
            print(f"{study}: {seconds[study]:.0f} s, {gigabytes:.1f} GB\n  {slowest(OUT / study)}")
        print(f"us over england: {seconds['us'] / seconds['england']:.2f}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(dict(zip(("england", "us"), map(Path, sys.argv[1:]), strict=True)))
