"""No published table gives back what another withholds."""

import numpy as np
import pandas as pd
import pytest

from prevalence.errors import InputError
from shires import Shires
from small_studies import plain
from support import warnings
from village import practices, village

SMOKING = "condition = 'cough' and term = 'smoking'"


def test_area_effects_do_not_give_a_withheld_areas_cases_back(tmp_path):
    warehouse = plain(source="fitted", has_area_effects=True, withholds=True).warehouse(tmp_path)
    assert warehouse.query("from excluded_areas where reason = 'withheld'")["area_code"].tolist() == ["P11"]
    rows = warehouse.query("""
        select effects.prevalence * population - cases as rest
        from area_effects as effects join prevalence_estimates using (area_key)
    """)
    assert rows["rest"].tolist() == pytest.approx([0] * 4, abs=1e-6)


def test_an_area_that_its_regions_effect_takes_below_the_limit_leaves_no_trace_either(tmp_path):
    study = plain(source="fitted", has_area_effects=True)
    for name in ("people", "homes", "qof"):
        study.files[name]["practice"] = study.files[name]["practice"].replace({"P00": "P11", "P11": "P00"})
    small = study.warehouse(tmp_path).query("from prevalence_estimates where area_code = 'P00'").iloc[0]
    study.settings["thresholds"]["withhold_below"] = limit = int(small["cases"] * 1.05)
    assert limit < small["unadjusted_prevalence"] * small["population"]
    withheld = study.warehouse(tmp_path / "withheld").query("from area_effects")
    for name in ("people", "homes", "qof", "practices"):
        study.files[name] = study.files[name].query("practice != 'P00'")
    pd.testing.assert_frame_equal(withheld, study.warehouse(tmp_path / "absent").query("from area_effects"))


def test_the_last_release_does_not_give_it_back(tmp_path):
    study, key = plain(), ["condition", "area_level", "area_code", "area_name"]
    earlier = study.warehouse(tmp_path).query("from prevalence_estimates")[[*key, "prevalence", "cases"]]
    warehouse = plain(withholds=True).warehouse(tmp_path)
    warehouse.put("previous_release", earlier.assign(release="1", register=1.0))
    changes = warehouse.query("from release_changes")
    hidden = changes[changes[["previous_prevalence", "relative_change"]].isna().all(axis=1)]
    assert set(hidden["area_code"]) == {"P11", "N3", "D4", "ALL"}


def test_a_proxys_known_total_does_not_give_it_back(tmp_path):
    errors = plain(source="stated_proxy", withholds=True).warehouse(tmp_path).query("from data_quality")
    assert errors.query("outcome == 'error'")["check_name"].tolist() == ["proxy_total_hides_withheld"]


def test_a_warning_does_not_quote_a_small_register(tmp_path):
    files = practices(12, {})
    files["qof"] = files["qof"].replace("P03,HYP,100,1000", "P03,HYP,7,2")
    said = warnings(village(tmp_path, files, thresholds={"withhold_below": 10}))
    assert '"P03" in 1 row (first: row 4), whose register is more than its list' in said
    assert '"7"' not in said


def with_three_smokers(**changes):
    study = plain(source="fitted", **changes)
    survey = study.files["survey"].assign(smoking="no")
    survey.loc[:2, ["smoking", "ill"]] = [["yes", 1], ["yes", 1], ["yes", 0]]
    study.files["survey"], study.condition["terms"] = survey, ["sex", "age_band", "smoking"]
    return study


@pytest.mark.parametrize(
    "changes",
    [{}, {"bootstraps": True}, {"has_replicate_weights": True}, {"multilevel": "districts"}],
    ids=["plain", "bootstrap", "replicate weights", "multilevel"],
)
@pytest.mark.parametrize("table", ["model_coefficients", "prevalence_estimates", "model_files"])
def test_a_local_model_with_a_group_of_three_is_refused(tmp_path, changes, table):
    study = with_three_smokers(**changes)
    if "draw_0" in study.files["survey"]:
        study.files["survey"].loc[:2, "draw_0":] = 1
    with pytest.raises(
        InputError, match=r'survey.csv.*fewer than 5 respondents have the level "yes" of smoking.*Merge'
    ):
        study.warehouse(tmp_path).ref(table)


def test_a_study_may_lower_its_threshold(tmp_path):
    study = with_three_smokers()
    study.settings["thresholds"]["fewest_respondents"] = 3
    assert len(study.warehouse(tmp_path).query(f"from model_coefficients where {SMOKING}")) == 3


def test_a_group_that_is_small_only_where_areas_are_known_is_refused_too(tmp_path):
    shires = Shires(respondents=1500)
    smokers = shires.survey.query("smoking == 'yes'").groupby("ill").head(2).index
    shires.survey.loc[(shires.survey["smoking"] == "yes") & ~shires.survey.index.isin(smokers), "district"] = None
    with pytest.raises(InputError, match='fewer than 5 respondents have the level "yes" of smoking'):
        shires.warehouse(tmp_path).ref("model_coefficients")


