import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from prevalence.stats.agreement import agreement, bland_altman, percentile
from prevalence.stats.kendall import tau_a
from support import SHARED, needs_shared


@given(st.lists(st.tuples(st.integers(0, 20), st.integers(0, 6)), min_size=4, max_size=40))
def test_tau_a_and_its_limits_equal_a_literal_jackknife(pairs):
    def by_definition(points):
        signs = np.sign(points[:, None] - points[None]).prod(axis=2)
        return signs.sum() / (len(points) * (len(points) - 1))

    points = np.array(pairs, dtype=float)
    tau, result = by_definition(points), tau_a(*points.T)
    assert result.estimate == pytest.approx(tau, abs=1e-12)
    if abs(tau) < 1:
        left_out = [by_definition(np.delete(points, row, axis=0)) for row in range(len(points))]
        margin = 1.959963984540054 * np.sqrt((len(points) - 1) * np.var(left_out)) / (1 - tau**2)
        assert result[1:] == pytest.approx(np.tanh(np.arctanh(tau) + np.array([-margin, margin])), abs=1e-7)


def test_the_median_of_a_hundred_has_the_textbook_ranks():
    assert percentile(np.arange(1.0, 101), 50) == (50.5, 40, 61)
    assert percentile(np.arange(1.0, 5), 50) == (2.5, None, None)


def test_bland_altman_by_hand():
    # Mean 3 and SD 2; t on two degrees of freedom is 4.302653.
    result = bland_altman(np.array([1.0, 3, 5]))
    assert result["difference_mean"] == pytest.approx((3, 3 - 4.302653 * 2 / 3**0.5, 3 + 4.302653 * 2 / 3**0.5))
    assert result["agreement_upper"].estimate == pytest.approx(3 + 1.959964 * 2)


@needs_shared
@pytest.mark.parametrize(
    ("column", "scale", "tau", "scale_tau", "percentiles", "median_limits"),
    [
        ("bp", 1, (0.628, 0.619, 0.638), (-0.056, -0.072, -0.041), (-7.1, 5.7, 6.9, 8.2, 16.0), (6.9, 7.0)),
        ("depression", 100, (0.260, 0.246, 0.275), (-0.075, -0.091, -0.059), (-28.7, 5.7, 8.1, 10.4, 20.2), (8.0, 8.2)),
    ],
)
def test_the_papers_figures_to_their_last_digit(column, scale, tau, scale_tau, percentiles, median_limits):
    practices = pd.read_csv(SHARED / "data/checks/published_estimates_2016.csv.gz")
    practices = practices.dropna(subset=[f"{column}-estimate", f"{column}-qofprev"])
    assert len(practices) == 7552
    result = agreement(
        practices[f"{column}-estimate"].to_numpy() / 100, practices[f"{column}-qofprev"].to_numpy() / scale
    )
    assert result["tau_a"] == pytest.approx(tau, abs=0.001)
    assert result["scale_tau_a"] == pytest.approx(scale_tau, abs=0.001)
    differences = [100 * result[f"difference_p{percent}"].estimate for percent in (0, 25, 50, 75, 100)]
    assert differences == pytest.approx(percentiles, abs=0.1)
    assert [100 * limit for limit in result["difference_p50"][1:]] == pytest.approx(median_limits, abs=0.1)
