import numpy as np
import pytest
from scipy.special import expit

from prevalence.errors import InputError
from prevalence.stats.intercept import solve_intercept
from prevalence.stats.logistic import fit_logistic
from small_samples import sample_of_cells


def fit_cells(cells, terms, **design):
    return fit_logistic(sample_of_cells(cells, **design), terms).pooled


def test_a_two_by_two_table_gives_woolfs_answer():
    fit = fit_cells({"00": (10, 40), "10": (30, 20)}, [("a",)])
    assert np.exp(fit.estimates) == pytest.approx([10 / 40, 6])
    assert fit.covariance[1, 1] == pytest.approx((1 / 10 + 1 / 40 + 1 / 30 + 1 / 20) * 100 / 99)
    assert fit.design_df == 99


@pytest.mark.parametrize(
    ("cells", "terms", "message"),
    [
        ({"00": (3, 3), "10": (0, 5)}, ["a"], 'a "1" has no cases among its 5 respondents'),
        ({"00": (4, 0), "10": (2, 5)}, ["a"], 'a "0" has only cases'),
        ({"00": (3, 3)}, ["a"], 'no respondent has a "1"'),
        ({"00": (3, 3), "01": (3, 3), "10": (3, 3), "11": (0, 3)}, ["a", "b", "ab"], 'a "1" with b "1" has no cases'),
        ({"00": (3, 3), "11": (2, 5)}, ["a", "b"], 'collinear.*a "1", b "1"'),
        ({"00": (0, 9), "01": (3, 3), "10": (3, 3), "11": (9, 0)}, ["a", "b"], "together separate cases"),
    ],
)
def test_a_doubtful_fit_is_refused(cells, terms, message):
    with pytest.raises(InputError, match=message):
        fit_cells(cells, [tuple(term) for term in terms])


def test_a_lonely_psu_is_refused():
    with pytest.raises(InputError, match=r"stratum 1 has only one PSU.*lonely_psu"):
        fit_cells({"00": (3, 3), "10": (2, 5)}, [("a",)], psus=7)


def test_the_solved_intercept_gives_the_prevalence_by_enumeration():
    random = np.random.default_rng(0)
    factors = [(random.normal(size=6), random.dirichlet(np.ones(6))) for _ in range(8)]
    intercept = solve_intercept(factors, 0.03)
    log_odds = sum(np.meshgrid(*(effects for effects, _ in factors), sparse=True))
    weights = np.prod(np.meshgrid(*(shares for _, shares in factors)), axis=0)
    assert (weights * expit(intercept + log_odds)).sum() == pytest.approx(0.03, abs=1e-10)
