"""Whole builds beside the floor, which is dbt building one Python model, and beside plain scripts.

python benchmarks/builds.py DATA [RACE ...]

DATA has the folders nhanes, england and us. Each time is of a later run into one folder, in turns with the floor.
"""

import shutil
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

import pandas as pd
from measure import HERE, OUT, ROUNDS, Cost, measure, prevalence, spread

DBT, FLOOR = Path(sys.executable).with_name("dbt"), OUT / "floor"
WHOLE = "--full-refresh"


class Race(NamedTuple):
    # Given the number of the round.
    run: Callable[[int], Cost]
    # In floors.
    target: float | None = None
    # Also run in each round, and compared.
    rival: tuple[str, Callable[[], Cost]] | None = None


def dbt(project: Path, out: Path, *arguments: object) -> Cost:
    folders = ["--project-dir", project, "--profiles-dir", project]
    own = ["--target-path", out / "target", "--log-path", out / "logs"]
    return measure(DBT, "build", "--quiet", *folders, *own, *arguments)


def floor() -> Cost:
    FLOOR.mkdir(parents=True, exist_ok=True)
    return dbt(HERE / "floor", FLOOR, "--vars", {"out": str(FLOOR)})


def command(verb: str, data: Path, study: str, *flags: str) -> Cost:
    return prevalence(verb, study, "--data", data / study, "--out", OUT / study, *flags)


def bare(data: Path, study: str) -> Cost:
    variables = {"study": study, "data": str(data / study), "out": str(OUT / f"{study}_bare")}
    return dbt(HERE.parent, OUT / f"{study}_bare", WHOLE, "--vars", variables)


def plain(data: Path, study: str) -> Cost:
    return measure(sys.executable, HERE / f"plain_{study}.py", data / study, OUT / f"{study}.csv")


def with_new_registers(data: Path, number: int) -> Cost:
    """Every count moves, and a different practice drops out."""
    folder = shutil.copytree(data / "england", OUT / "new_registers/england", dirs_exist_ok=True)
    [path] = folder.glob("PREVALENCE*")
    rows = pd.read_csv(path)
    rows = rows[rows["PRACTICE_CODE"] != rows["PRACTICE_CODE"].unique()[number]]
    path.unlink()
    rows.assign(REGISTER=(rows["REGISTER"] * (0.99 - number / 100)).round()).to_csv(path, index=False)
    return command("build", folder.parent, "england")


def races(data: Path) -> dict[str, Race]:
    def of(verb: str, study: str, *flags: str) -> Callable[[int], Cost]:
        return lambda _: command(verb, data, study, *flags)

    def beside(name: str, rival: Callable[[Path, str], Cost], study: str) -> tuple[str, Callable[[], Cost]]:
        return name, partial(rival, data, study)

    return {
        "nhanes": Race(of("build", "nhanes", WHOLE), 4, beside("bare dbt", bare, "nhanes")),
        "nhanes_unchanged": Race(of("build", "nhanes"), 4),
        "check": Race(of("check", "nhanes", WHOLE), 1.5),
        "check_unchanged": Race(of("check", "nhanes"), 1.5),
        "england": Race(of("build", "england", WHOLE), 7, beside("a plain script", plain, "england")),
        "england_unchanged": Race(of("build", "england"), 7),
        "england_new_registers": Race(partial(with_new_registers, data), 4),
        "us": Race(of("build", "us", WHOLE), None, beside("a plain script", plain, "us")),
    }


def times(slow: tuple[Cost, ...], fast: tuple[Cost, ...]) -> list[float]:
    return [one.seconds / other.seconds for one, other in zip(slow, fast, strict=True)]


def report(name: str, race: Race) -> None:
    others = [floor, *([race.rival[1]] if race.rival else [])]
    # The first round only fills the folders.
    _, *rounds = ([race.run(number), *(other() for other in others)] for number in range(ROUNDS + 1))
    ours, floors, *rivals = zip(*rounds, strict=True)
    seconds = [median(one.seconds for one in own) for own in (ours, floors, *rivals)]
    verdict = (
        race.target and f"; target {race.target}x, {'met' if median(times(ours, floors)) <= race.target else 'MISSED'}"
    )
    print(f"{name}: {seconds[0]:.1f} s, {max(one.gigabytes for one in ours):.1f} GB")
    print(f"  {spread(times(ours, floors))} the floor's {seconds[1]:.1f} s{verdict or ''}", flush=True)
    if race.rival:
        print(f"  {spread(times(ours, rivals[0]), 2)} the {seconds[2]:.1f} s of {race.rival[0]}", flush=True)
    if (HERE / f"plain_{name}.py").exists():
        print(f"  The script's estimates differ by {differences(name)}", flush=True)


def differences(study: str) -> str:
    theirs = pd.read_csv(OUT / f"{study}.csv", dtype={"area_code": str}).melt("area_code", var_name="condition")
    both = pd.read_parquet(OUT / study / "current/prevalence_estimates.parquet").merge(theirs)
    points = 100 * (both["prevalence"] - both["value"]).abs()
    return f"{points.mean():.4f} points on average and {points.max():.4f} at most, in {points.count():,} pairs."


def main(data: Path, names: list[str]) -> None:
    for name, race in races(data).items():
        if name in names or not names:
            report(name, race)


if __name__ == "__main__":
    if len(sys.argv) < 2 or not Path(sys.argv[1], "england").is_dir():
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])
