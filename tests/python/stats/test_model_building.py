import numpy as np
import pytest
from scipy.special import expit
from scipy.stats import f as f_distribution

from prevalence.stats.discrimination import calibration, crossing_point, predict, roc_areas, roc_points
from prevalence.stats.inflation import variance_inflation
from prevalence.stats.logistic import fit_logistic
from prevalence.stats.pooling import Pooled
from prevalence.stats.selection import stepwise
from prevalence.stats.wald import wald_test
from small_samples import sample_from, sample_of_cells

A, B, C = ("a",), ("b",), ("c",)


def simulate(log_odds, seed=0, n=4000, **design):
    random = np.random.default_rng(seed)
    a, b, c = random.integers(2, size=(3, n))
    return sample_from(random.random(n) < expit(log_odds(a, b, c)), a=a, b=b, c=c, **design)


def test_the_adjusted_test_is_korn_and_graubards():
    # W = 1 + 4 + 9 on 3 coefficients and 10 design df: (10 - 3 + 1) W / (10 x 3) on F(3, 8).
    result = wald_test(Pooled.of(np.array([[1.0, 2, 3]]), np.eye(3)[None], 10))
    assert result.adjusted_p_value == pytest.approx(f_distribution.sf(8 * 14 / 30, 3, 8))


@pytest.mark.parametrize("method", ["forward", "backward"])
def test_selection_keeps_what_is_forced_and_finds_an_interaction_after_its_parts(method):
    steps = []
    sample = simulate(lambda a, b, c: -1 + a + b - 1.2 * a * b)
    chosen = stepwise(sample, [C], [("a", "b"), A, B, ("a", "c")], method, 0.01, steps.append)
    assert chosen == [C, ("a", "b"), A, B]
    assert not [trial for step in steps for trial in step.trials if trial.term == C]
    added = [step.chosen for step in steps if step.direction == "add" and step.chosen]
    assert added[-1:] == ([("a", "b")] if method == "forward" else [])


def test_forward_selection_drops_a_proxy_once_its_sources_are_in():
    random = np.random.default_rng(1)
    a, b = random.integers(2, size=(2, 6000))
    proxy = np.where(random.random(6000) < 0.9, a + b, random.integers(3, size=6000))
    steps = []
    sample = sample_from(random.random(6000) < expit(a + b - 1), a=a, b=b, c=proxy)
    assert stepwise(sample, [], [A, B, C], "forward", 0.01, steps.append) == [A, B]
    assert [(step.direction, step.chosen) for step in steps if step.chosen == C] == [("add", C), ("remove", C)]


def test_noise_is_selected_at_about_the_nominal_rate_even_with_few_psus():
    kept = 0
    for seed in range(300):
        random = np.random.default_rng(seed)
        sample = sample_from(random.random(900) < 0.3, psus=np.arange(900) % 15, a=random.integers(5, size=900))
        kept += len(stepwise(sample, [], [A], "forward", 0.05))
    # The central 99% of a binomial with 300 trials at 5%.
    assert 6 <= kept <= 25


def test_a_test_beyond_the_design_is_refused_and_changes_nothing():
    random = np.random.default_rng(0)
    a = random.integers(5, size=900)
    sample, steps = sample_from(random.random(900) < 0.1 + a / 6, psus=np.arange(900) % 4, a=a), []
    assert stepwise(sample, [], [A], "forward", 0.05, steps.append) == []
    assert "too few degrees of freedom to test 4" in steps[0].trials[0].refusal
    assert stepwise(sample, [], [A], "backward", 0.05) == [A]


def test_vif_of_two_factors_is_one_over_one_less_r_squared():
    # The two factors agree for 80 of 100, so their correlation is 0.6.
    sample = sample_of_cells({"00": (20, 20), "11": (20, 20), "01": (5, 5), "10": (5, 5)})
    assert variance_inflation(sample, fit_logistic(sample, [A, B])) == pytest.approx({A: 1 / 0.64, B: 1 / 0.64})


def test_roc_and_calibration_by_hand():
    sample = sample_of_cells({"00": (10, 40), "10": (30, 20)})
    risks = predict(sample, [A], fit_logistic(sample, [A]).pooled.estimates)
    points = roc_points(sample, risks, weighted=True, cut_offs=np.array([0, 0.5, 1]))
    assert points.to_numpy() == pytest.approx(np.array([[0, 1, 0], [0.5, 30 / 40, 40 / 60], [1, 0, 1]]))
    assert roc_areas(sample, [risks], weighted=False).estimates == pytest.approx([(30 / 40 + 40 / 60) / 2])
    # Sensitivity leads by 1/12 at 0.5 and trails by 1 at 1, so they meet a thirteenth of the way.
    assert crossing_point(points) == pytest.approx((0.5 + 0.5 / 13, 0.75 * 12 / 13))
    groups = calibration(sample, risks)[["respondents", "predicted", "observed"]]
    assert groups.to_numpy() == pytest.approx(np.array([[50, 0.2, 0.2], [50, 0.6, 0.6]]))


def test_the_weighted_roc_error_matches_a_jackknife_over_psus():
    random = np.random.default_rng(3)
    psus, weights = np.arange(2000) % 100, random.uniform(0.3, 3, 2000)
    sample = simulate(lambda a, b, c: a + 0.5 * b - c, n=2000, psus=psus, weights=weights)
    risks = predict(sample, [A, B, C], np.array([0, 1, 0.5, -0.9]))
    risk, is_case = risks.values[risks.ranks[0]], sample.outcome == 1
    wins = (np.sign(risk[is_case, None] - risk[~is_case]) + 1) / 2
    left_out = [
        own[is_case] @ wins @ own[~is_case] / (own[is_case].sum() * own[~is_case].sum())
        for own in (weights * (psus != psu) for psu in range(100))
    ]
    ours = roc_areas(sample, [risks], weighted=True).standard_errors[0]
    assert ours == pytest.approx(np.sqrt(99 * np.var(left_out)), rel=0.02)
