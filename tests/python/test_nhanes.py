"""The `nhanes` study from its raw file, against R's survey package."""

import numpy as np
import pytest

from prevalence.errors import InputError
from support import SHARED, build, needs_shared, r_name, reference, write_study
from warehouse import Warehouse

pytestmark = needs_shared
DATA = SHARED / "data/nhanes"
MAIN = ["sex", "age_band", "ethnicity", "education", "bmi_class", "income_quintile", "limiting_illness"]
R_OUTCOMES = {
    "hypertension_diagnosed": "htn_diagnosed",
    "hypertension_undiagnosed": "htn_undiagnosed",
    "diabetes": "diabetes_diagnosed",
    "chd": "chd",
    "depression": "depression",
}


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    return build("nhanes", tmp_path_factory.mktemp("nhanes") / "out", "--data", DATA)


def variant(folder, condition, **settings):
    conditions = dict.fromkeys(R_OUTCOMES) | {"c": {"outcome": "BPQ020 = 1", "terms": MAIN} | condition}
    return Warehouse(write_study(folder, {"extends": "nhanes", "conditions": conditions} | settings), DATA)


def assert_fit_matches(tables, condition, answer):
    rows = tables.query(f"select * from model_coefficients where condition = '{condition}' and model = 'local'")
    assert [r_name(row.term, row.level) for row in rows.itertuples()] == answer["names"]
    np.testing.assert_allclose(rows["estimate"], answer["coef"], rtol=0, atol=1e-6)
    np.testing.assert_allclose(rows["standard_error"], answer["se"], rtol=0, atol=1e-6)
    summary = tables.query(f"select * from conditions where condition = '{condition}'").iloc[0]
    assert (summary["respondents"], summary["degrees_of_freedom"]) == (answer["n"], answer["design_df"])


def assert_areas_match(tables, condition, answers):
    rows = tables.query(f"select * from prevalence_estimates where condition = '{condition}'").set_index("area_code")
    assert set(rows.index) == set(answers["areas"])
    for area, answer in answers["areas"].items():
        ours = rows.loc[area, ["prevalence", "standard_error", "lower_95", "upper_95"]].tolist()
        assert ours == pytest.approx([answer["prevalence"], answer["se"], *answer["ci95_t"]], rel=0, abs=1e-6)


@pytest.mark.parametrize("condition", R_OUTCOMES)
def test_coefficients(release, condition):
    assert_fit_matches(release, condition, reference("a_outcomes.json")[R_OUTCOMES[condition]]["main"])


def test_the_main_model_and_its_areas(release):
    assert_fit_matches(release, "hypertension_diagnosed", reference("a_svyglm.json")["masked/all/main"])
    assert_areas_match(release, "hypertension_diagnosed", reference("b_area_prevalence.json")["masked/all/main"])


def test_an_interaction_on_a_derived_design(tmp_path):
    survey = {"derive": {"psu_fine": "10 * SDMVPSU + SEQN % 8"}, "design": {"psu": "psu_fine"}}
    warehouse = variant(tmp_path, {"terms": [*MAIN, "sex:age_band"]}, survey=survey)
    assert_fit_matches(warehouse, "c", reference("a_svyglm.json")["fine/all/interaction"])
    assert_areas_match(warehouse, "c", reference("b_area_prevalence.json")["fine/all/interaction"])
    assert warehouse.failing_tests() == []


def test_an_age_limit_is_a_domain(tmp_path):
    warehouse = variant(tmp_path, {"min_age": 45})
    assert_fit_matches(warehouse, "c", reference("a_svyglm.json")["masked/age45/main"])
    assert warehouse.query("select area_code from excluded_areas")["area_code"].tolist() == ["zeros"]


@pytest.mark.parametrize("choice", ["adjust", "certainty", "fail"])
def test_lonely_psus(tmp_path, choice):
    lost = "SDMVSTRA in (104, 105) and SDMVPSU = 2"
    survey = {"derive": {"psu": f"if({lost}, null, SDMVPSU)"}, "design": {"psu": "psu", "lonely_psu": choice}}
    warehouse = variant(tmp_path, {"eligible": "psu is not null"}, survey=survey)
    if choice == "fail":
        with pytest.raises(InputError, match=r"merged.csv.*stratum 104 .*105 .*only one PSU"):
            warehouse.ref("model_coefficients")
    else:
        assert_fit_matches(warehouse, "c", reference("a_svyglm.json")[f"masked/lonely_{choice}/main"])


def test_the_separated_model_is_refused_by_its_level(tmp_path):
    undiagnosed = {"outcome": "DIQ010 != 1 and LBXGH >= 6.5", "eligible": "DIQ010 + LBXGH is not null"}
    with pytest.raises(InputError, match='bmi_class "underweight" has no cases among its 77 respondents'):
        variant(tmp_path, undiagnosed).ref("model_coefficients")
