"""Regional effects, benchmarks and the variance between clusters."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit
from scipy.stats import norm

from prevalence.errors import InputError
from prevalence.stats.area_effects import cluster_variance, fay_herriot, predictive_variance
from prevalence.study.study import Generate
from prevalence.synthetic import write_inputs
from prevalence.warehouse.estimates import bootstrap_areas
from small_samples import sample_from
from support import write_study
from village import village
from warehouse import Warehouse

ONLY_HYPERTENSION = dict.fromkeys(["hypertension_undiagnosed", "depression", "diabetes"])


def test_fay_herriot_with_equal_variances_is_james_and_steins_form():
    fit = fay_herriot(np.array([0.3, -0.1, 0.2, -0.4]), np.full(4, 0.025))
    assert fit.variance == pytest.approx(0.075 - 0.025, abs=1e-14)
    assert fit.weights == pytest.approx([2 / 3] * 4)
    assert fit.squared_errors == pytest.approx([0.025 * 2 / 3 + 2 * 0.025**2 / 0.075 * 2 / 4] * 4)


def test_differences_within_their_errors_move_nothing():
    assert fay_herriot(np.array([0.01, -0.02, 0.0]), np.full(3, 0.01)).weights.tolist() == [0, 0, 0]


@pytest.mark.parametrize("variance", [0, 0.09])
def test_the_cluster_variance_is_the_simulations(variance):
    random, psus = np.random.default_rng(1), np.repeat(np.arange(4000), 50)
    kind = random.integers(2, size=psus.size)
    outcome = random.random(psus.size) < expit(kind - 1.5 + np.sqrt(variance) * random.normal(size=4000)[psus])
    risks = pd.Series(outcome).groupby(kind).transform("mean").to_numpy()
    estimate, error = cluster_variance(sample_from(outcome, psus, a=kind), risks)

    assert 0.001 < error < 0.006
    assert estimate == pytest.approx(variance, abs=2.5 * error)


def test_a_variance_that_cannot_be_told_from_zero_is_not_zero():
    # By brute force: spreads from the prior, kept by their likelihood, and an effect drawn with each.
    random = np.random.default_rng(1)
    spreads = random.lognormal(np.log(0.25), 0.5, 4_000_000)
    effects = random.normal(0, spreads[random.random(spreads.size) < np.exp(-((spreads**2 / 0.05) ** 2) / 2)])
    assert np.mean(np.abs(effects) < 1.96 * np.sqrt(predictive_variance(0, 0.05))) == pytest.approx(0.95, abs=1e-3)
    assert predictive_variance(0.5, 0.001) == pytest.approx(0.5, abs=1e-4)


@pytest.fixture(scope="module")
def uneven(tmp_path_factory):
    folder = tmp_path_factory.mktemp("uneven")
    write_inputs(Generate(practices=60, area_effect_sd=0.5), folder)
    return folder


def study(folder, data, benchmark=None, **settings):
    conditions = ONLY_HYPERTENSION | {"hypertension_diagnosed": {"benchmark": benchmark}}
    quick = {"extends": "england-hse", "imputation": {"copies": 0}, "bootstrap": {"replicates": 200}}
    return Warehouse(write_study(folder, quick | {"conditions": conditions} | settings), data)


@pytest.fixture(scope="module")
def improved(uneven, tmp_path_factory):
    return study(tmp_path_factory.mktemp("improved"), uneven, estimation={"area_effects": True, "joint": "raked"})


def test_regions_get_the_estimates_of_a_separate_fay_herriot(improved):
    direct = improved.query("from direct_estimates where breakdown = 'region'")
    rows = improved.query("from area_effects")
    published = improved.query("from prevalence_estimates where area_level = 'region'")
    rates, synthetic = direct["prevalence"].to_numpy(), logit(rows["synthetic_prevalence"].to_numpy())
    errors = direct["standard_error"].to_numpy() / (rates * (1 - rates))
    grid = np.linspace(0, 0.5, 500_001)
    variance = grid[norm.logpdf(logit(rates), synthetic, np.sqrt(grid[:, None] + errors**2)).sum(axis=1).argmax()]
    expected = expit((logit(rates) / errors**2 + synthetic / variance) / (1 / errors**2 + 1 / variance))

    assert variance > 0.005
    assert published["prevalence"].tolist() == pytest.approx(expected, abs=1e-6)
    assert rows["prevalence"].tolist() == pytest.approx(published["prevalence"].tolist(), abs=1e-12)
    assert set(published["method"]) == {"raked, area effects"}
    assert improved.failing_tests() == []


def test_the_bootstrap_follows_the_moved_estimates(improved):
    rows = improved.query("from prevalence_estimates")
    assert (rows["prevalence"] - rows["unadjusted_prevalence"]).abs().max() > 0.02
    assert ((rows["bootstrap_lower_95"] + rows["bootstrap_upper_95"]) / 2 - rows["prevalence"]).abs().max() < 0.003
    assert not rows["do_intervals_disagree"].any()


@pytest.mark.parametrize("areas", [1, 7])
def test_the_bootstrap_is_the_same_when_few_areas_are_read_at_a_time(improved, monkeypatch, areas):
    at_once = improved.query("from bootstrap_estimates order by area_level, area_code")
    monkeypatch.setattr(bootstrap_areas, "_SHARES_AT_ONCE", areas * len(improved.query("from risk_cells")))
    improved.forget("bootstrap_estimates")
    in_runs = improved.query("from bootstrap_estimates order by area_level, area_code")
    assert (at_once["area_level"] == "practice").sum() > 7 * 7
    pd.testing.assert_frame_equal(in_runs, at_once, rtol=0, atol=1e-12)


def test_limits_close_in_as_areas_grow(improved):
    rows = improved.query("from prevalence_estimates")
    widths = rows.eval("standard_error ** 2 - model_standard_error ** 2")
    added = widths.groupby(rows["area_level"]).mean()
    assert added["practice"] > added["pcn"] > added["sub_icb"] > added["country"] == 0


@pytest.mark.parametrize("joint", ["independent", "raked"])
def test_with_no_growth_a_forecast_is_the_estimate(uneven, tmp_path, joint):
    rows = pd.read_csv(uneven / "snpp_principal.csv")
    rows["population"] = rows.groupby(["area_code", "sex", "age_group"])["population"].transform("first")
    rows.to_csv(tmp_path / "snpp_flat.csv", index=False)
    warehouse = study(tmp_path, f"{tmp_path}:{uneven}", estimation={"joint": joint, "area_effects": True})

    columns = "area_key, population, cases, prevalence, standard_error, lower_95, upper_95, method"
    forecasts = warehouse.query(f"select {columns} from prevalence_forecasts where year = 2040")
    pd.testing.assert_frame_equal(forecasts, warehouse.query(f"select {columns} from prevalence_estimates"), rtol=1e-12)


def test_apportioned_regions_add_up_to_their_benchmarks(uneven, tmp_path):
    totals = {f"E1200000{number}": 8000.0 + 500 * number for number in range(1, 9)}
    rows = study(tmp_path, uneven, {"level": "region", "cases": totals}).query(
        """select membership.area_code, sum(fraction * cases) as cases, count(*) filter (where fraction < 1) as shared
        from prevalence_estimates join area_membership as membership on prevalence_estimates.area_code = base_area_code
        where membership.area_level = 'region' group by all order by all"""
    )
    assert rows["shared"].min() > 0
    assert rows["cases"][:8].tolist() == pytest.approx(list(totals.values()), rel=1e-12)


def test_a_benchmark_is_one_shift_of_the_log_odds(tmp_path):
    warehouse = village(tmp_path, conditions__cough__benchmark={"prevalence": {"ALL": 0.4}})
    strata = warehouse.query("from prevalence_by_age_sex where area_level = 'practice'")
    assert strata["cases"].sum() == pytest.approx(0.4 * 450, abs=1e-9)
    assert np.ptp(logit(strata["prevalence"]) - logit(strata["unadjusted_prevalence"])) < 1e-12
    assert set(warehouse.query("from prevalence_estimates")["method"]) == {"independent, benchmarked"}
    assert warehouse.failing_tests() == []


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"conditions__cough__benchmark": {"cases": {"ALL": 451}}}, "above its area's population"),
        ({"conditions__cough__benchmark": {"cases": {"AL": 9}}}, 'no country "AL" has an estimate. Did you mean "ALL"'),
        ({"estimation": {"joint": "raked"}}, "no condition is fitted on a survey"),
        ({"estimation": {"area_effects": True}}, "set survey.region"),
    ],
    ids=["too many", "unknown area", "raking", "area effects"],
)
def test_faults_are_named(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        village(tmp_path, **changes).ref("prevalence_estimates")
