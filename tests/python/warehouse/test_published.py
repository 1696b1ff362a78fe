"""A model from a printed table: its interactions, its intercept, and its rebuilt covariance."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq
from scipy.special import expit, logit
from scipy.stats import norm

from prevalence.errors import InputError
from prevalence.study import load_study
from r_sample import MAIN, read
from support import needs_shared, write_study
from village import OLD, OLD_SMOKER, YOUNG, YOUNG_SMOKER, settings, village
from warehouse import Warehouse

Z = norm.ppf(0.975)
RATIOS = {
    "sex": {"female": 1, "male": [1.5, 1.2, 1.9]},
    "age_band": {"16_64": 1, "65_plus": [2, 1.5, 2.7]},
    "smoking": {"no": 1, "yes": [3, 2, 4.4]},
    "age_band:smoking": {"65_plus:yes": [0.6, 0.35, 1.03]},
}
SHARES = {"sex": {"female": 52, "male": 48}, "age_band": {"16_64": 3, "65_plus": 1}, "smoking": {"no": 7, "yes": 3}}
PRINTED = {"source": "made up", "prevalence": 0.3, "odds_ratios": RATIOS, "reference_shares": SHARES}

# Every cell, as intercept, male, old, smoker and old smoker.
CELLS = np.array([[1, *own, own[1] * own[2]] for own in product([0, 1], repeat=3)])
REFERENCE = np.einsum("i,j,k", [0.52, 0.48], [0.75, 0.25], [0.7, 0.3]).ravel()
PEOPLE = {"007": [240, 60, 0, 0, 0, 0, 80, 20], "P2": [0, 0, 0, 0, 10, 40, 0, 0]}
PEOPLE["ALL"] = np.add(*PEOPLE.values())
LOGS = np.log([list(own.values())[-1] for own in RATIOS.values()])


def by_enumeration(variance_of_prevalence=None):
    """The intercept, and each area's prevalence and standard error, term by term as docs/published.md defines them."""
    intercept = brentq(lambda x: REFERENCE @ expit(x + CELLS[:, 1:] @ LOGS[:, 0]) - 0.3, -9, 9, xtol=1e-14)
    risks, errors = expit(intercept + CELLS[:, 1:] @ LOGS[:, 0]), (LOGS[:, 2] - LOGS[:, 1]) / (2 * Z)
    slopes = CELLS * (risks * (1 - risks))[:, None]
    modelled = np.linalg.inv(1000 * (slopes.T * REFERENCE) @ CELLS)[1:, 1:]
    sizes = np.sqrt(np.diag(modelled))
    covariance = modelled / np.outer(sizes, sizes) * np.outer(errors, errors)
    variance = variance_of_prevalence or np.median(errors**2 / sizes**2) * 0.3 * 0.7 / 1000
    figures, r = {}, REFERENCE @ slopes
    for area, people in PEOPLE.items():
        g = np.average(slopes, axis=0, weights=people)
        h = (g - g[0] / r[0] * r)[1:]
        figures[area] = np.average(risks, weights=people), np.sqrt(h @ covariance @ h + (g[0] / r[0]) ** 2 * variance)
    return intercept, pd.DataFrame(figures, index=["prevalence", "model_standard_error"]).T


def estimates(folder, published, **changes):
    warehouse = village(folder, conditions__cough__published=published, **changes)
    return warehouse.query("from prevalence_estimates").set_index("area_code")


@pytest.mark.parametrize(
    ("changes", "variance"),
    [
        ({}, None),
        ({"prevalence_limits": [0.28, 0.33]}, (0.05 / 2 / Z) ** 2),
        ({"prevalence": None, "intercept": float(by_enumeration()[0])}, None),
    ],
    ids=["solved", "with its limits", "stated"],
)
def test_the_rebuilt_interval_is_its_definition(tmp_path, changes, variance):
    rows, (_, expected) = estimates(tmp_path, PRINTED | changes), by_enumeration(variance)
    pd.testing.assert_frame_equal(rows.loc[expected.index, expected.columns], expected, rtol=1e-8, check_names=False)
    p, error = expected.loc["P2"]
    assert rows.loc["P2", "model_upper_95"] == pytest.approx(expit(logit(p) + Z * error / p / (1 - p)))
    assert rows["is_covariance_rebuilt"].all()
    assert rows["interval_note"].str.contains("rebuilt").all()


def test_narrowing_leaves_an_area_of_those_people_its_interval(tmp_path):
    row = estimates(tmp_path, PRINTED, conditions__cough__max_age=64).loc["P2"]
    assert row[["prevalence", "model_standard_error"]].tolist() == pytest.approx(by_enumeration()[1].loc["P2"].tolist())


def test_one_ratio_without_limits_leaves_the_models_error_unknown(tmp_path):
    rows = estimates(tmp_path, PRINTED | {"odds_ratios": RATIOS | {"smoking": {"no": 1, "yes": 3}}})
    assert rows["model_standard_error"].isna().all()
    assert not rows["is_covariance_rebuilt"].any()
    assert rows["interval_note"].str.contains("no limits").all()


def test_a_level_that_the_reference_population_lacks_keeps_its_printed_error(tmp_path):
    ratios = {name: RATIOS[name] for name in ("age_band", "smoking")}
    shares = {"age_band": SHARES["age_band"], "smoking": {"no": 1, "yes": 0}}
    warehouse = village(
        tmp_path, conditions__cough__published=PRINTED | {"odds_ratios": ratios, "reference_shares": shares}
    )
    error = warehouse.query("from model_coefficients where term = 'smoking'")["standard_error"].item()
    assert error == pytest.approx(np.log(4.4 / 2) / 2 / Z)
    assert warehouse.query("from prevalence_estimates")["model_standard_error"].between(0.01, 0.1).all()


