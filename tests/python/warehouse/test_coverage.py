"""How often published limits hold a known truth. benchmarks/accuracy.py runs the same at length."""

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.special import expit, stdtrit

import census
import known_gradient
import known_truth
from prevalence.project import PROJECT_DIR
from prevalence.stats.design import Design
from prevalence.stats.multilevel import Nesting, fit_multilevel
from prevalence.stats.sample import Sample
from support import SHARED, needs_shared

COUNTRIES = 12


@pytest.fixture(scope="module")
def held(tmp_path_factory):
    """A column for each pair of made-up countries."""
    truths = (known_truth, known_gradient)
    found = ([one.coverage(tmp_path_factory.mktemp("c"), seed) for one in truths] for seed in range(COUNTRIES))
    return pd.concat(map(pd.concat, found), axis=1)


def test_every_published_pair_of_limits_is_simulated(held):
    marts = (yaml.safe_load(path.read_text())["models"][0] for path in PROJECT_DIR.glob("models/marts/*/*.yml"))
    pairs = {(mart["name"], one["name"]) for mart in marts for one in mart["columns"] if "lower_" in one["name"]}
    assert pairs == set(held.dropna(how="all").index.droplevel("kind"))


def test_each_pair_holds_about_as_often_as_it_says(held):
    """Within three Monte Carlo errors, which are large where a country has few rows, or rows that err together."""
    stated = np.array([0.998 if column.endswith("998") else 0.95 for column in held.index.get_level_values("column")])
    shortfalls = stated - held.mean(axis=1) - 3 * held.sem(axis=1)
    assert shortfalls[shortfalls > 0.005].to_dict() == {}
    for_towns = held.loc[["prevalence_estimates", "prevalence_forecasts"]].query(
        "column == 'lower_95' and kind in ('town', '')"
    )
    assert for_towns.mean(axis=1).between(0.92, 0.98).tolist() == [True, True]


def test_a_practices_change_and_slope_are_not_held_too_often(held):
    for table, column in [("what_if_estimates", "change_lower_95"), ("inequalities", "slope_lower_95")]:
        assert held.loc[table, column, "practice"].mean() < 0.985


def test_daly_rates_hold_with_one_year_of_deaths_and_with_three(held):
    assert held.loc["disease_burden", "daly_rate_lower_95", :].mean(axis=1).between(0.93, 0.97).tolist() == [True, True]


@needs_shared
def test_the_default_limits_hold_scotlands_sectors(tmp_path):
    surveys = (census.estimates_beside_truth(SHARED / "data/scotland-2011", tmp_path, seed) for seed in range(1, 6))
    rows = pd.concat(surveys, ignore_index=True)
    ranks = census.rank_scores(rows[rows["area_level"] == "sector"], ["condition"])
    assert ranks["ranks_hold"].min() >= 90
    assert ranks["likely_are_highest"].min() >= 70
    scores = rows.groupby(["condition", "areas"]).apply(census.scores)
    assert 90 <= scores.loc[("bad", "large sectors"), "holds"] <= 98
    assert scores.loc[("bad", "large sectors"), "model_holds"] < 60
    assert scores.loc["bad"].loc[["council", "board"], "holds"].min() >= 90
    assert scores.loc[("fair", "large sectors"), "holds"] >= 90
    assert scores.xs("small sectors", level="areas")["prediction_holds"].min() >= 90


def test_a_weighted_multilevel_fit_states_the_spread_of_a_contrast():
    """A tenth of the sample has five times the weight."""
    random, areas, found = np.random.default_rng(1), np.arange(30).repeat(200), []
    alone, nesting = pd.Series(range(len(areas))), Nesting(areas, None, np.zeros((30, 0)))
    for _ in range(300):
        group = (random.random(len(areas)) < 0.1).astype(int)
        ill = random.random(len(areas)) < expit(-1.5 + 0.5 * group + random.normal(0, 0.15, 30)[areas])
        design = Design.of(alone * 0, alone, pd.Series(1.0 + 4 * group), np.ones(len(areas), bool), "fail")
        sample = Sample(design, ill.astype(float), {"group": ["a", "b"]}, {"group": group[None]})
        fit = fit_multilevel(sample, [("group",)], nesting, np.array([-1.5, 0.5])).pooled
        found.append((fit.estimates[1], fit.standard_errors[1]))
    estimates, errors = np.transpose(found)
    assert errors.mean() == pytest.approx(estimates.std(), rel=0.1)
    assert 0.925 < np.mean(abs(estimates - 0.5) < stdtrit(29, 0.975) * errors) < 0.985
