"""Error, coverage and width against a known truth: Scotland's census, and synthetic countries.

python benchmarks/accuracy.py census FOLDER [--surveys N]
python benchmarks/accuracy.py synthetic [--countries N]
python benchmarks/accuracy.py pairs [--countries N]
python benchmarks/accuracy.py questions [--countries N]
"""

import argparse
import tempfile
from itertools import product
from multiprocessing import Pool
from pathlib import Path
from typing import Any

from simulation import Rows, Warehouse, report

# isort: split
import pandas as pd

import census
import known_gradient
import known_truth
from prevalence.study.load import check_study
from prevalence.study.study import Generate
from prevalence.synthetic import write_inputs
from prevalence.warehouse import Run

STUDY = "extends: england-hse\nimputation: {copies: 0}\nbootstrap: {replicates: 0}\nforecast: null\n"
# Each method's estimation settings, and whether it is benchmarked to the true national prevalence.
METHODS: dict[str, tuple[dict[str, Any], bool]] = {
    "the papers'": ({}, False),
    "raked": ({"joint": "raked"}, False),
    "area effects": ({"area_effects": True}, False),
    "benchmarked": ({}, True),
    "all three": ({"joint": "raked", "area_effects": True}, True),
}
TRUTHS = """
    create table truths as
    select condition, area_level, parents.area_code, weighted_avg(true_prevalence, fraction * population) as truth
    from read_csv(?) as practices
    inner join targets using (condition, area_code)
    inner join base_area_parents as parents on practices.area_code = parents.base_area_code
    group by all
"""
FIGURES = """
    select
        condition,
        area_level,
        100 * avg(abs(prevalence / truth - 1)) as "error %",
        100 * avg((truth between lower_95 and upper_95)::integer) as "limits hold %",
        100 * avg(upper_95 - lower_95) as "their width",
        100 * avg((truth between model_lower_95 and model_upper_95)::integer) as "the model's hold %",
        100 * avg(model_upper_95 - model_lower_95) as "and their width"
    from prevalence_estimates
    join truths using (condition, area_level, area_code)
    where area_level in ('practice', 'pcn', 'icb')
    group by all
    order by all
"""


def one_country(seed: int) -> list[Rows]:
    """The generator's defaults: factors that depend on one another, and area effects."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_inputs(Generate(seed=seed), folder)
        (folder / "study.yml").write_text(STUDY)
        warehouse = Warehouse(folder / "study.yml")
        warehouse.ref("prevalence_estimates")
        warehouse.connection.execute(TRUTHS, [str(folder / "true_prevalence.csv")])
        national = dict(
            warehouse.connection.sql("select condition, truth from truths where area_level = 'country'").fetchall()
        )
        run, by_method, by_condition, by_level = Run.of(warehouse.ref("study")), Rows(), Rows(), Rows()
        for method, (estimation, is_benchmarked) in METHODS.items():
            switch(warehouse, run, estimation, national if is_benchmarked else {})
            rows = warehouse.query(FIGURES)
            practices = rows[rows["area_level"] == "practice"]
            by_method.append({"group": method, **practices.mean(numeric_only=True)})
            if method == "the papers'":
                by_condition += [
                    {"group": key, **own.mean(numeric_only=True)} for key, own in practices.groupby("condition")
                ]
                by_level += [{"group": key, **own.mean(numeric_only=True)} for key, own in rows.groupby("area_level")]
        return [by_method, by_condition, by_level]


def switch(warehouse: Warehouse, run: Run, estimation: dict[str, Any], totals: dict[str, float]) -> None:
    """Change the method, and keep the fits."""
    settings = run.study.model_dump(exclude_none=True) | {"estimation": estimation}
    for condition, total in totals.items():
        settings["conditions"][condition]["benchmark"] = {"prevalence": {"E92000001": total}}
    changed = run.model_copy(update={"study": check_study(settings, Path("study.yml"))})
    warehouse.connection.execute("update study set run = ?", [changed.model_dump_json()])
    warehouse.forget("raked_risks")


def synthetic(options: argparse.Namespace) -> None:
    with Pool(2) as pool:
        results = pool.map(one_country, range(1, options.countries + 1), chunksize=1)
    titles = ["practices, by method", "practices, by condition, the papers' method", "by level, the papers' method"]
    for title, rows in zip(titles, zip(*results, strict=True), strict=True):
        print(f"\nSYNTHETIC: {title}; {options.countries} countries\n{report(rows)}")


def one_survey(data: Path, seed: int, survey: str) -> pd.DataFrame:
    with tempfile.TemporaryDirectory() as folder:
        return census.estimates_beside_truth(data, Path(folder), seed, survey).assign(survey=survey)


def on_the_census(options: argparse.Namespace) -> None:
    with Pool(2) as pool:
        rows = pool.starmap(one_survey, product([options.folder], range(1, options.surveys + 1), census.SURVEYS))
    scores = pd.concat(rows).groupby(["condition", "survey", "areas"]).apply(census.scores)
    print(f"Scotland's census of 2011, over {options.surveys} surveys. Errors and median widths are in points.")
    print(scores.round(1).to_string())
    print(census.rank_scores(pd.concat(rows), ["condition", "survey", "area_level"]).round(1).to_string())


def pairs_in(truth: str, seed: int) -> pd.Series:
    with tempfile.TemporaryDirectory() as folder:
        return {"pairs": known_truth, "questions": known_gradient}[truth].coverage(Path(folder), seed)


def every_pair(options: argparse.Namespace) -> None:
    with Pool(2) as pool:
        held = 100 * pd.concat(pool.starmap(pairs_in, product([options.truth], range(options.countries)), 1), axis=1)
    print(f"SYNTHETIC: published pairs of limits; {options.countries} countries")
    print(pd.DataFrame({"holds %": held.mean(axis=1), "Monte Carlo error": held.sem(axis=1)}).round(1).to_string())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    truths = parser.add_subparsers(required=True, dest="truth")
    real = truths.add_parser("census")
    real.add_argument("folder", type=Path)
    real.add_argument("--surveys", type=int, default=5)
    real.set_defaults(run=on_the_census)
    for name, run in [("synthetic", synthetic), ("pairs", every_pair), ("questions", every_pair)]:
        made_up = truths.add_parser(name)
        made_up.add_argument("--countries", type=int, default=100)
        made_up.set_defaults(run=run)
    options = parser.parse_args()
    options.run(options)


if __name__ == "__main__":
    main()
