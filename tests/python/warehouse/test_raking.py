"""Raking, against plain iterative proportional fitting and on real respondents."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from prevalence.stats.design import Design
from prevalence.stats.logistic import fit_logistic
from prevalence.stats.patterns import Patterns
from prevalence.stats.raking import Margin, effective_sizes, rake
from prevalence.stats.sample import Sample
from r_sample import MAIN, TERMS, read
from support import SHARED, needs_shared, reference, write_study
from warehouse import Warehouse


def plain_raking(weights, cells, shares, sweeps=3000):
    weights = weights / weights.sum()
    for _ in range(sweeps):
        for cell, share in zip(cells, shares, strict=True):
            weights = weights * (share / np.maximum(np.bincount(cell, weights, len(share)), 1e-300))[cell]
    return weights


@pytest.mark.parametrize("sizes", [[3], [2, 4], [4, 2, 3, 5, 2]])
def test_the_weights_are_those_of_plain_raking(sizes):
    random = np.random.default_rng(1)
    start, cells = random.lognormal(size=400), [random.integers(size, size=400) for size in sizes]
    shares = [random.dirichlet(np.ones(size), 6).T for size in sizes]
    shares[0][:, 0] = np.eye(sizes[0])[1]

    raked = rake(start, [Margin(*one) for one in zip(cells, shares, strict=True)])
    for area in range(6):
        expected = plain_raking(start, cells, [own[:, area] for own in shares], sweeps=300)
        np.testing.assert_allclose(raked.weights[:, area], expected, rtol=0, atol=1e-7)
    assert raked.misses.max() < 1e-7


def test_margins_that_cannot_be_met_are_reported_and_spoil_no_other_area():
    alike = np.array([0, 0, 1])
    margins = [Margin(alike, np.array([[0.5, 0.9], [0.5, 0.1]])), Margin(alike, np.array([[0.5, 0.2], [0.5, 0.8]]))]
    raked = rake(np.ones(3), margins)
    assert raked.weights[:, 0].tolist() == pytest.approx([0.25, 0.25, 0.5])
    assert raked.misses[0] < 1e-7 < 0.3 < raked.misses[1]


def test_the_effective_size_counts_respondents_and_not_patterns():
    """Respondents of weight 1, 3 and 2, the first two alike, end with 1/8, 3/8 and 1/2."""
    sizes = effective_sizes(np.array([[0.5], [0.5]]), start=np.array([4.0, 2.0]), squares=np.array([10.0, 4.0]))
    assert sizes.item() == pytest.approx(64 / 26)


def errors_in_psus(outcome):
    """Mean relative errors of the independent and the raked method, with each PSU's mean risk as the truth."""
    people = read("analysis.csv").dropna(subset=[outcome, *MAIN])
    levels = {factor: reference("meta.json")["levels"][factor] for factor in MAIN}
    codes = {factor: pd.Index(names).get_indexer(people[factor])[None] for factor, names in levels.items()}
    design = Design.of(people["stratum"], people["psu"], people["weight"], np.ones(len(people), bool), "fail")
    sample = Sample(design, people[outcome].to_numpy(float), levels, codes)
    estimates = fit_logistic(sample, TERMS["main"]).pooled.estimates
    patterns = Patterns.of(sample, TERMS["main"])
    risks = expit(patterns.matrix @ estimates)[patterns.of_row[0]]
    effects = np.split(estimates[1:], np.cumsum([len(names) - 1 for names in levels.values()])[:-1])
    sex, age, *others = ([0, *own] for own in effects)
    effects = [np.add.outer(sex, age).ravel(), *others]
    cells = [sample.cells(MAIN[:2])[0], *(codes[factor][0] for factor in MAIN[2:])]

    errors = []
    for psu in range(30):
        inside = design.psu_of_row == psu
        weights = design.weights[inside] / design.weights[inside].sum()
        shares = [np.bincount(cell[inside], weights, len(own)) for cell, own in zip(cells, effects, strict=True)]
        independent = np.sum(np.prod(np.meshgrid(*shares), axis=0) * expit(estimates[0] + sum(np.meshgrid(*effects))))
        margins = [Margin(cell[~inside], own[:, None]) for cell, own in zip(cells, shares, strict=True)]
        raked = rake(design.weights[~inside], margins)
        assert raked.misses.item() < 1e-7
        errors.append(np.array([independent, risks[~inside] @ raked.weights[:, 0]]) / (weights @ risks[inside]) - 1)
    return np.abs(errors).mean(axis=0)


