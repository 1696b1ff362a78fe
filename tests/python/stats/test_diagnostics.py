"""The figures behind the box plots and the residual plots."""

import numpy as np
import pytest
from scipy.special import expit

from prevalence.stats.discrimination import Risks, binned_residuals, risk_percentiles
from small_samples import sample_from


def test_percentiles_are_near_numpys_and_are_no_one_persons_risk():
    random = np.random.default_rng(1)
    values = np.sort(expit(random.normal(-1.5, 1, 5000)))
    outcome, percents = random.random(5000) < values, [10, 25, 50, 75, 90]
    ours = risk_percentiles(sample_from(outcome), Risks(values, np.arange(5000)[None]), percents, 5)
    for is_case in (0, 1):
        assert ours[is_case] == pytest.approx(np.percentile(values[outcome == is_case], percents), abs=0.003)
    assert np.abs(ours.reshape(-1, 1) - values).min() > 1e-10


def test_a_percentile_is_the_mean_of_the_fewest_and_a_small_group_has_none():
    """The non-cases have risks of 1 to 25 squared, in thousandths. Ranks 1 to 5 average 11, and 11 to 15 171."""
    sample = sample_from([0] * 25 + [1] * 24)
    others, cases = risk_percentiles(sample, Risks(np.arange(1, 26) ** 2 / 1000, np.arange(49)[None] % 25), [10, 50], 5)
    assert others == pytest.approx([0.011, 0.171])
    assert np.isnan(cases).all()


def test_a_residual_and_its_error_by_hand():
    """Two groups of four. A mean's variance is n / (n - 1) times the sum of its squared parts, over all 8 people."""
    sample = sample_from([0, 0, 0, 1, 0, 1, 1, 1], weights=[1, 1, 1, 1, 2, 1, 0.5, 0.5])
    bins = binned_residuals(sample, Risks(np.array([0.1, 0.7]), np.repeat([0, 1], 4)[None]))
    assert (bins["observed"] - bins["predicted"]).tolist() == pytest.approx([0.25 - 0.1, 0.5 - 0.7])
    squares = [(3 * 0.25**2 + 0.75**2) / 16, (1 + 0.5**2 + 2 * 0.25**2) / 16]
    assert bins["standard_error"].tolist() == pytest.approx(np.sqrt(8 / 7 * np.array(squares)))
