from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from scipy.special import expit

from prevalence.stats.imputation import MISSING, impute
from prevalence.stats.logistic import fit_logistic
from small_samples import sample_from

TRUTH = [-1.5, 1.0, 0.5, 1.2]


def survey(seed, n):
    """b depends on a, and is missing far more often for cases with a = 1."""
    random = np.random.default_rng(seed)
    a = random.integers(2, size=n)
    b = random.binomial(2, 0.3 + 0.3 * a)
    outcome = random.random(n) < expit(np.column_stack([np.ones(n), a, b == 1, b == 2]) @ TRUTH)
    is_missing = random.random(n) < np.where(outcome, 0.3 + 0.4 * a, 0.1)
    copies = impute(
        {"a": a, "b": np.where(is_missing, MISSING, b)}, {"a": 2, "b": 3}, outcome * 1.0, np.ones(n), 5, random
    )
    imputed = np.array([copy["b"] for copy in islice(copies, 20)])
    assert (imputed[:, ~is_missing] == b[~is_missing]).all()
    whole = sample_from(outcome, a=a, b=b)
    complete_cases = sample_from(outcome[~is_missing], a=a[~is_missing], b=b[~is_missing])
    return complete_cases, replace(whole, codes={**whole.codes, "b": imputed})


def test_imputation_removes_the_bias_of_complete_cases():
    complete_cases, imputed = (fit_logistic(one, [("a",), ("b",)]).pooled for one in survey(0, 40_000))
    assert complete_cases.estimates[1] < TRUTH[1] - 0.7
    assert imputed.estimates == pytest.approx(TRUTH, abs=0.08)


def test_pooled_errors_match_the_spread_over_surveys():
    fits = [fit_logistic(survey(seed, 1500)[1], [("a",), ("b",)]).pooled for seed in range(150)]
    z_scores = np.array([(fit.estimates - TRUTH) / fit.standard_errors for fit in fits])
    assert np.sqrt(np.mean(z_scores**2)) == pytest.approx(1, abs=0.1)


def test_gaps_in_several_factors_are_all_filled_from_one_another():
    random = np.random.default_rng(0)
    a = random.integers(3, size=3000)
    b = np.where(random.random(3000) < 0.95, a, random.integers(3, size=3000))
    gaps = {"a": np.arange(3000) % 10 == 0, "b": np.arange(3000) % 7 == 0}
    codes = {"a": np.where(gaps["a"], MISSING, a), "b": np.where(gaps["b"], MISSING, b)}
    copy = next(impute(codes, {"a": 3, "b": 3}, random.integers(2, size=3000) * 1.0, np.ones(3000), 5, random))
    assert min(copy["a"].min(), copy["b"].min()) == 0
    for missing in gaps.values():
        assert (copy["a"] == copy["b"])[missing].mean() == pytest.approx(0.95 + 0.05 / 3, abs=0.04)