@needs_shared
@pytest.mark.parametrize("outcome", ["htn_diagnosed", "diabetes_diagnosed", "chd", "depression"])
def test_raking_cuts_the_error_in_real_places(outcome):
    independent, raked = errors_in_psus(outcome)
    assert raked <= 0.7 * independent


@pytest.fixture(scope="module")
def unusual(tmp_path_factory):
    """NHANES's own areas, with some that are unlike its sample."""
    folder = tmp_path_factory.mktemp("raking")
    shares = pd.read_csv(SHARED / "data/nhanes/area_shares.csv")
    usual = shares[shares["area"] == shares["area"][0]]

    def mostly(area, share, **levels):
        changed = usual["variable"].isin(levels)
        chosen = usual["level"] == usual["variable"].map(levels)
        return usual.assign(area=area, proportion=usual["proportion"] * (1 - share * changed) + share * chosen)

    areas = [
        mostly("students", 0.95, age_band="20_34", education="some_college"),
        mostly("asian", 0.9, ethnicity="asian"),
        mostly("few", 0.57, ethnicity="other", age_band="75_plus"),
        mostly("nobody", 1, ethnicity="asian", age_band="75_plus", bmi_class="severely_obese"),
    ]
    shares = pd.concat([shares, *areas])
    shares.to_csv(folder / "area_shares.csv", index=False)
    conditions = dict.fromkeys(["hypertension_undiagnosed", "diabetes", "chd", "depression"])
    settings = {"extends": "nhanes", "estimation": {"joint": "raked", "fewest_effective": 50}, "conditions": conditions}
    return Warehouse(write_study(folder, settings), f"{folder}:{SHARED / 'data/nhanes'}"), shares


@needs_shared
@pytest.mark.parametrize("area", ["students", "asian", "zeros"])
def test_the_published_estimate_and_error_are_those_of_plain_raking(unusual, area):
    warehouse, shares = unusual
    people, fit = read("analysis.csv").query("complete == 1"), reference("a_svyglm.json")["masked/all/main"]
    own = {
        factor: rows.set_index("level")["proportion"]
        for factor, rows in shares[shares["area"] == area].groupby("variable")
    }
    sex, age, *cells = (own[factor].index.get_indexer(people[factor]) for factor in MAIN)
    margins = [np.outer(own["sex"], own["age_band"]).ravel(), *(own[factor].to_numpy() for factor in MAIN[2:])]
    weights = plain_raking(people["weight"].to_numpy(), [6 * sex + age, *cells], [x / x.sum() for x in margins])
    matrix = pd.get_dummies(people[MAIN], prefix_sep="").assign(**{"(Intercept)": 1})[fit["names"]].to_numpy(float)
    risks = expit(matrix @ fit["coef"])
    gradient = (weights * risks * (1 - risks)) @ matrix

    row = warehouse.query(f"from prevalence_estimates where area_code = '{area}'").iloc[0]
    diagnostics = warehouse.query(f"from raking_diagnostics where area_code = '{area}'").iloc[0]
    assert (row["method"], row["is_raking_fallback"], diagnostics["is_converged"]) == ("raked", False, True)
    assert row["prevalence"] == pytest.approx(weights @ risks, abs=1e-6)
    assert row["model_standard_error"] == pytest.approx(np.sqrt(gradient @ fit["cov"] @ gradient), abs=1e-6)
    assert diagnostics["effective_sample_size"] == pytest.approx(1 / np.sum(weights**2), rel=1e-4)


@needs_shared
def test_areas_too_unlike_the_sample_fall_back_and_say_so(unusual):
    warehouse, _ = unusual
    rows = warehouse.query("from prevalence_estimates join raking_diagnostics using (area_code) where not is_raked")

    assert rows.set_index("area_code")["is_converged"].to_dict() == {"few": True, "nobody": False}
    assert rows["is_raking_fallback"].all()
    assert set(rows["method"]) == {"independent"}
    assert rows["prevalence"].tolist() == rows["unadjusted_prevalence"].tolist()
    assert warehouse.query("from data_quality where check_name = 'raking_holds'")["affected"].item() == 2
    assert warehouse.failing_tests() == []
