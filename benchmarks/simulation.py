"""Draws many surveys from a synthetic country, to see whether the methods find what is known to be true.

python benchmarks/simulation.py [coverage] [imputation] [selection] [--surveys N]
"""

import argparse
import os
import sys
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from itertools import islice
from multiprocessing import Pool
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1] / "tests/python/helpers"))

import numpy as np
import pandas as pd
import yaml

from prevalence.stats.design import Design
from prevalence.stats.discrimination import predict
from prevalence.stats.imputation import MISSING, impute
from prevalence.stats.logistic import fit_logistic
from prevalence.stats.sample import Sample
from prevalence.stats.selection import stepwise
from prevalence.study.study import Generate
from prevalence.synthetic.census import lsoa_codes
from prevalence.synthetic.country import Country
from prevalence.synthetic.files import invent_country, write_inputs, write_survey
from prevalence.synthetic.people import LEVELS, TRUE_MODELS, true_risk
from prevalence.synthetic.survey import draw_adults
from warehouse import Warehouse

# The model is right for this country: no area effects, and no dependence within a neighbourhood.
PLAIN = Generate(practices=100, respondents=10_000, dependence=0, area_effect_sd=0)
# Here the factors depend on one another, which imputation can use and selection must see through.
DEPENDENT = Generate(practices=100, area_effect_sd=0)
HYPERTENSION = "hypertension_diagnosed"
INTERVALS = {
    "delta method": ("model_lower_95", "model_upper_95"),
    "bootstrap percentile": ("bootstrap_lower_95", "bootstrap_upper_95"),
    "bootstrap normal": ("bootstrap_normal_lower_95", "bootstrap_normal_upper_95"),
}
Rows = list[dict[str, object]]


@cache
def country(settings: Generate) -> Country:
    return invent_country(settings)


@cache
def pipeline() -> tuple[Warehouse, Path, tempfile.TemporaryDirectory[str]]:
    """The project's own models with their defaults, on areas whose BMI is known by LSOA and at every level."""
    temporary = tempfile.TemporaryDirectory()
    folder = Path(temporary.name)
    write_inputs(PLAIN, folder)
    shares = pd.DataFrame(country(PLAIN).level_shares("bmi"), columns=LEVELS["bmi"])
    shares.assign(lsoa=lsoa_codes(np.arange(len(shares)))).to_csv(folder / "bmi.csv", index=False)
    bmi_levels = {level: {"amount": None, "columns": level} for level in LEVELS["bmi"]}
    study = {
        "extends": "england-hse",
        "inputs": {"tables": {"bmi": {"file": "bmi.csv", "area": "lsoa"}}},
        "factors": {
            "bmi": {"local": {"table": "bmi"}, "levels": bmi_levels},
            "illness": {"local": {"table": "illness"}},
        },
        "conditions": dict.fromkeys(["hypertension_undiagnosed", "depression", "diabetes"]),
    }
    (folder / "study.yml").write_text(yaml.safe_dump(study))
    return Warehouse(folder / "study.yml"), folder, temporary


def coverage(seed: int) -> Rows:
    warehouse, folder, _ = pipeline()
    write_survey(country(PLAIN), PLAIN, np.random.default_rng(seed), folder)
    warehouse.forget("input_survey")
    rows = warehouse.query(
        f"select * from prevalence_estimates join '{folder}/true_prevalence.csv' using (condition, area_code)"
    )
    return [
        {
            "group": name,
            "covered %": 100 * rows["true_prevalence"].between(rows[lower], rows[upper]).mean(),
            "width, points": 100 * (rows[upper] - rows[lower]).mean(),
        }
        for name, (lower, upper) in INTERVALS.items()
    ]


def sample_of(people: pd.DataFrame, condition: str, analysed: np.ndarray | None = None) -> Sample:
    analysed = np.ones(len(people), dtype=bool) if analysed is None else analysed
    design = Design.of(people["stratum"], people["psu"], people["weight"], analysed, "fail")
    codes = {factor: people[factor].to_numpy()[None, analysed] for factor in LEVELS}
    return Sample(design, people[condition].to_numpy(float)[analysed], LEVELS, codes)