def test_a_stated_intercept_needs_no_reference_population(tmp_path):
    ratios = {"age_band": {"16_64": 1, "65_plus": 2}, "smoking": {"no": 1, "yes": 3}}
    rows = estimates(tmp_path, {"source": "made up", "intercept": float(np.log(1 / 4)), "odds_ratios": ratios})
    cases = 300 * (0.8 * YOUNG + 0.2 * YOUNG_SMOKER) + 100 * (0.8 * OLD + 0.2 * OLD_SMOKER)
    assert rows.loc["007", "cases"] == pytest.approx(cases)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"intercept": -2}, 'give one of "prevalence", "intercept" and "rates"'),
        ({"prevalence": None}, 'give one of "prevalence"'),
        ({"odds_ratios": {}}, 'give "odds_ratios", or "rates"'),
        ({"prevalence_limits": [0.1, 0.2]}, 'with "prevalence" between them'),
        ({"prevalence": None, "intercept": -2, "reference_shares": {}}, "add sex, as it was"),
        ({"odds_ratios": RATIOS | {"sex:smoking": {"male": 2}}}, "must name a level of each factor"),
        ({"odds_ratios": RATIOS | {"sex:smoking": {"yes:male": 2}}}, 'sex level: "yes" is not declared'),
        ({"odds_ratios": RATIOS | {"sex:smoking": {"male:no": 2}}}, "holds the reference of smoking"),
        ({"odds_ratios": {"sex": RATIOS["sex"], "sex:smoking": {"male:yes": 2}}}, 'needs the term "smoking" too'),
    ],
)
def test_a_mistake_is_named(tmp_path, changes, message):
    with pytest.raises(InputError, match=f"study.yml: conditions.cough.*{message}"):
        load_study(write_study(tmp_path, settings(conditions__cough__published=PRINTED | changes)))


@needs_shared
def test_a_fit_on_nhanes_is_rebuilt_from_its_printed_table(tmp_path):
    """To two decimals. The PSUs are split, for the survey's own 30 give too rough a covariance to judge by."""
    people, random = read("analysis.csv").query("complete == 1"), np.random.default_rng(1)
    people.to_csv(tmp_path / "survey.csv", index=False)
    shares = {x: people.groupby(x)["weight"].sum() / people["weight"].sum() for x in MAIN}
    areas = [
        (f"A{area}", factor, level, share)
        for area, (factor, own) in product(range(30), shares.items())
        for level, share in zip(own.index, random.dirichlet(30 * own), strict=True)
    ]
    pd.DataFrame(areas, columns=["area", "factor", "level", "share"]).to_csv(tmp_path / "areas.csv", index=False)
    columns = {name: name for name in ("area", "factor", "level", "share")}
    factors = {x: {"local": {"table": "areas"}, "levels": own.index.tolist()} for x, own in shares.items()}
    factors["age_band"]["survey"] = "age"
    study = {"inputs": {"tables": {"areas": {"file": "areas.csv", **columns}}}, "factors": factors}
    outcomes = ["htn_diagnosed", "htn_undiagnosed", "diabetes_diagnosed", "chd", "depression"]
    design = {"weight": "weight", "stratum": "stratum", "psu": "psu_fine"}
    fitting = {
        "survey": {"waves": {"one": {"file": "survey.csv"}}, "design": design},
        "conditions": {name: {"outcome": f"{name} = 1", "terms": MAIN} for name in outcomes},
        "imputation": {"copies": 0},
        "bootstrap": {"replicates": 0},
    }
    query = "select condition, area_code, model_standard_error from prevalence_estimates order by all"
    true = (fitted := Warehouse(write_study(tmp_path, study | fitting))).query(query)

    conditions = {}
    for name, rows in fitted.query("from model_coefficients where model = 'local' and term in " + str(MAIN)).groupby(
        "condition"
    ):
        ratios = {row.term: {row.reference_level: 1} for row in rows.itertuples()}
        for row in rows.itertuples():
            ratios[row.term][row.level] = [max(round(x, 2), 0.01) for x in (row.odds_ratio, row.lower_95, row.upper_95)]
        known = people.dropna(subset=name)
        table = {"odds_ratios": ratios, "prevalence": float(np.average(known[name], weights=known["weight"]))}
        mix = {factor: own.to_dict() for factor, own in shares.items()}
        conditions[name] = {"published": table | {"source": "NHANES", "reference_shares": mix}}

    def ratios_of_errors():
        rebuilt = Warehouse(write_study(tmp_path, study | {"conditions": conditions})).query(query)
        return (rebuilt["model_standard_error"] / true["model_standard_error"]).set_axis(true["condition"])

    bare = ratios_of_errors()
    for row in fitted.query("from direct_estimates where breakdown = 'all'").itertuples():
        conditions[row.condition]["published"]["prevalence_limits"] = [round(row.lower_95, 3), round(row.upper_95, 3)]
    full = ratios_of_errors()
    print(pd.concat([one.groupby("condition").median() for one in (bare, full)], axis=1), bare.median())
    assert 0.95 < bare.median() < 1.35
    assert full.groupby("condition").median().between(0.95, 1.35).tolist() == [True] * 5
