import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from prevalence.errors import InputError
from prevalence.stats.design import Design
from prevalence.stats.intercept import solve_intercept
from prevalence.stats.logistic import fit_logistic
from support import SHARED, needs_shared, r_name, reference

MAIN = ["sex", "age_band", "ethnicity", "education", "bmi_class", "income_quintile", "limiting_illness"]
SMALL = ["sex", "age_band", "limiting_illness"]
TERMS = {
    "tiny": ["sex"],
    "small": SMALL,
    "small_interaction": [*SMALL, "sex:age_band"],
    "main": MAIN,
    "interaction": [*MAIN, "sex:age_band"],
}


def fit_cells(cells, terms, psus=None):
    """`cells` maps a word, with a letter for each of the factors a and b, to (cases, non-cases)."""
    rows = [(*word, y) for word, counts in cells.items() for y, n in zip((1, 0), counts, strict=True) for _ in range(n)]
    people = pd.DataFrame(rows, columns=["a", "b", "y"])
    ones = pd.Series(1, index=people.index)
    design = Design.of(
        ones, people.index.to_series() if psus is None else ones * psus, ones, ones.to_numpy(bool), "fail"
    )
    levels = {factor: ["0", "1"] for term in terms for factor in term}
    return fit_logistic(people, people["y"].to_numpy(float), terms, levels, design)


def test_a_two_by_two_table_gives_woolfs_answer():
    fit = fit_cells({"00": (10, 40), "10": (30, 20)}, [("a",)])
    assert np.exp(fit.estimates) == pytest.approx([10 / 40, 6])
    assert fit.covariance[1, 1] == pytest.approx((1 / 10 + 1 / 40 + 1 / 30 + 1 / 20) * 100 / 99)
    assert fit.degrees_of_freedom == 99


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


@needs_shared
def test_all_thirty_fits_match_r():
    everyone = pd.read_csv(SHARED / "reference/analysis.csv")
    answers = reference("a_svyglm.json")
    assert len(answers) == 30
    for key, answer in answers.items():
        design_name, rows, model = key.split("/")
        psu = "psu" if design_name == "masked" else "psu_fine"
        people, lonely = everyone, rows.removeprefix("lonely_") if rows.startswith("lonely") else "fail"
        if lonely != "fail":
            people = people[~people["stratum"].isin([104, 105]) | (people[psu] == people[psu].min())]
        domain = {"age45": "age >= 45", "asian65": "age >= 65 and ethnicity == 'asian'"}.get(rows, "age > 0")
        analysed = people.eval(f"complete == 1 and {domain}").to_numpy()
        terms = [tuple(term.split(":")) for term in TERMS[model]]
        levels = {
            factor: [level for level in names if level in set(people[factor][analysed])]
            for factor, names in reference("meta.json")["levels"].items()
            if (factor,) in terms
        }
        design = Design.of(people["stratum"], people[psu], people["weight"], analysed, lonely)
        fit = fit_logistic(people[analysed], people["htn_diagnosed"][analysed].to_numpy(), terms, levels, design)

        names = [r_name(":".join(one.factors) or "intercept", ":".join(one.levels)) for one in fit.parameters]
        assert names == answer["names"], key
        assert fit.degrees_of_freedom == answer["design_df"], key
        np.testing.assert_allclose(fit.estimates, answer["coef"], rtol=0, atol=1e-8, err_msg=key)
        np.testing.assert_allclose(fit.covariance, answer["cov"], rtol=0, atol=1e-8, err_msg=key)