@cache
def population() -> tuple[Sample, float]:
    """A large draw that stands for the country, and its prevalence under the true model."""
    people = sample_of(draw_adults(country(DEPENDENT), 140_000, np.random.default_rng(0)), HYPERTENSION)
    levels = {factor: codes[0] for factor, codes in people.codes.items()}
    return people, float(np.average(true_risk(HYPERTENSION, levels, np.zeros(1)), weights=people.design.weights))


def imputation(seed: int) -> Rows:
    """BMI is missing for 45% of cases aged 55 and over, 25% of younger cases, and 5% of everyone else."""
    random = np.random.default_rng(seed)
    people = draw_adults(country(DEPENDENT), 7000, random)
    is_old = people["age_band"] >= LEVELS["age_band"].index("55_64")
    is_missing = random.random(len(people)) < np.where(people[HYPERTENSION], np.where(is_old, 0.45, 0.25), 0.05)

    whole = sample_of(people, HYPERTENSION)
    observed = {factor: codes[0] for factor, codes in whole.codes.items()}
    observed["bmi"] = np.where(is_missing, MISSING, observed["bmi"])
    sizes = {factor: len(levels) for factor, levels in LEVELS.items()}
    copies = islice(impute(observed, sizes, whole.outcome, whole.design.weights, 5, random), 20)
    samples = {
        "nothing missing": whole,
        "complete cases": sample_of(people, HYPERTENSION, ~is_missing),
        "20 imputations": replace(whole, codes={**whole.codes, "bmi": np.array([copy["bmi"] for copy in copies])}),
    }
    everyone, truth = population()
    effects = TRUE_MODELS[HYPERTENSION][1]
    rows: Rows = []
    for name, sample in samples.items():
        fit = fit_logistic(sample, [(factor,) for factor in effects])
        risks = predict(everyone, fit.terms, fit.pooled.estimates)
        prevalence = risks.values @ risks.totals(everyone.design.weights) / len(everyone.outcome)
        # Obese against normal: the contrast that the imputed values bear on most.
        contrast = fit.of_term(("bmi",)).contrasts(np.array([[-1.0, 0, 1, 0]]))
        error = contrast.estimates[0] - (effects["bmi"][3] - effects["bmi"][1])
        rows.append(
            {
                "group": name,
                "prevalence bias, points": 100 * (prevalence - truth),
                "log odds bias, 75+": fit.of_term(("age_band",)).estimates[-1] - effects["age_band"][-1],
                "log odds bias, obese": error,
                "obese covered %": 100 * (abs(error) < 1.96 * contrast.standard_errors[0]),
            }
        )
    return rows


def selection(seed: int) -> Rows:
    """Diabetes depends on five of the eight factors. The other three are noise, though tied to the five."""
    sample = sample_of(draw_adults(country(DEPENDENT), 10_000, np.random.default_rng(seed)), "diabetes")
    true = {(factor,) for factor in TRUE_MODELS["diabetes"][1]}
    candidates = [(factor,) for factor in LEVELS]
    rows: Rows = []
    for method in ("forward", "backward"):
        chosen = set(stepwise(sample, [], candidates, method, alpha=0.05))
        noise = 100 * len(chosen - true) / (len(candidates) - len(true))
        rows.append({"group": method, "all true terms %": 100 * (true <= chosen), "noise factors kept %": noise})
    return rows


def report(results: Iterable[Rows]) -> str:
    """Each figure's mean over the surveys, with its Monte Carlo standard error."""
    groups = (
        pd.DataFrame(row for rows in results for row in rows)
        .set_index("group")
        .astype(float)
        .groupby("group", sort=False)
    )
    return (groups.mean().map("{:.3f}".format) + groups.sem().map(" ({:.3f})".format)).to_string(index_names=False)


def main() -> None:
    experiments: dict[str, Callable[[int], Rows]] = {one.__name__: one for one in (coverage, imputation, selection)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiments", nargs="*", default=list(experiments))
    parser.add_argument("--surveys", type=int, default=400)
    options = parser.parse_args()
    with Pool(2) as pool:
        for name in options.experiments:
            results = pool.map(experiments[name], range(1, options.surveys + 1))
            print(f"\nSYNTHETIC: {name}, {options.surveys} surveys\n{report(results)}", flush=True)
        pool.close()
        pool.join()


if __name__ == "__main__":
    main()