@pytest.mark.parametrize("levels", [["no", "yes"], ["yes", "no"]], ids=["as a level", "as the reference"])
def test_no_odds_ratio_test_or_curve_gives_back_a_group_that_the_estimates_do_without(tmp_path, levels):
    study = with_three_smokers()
    study.settings["factors"]["smoking"] = {"levels": levels, "survey_only": True}
    study.condition.update(select={"candidates": ["wealth"]}, screen=["sex:smoking"])
    warehouse = study.warehouse(tmp_path)
    assert warehouse.query("from sample_characteristics where variable = 'smoking'")["respondents"].isna().all()
    assert warehouse.query(f"from model_coefficients where ({SMOKING}) or model = 'complete'").empty
    assert warehouse.query(f"from model_terms where {SMOKING}")["f_statistic"].isna().all()
    # The fit's own refusal would say who has no cases.
    assert warehouse.query("from model_interactions")["refusal"].item().startswith("withheld")
    for table in ("model_roc_curves", "model_calibration", "model_performance"):
        assert set(warehouse.query(f"from {table}")["model"]) == {"local"}


@pytest.mark.parametrize("seed", range(4))
def test_no_step_of_a_curve_is_a_few_respondents_from_a_group_of_the_calibration(tmp_path, seed):
    shires, random = Shires(seed, respondents=600), np.random.default_rng(seed)
    for name, levels in [("ethnicity", list("abcd")), ("bmi", list("abc"))]:
        shires.survey[name] = random.choice(levels, 600)
        shires.settings["factors"][name] = {"levels": levels, "survey_only": True}
        shires.condition["terms"].append(name)
    del shires.condition["multilevel"], shires.settings["covariates"]
    warehouse, ill = shires.warehouse(tmp_path), shires.survey["ill"].sum()
    curve = warehouse.query("from model_roc_curves where model = 'complete' and weighting = 'unweighted'")
    below = ((1 - curve["sensitivity"]) * ill + curve["specificity"] * (600 - ill)).round().to_numpy()
    edges = warehouse.query("from model_calibration where model = 'complete'")["respondents"].cumsum().to_numpy()
    assert (len(edges), len(below) > 5) == (10, True)
    assert set(np.abs(below[:, None] - edges).ravel()) & {1, 2, 3, 4} == set()


@pytest.mark.parametrize(
    ("sizes", "poverty"),
    [([1, 4], [10, 20]), ([1, 4, 4, 4], [30, 10, 10, 10])],
    ids=["as many areas as sums", "one area unlike the rest"],
)
def test_a_covariate_does_not_give_back_a_lone_respondents_outcome(tmp_path, sizes, poverty):
    effects, districts = [], ["D05", "D11", "D13", "D17"]
    for outcome in (0, 1):
        shires = Shires(respondents=2000)
        shires.settings["survey"]["areas"] = {"district": "district"}
        for district, size, value in zip(districts, sizes, poverty, strict=False):
            shires.survey = shires.survey.drop(shires.survey.index[shires.survey["district"] == district][size:])
            shires.towns.loc[shires.towns["district"] == district, "poverty"] = value
        shires.survey.loc[shires.survey["district"] == "D05", "ill"] = outcome
        effects.append(shires.warehouse(tmp_path / str(outcome)).query("from random_effects"))
    pd.testing.assert_frame_equal(*effects, atol=1e-9)


def test_a_coverage_does_not_give_back_a_withheld_areas_people(tmp_path):
    files = practices(3, {})
    files["people"] = files["people"].replace("P03,Female,20-64,1000", "P03,Female,20-64,23")
    warehouse = village(tmp_path, files, thresholds={"withhold_below": 10})
    whole = warehouse.query("from prevalence_estimates where area_code = 'ALL'").iloc[0]
    assert whole[["population", "population_coverage"]].tolist() == [2000, 1]
    assert warehouse.query("from qof_comparison where area_code = 'P03'")["list_size"].isna().all()
    assert set(warehouse.query("from qof_history")["area_code"]) == {"ALL", "P01", "P02"}


def test_area_effects_do_not_give_back_a_region_of_three(tmp_path):
    study = plain(source="fitted", has_area_effects=True)
    survey = study.files["survey"].assign(everywhere=1)
    study.files["survey"] = pd.concat([survey.query("district != 'D4'"), survey.query("district == 'D4'").head(3)])
    study.settings["survey"]["design"]["stratum"] = "everywhere"
    warehouse = study.warehouse(tmp_path)
    assert warehouse.query("from direct_estimates where breakdown = 'district'").empty
    assert warehouse.query("select columns('direct|error|variance') from area_effects").isna().all(axis=None)


def test_a_direct_estimate_does_not_give_back_a_few_cases(tmp_path):
    study = plain(source="fitted")
    survey = study.files["survey"]
    survey.loc[survey.query("sex == 'male' and ill == 1").index[3:], "ill"] = 0
    warehouse = study.warehouse(tmp_path)
    assert (
        warehouse.query("from sample_characteristics where variable = 'outcome' and sex = 'male'")["respondents"]
        .isna()
        .all()
    )
    assert set(warehouse.query("from direct_estimates")["breakdown"]) == {"all", "wave", "age_band", "district"}


def test_one_stratum_of_risk_groups_is_never_withheld_alone(tmp_path):
    study = plain(source="fitted")
    study.settings["factors"]["smoking"] = {"levels": ["no", "yes"], "survey_shares": True}
    study.condition["terms"], survey = ["sex", "age_band", "smoking"], study.files["survey"]
    survey.loc[survey.query("sex == 'male' and age >= 65 and smoking == 'yes'").index[2:], "smoking"] = "no"
    withheld = study.warehouse(tmp_path).query("from risk_groups where respondents is null")
    assert withheld["sex"].tolist() == ["male", "male"]
    assert "65_plus" in set(withheld["age_band"])
