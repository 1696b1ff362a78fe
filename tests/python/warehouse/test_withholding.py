"""No published table gives back what another withholds."""

import pandas as pd
import pytest

from small_studies import plain
from support import warnings
from village import practices, village

SMOKING = "condition = 'cough' and term = 'smoking'"


def test_area_effects_do_not_give_a_withheld_areas_cases_back(tmp_path):
    warehouse = plain(source="fitted", has_area_effects=True, withholds=True).warehouse(tmp_path)
    assert warehouse.query("from excluded_areas where reason = 'withheld'")["area_code"].tolist() == ["P11"]
    rows = warehouse.query("""
        select effects.prevalence * population - cases as rest, population_coverage
        from area_effects as effects join prevalence_estimates using (area_key)
    """)
    assert rows["population_coverage"].min() < 1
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


def test_no_odds_ratio_test_or_curve_gives_back_a_group_of_three(tmp_path):
    warehouse = with_three_smokers().warehouse(tmp_path)
    assert warehouse.query("from sample_characteristics where variable = 'smoking'")["respondents"].isna().all()
    assert set(warehouse.query("from model_coefficients where model = 'univariable'")["term"]) == {"sex", "age_band"}
    alone = warehouse.query(f"from model_terms where {SMOKING} and model = 'univariable'")
    assert alone[["f_statistic", "p_value", "adjusted_p_value"]].isna().all(axis=None)
    assert warehouse.query("from model_roc_curves").empty
    assert warehouse.query("from model_calibration").empty
    assert "(smoking), whose health its coefficients hint at" in warnings(warehouse)


def test_nor_does_a_term_that_the_estimates_do_without(tmp_path):
    study = with_three_smokers()
    study.settings["factors"]["smoking"] = {"levels": ["no", "yes"], "survey_only": True}
    study.condition.update(select={"candidates": ["wealth"]}, screen=["sex:smoking"])
    warehouse = study.warehouse(tmp_path)
    assert warehouse.query(f"from model_coefficients where {SMOKING}").empty
    assert warehouse.query(f"from model_terms where {SMOKING}")["f_statistic"].isna().all()
    # The fit's own refusal would say who has no cases.
    assert warehouse.query("from model_interactions")["refusal"].item().startswith("withheld")
    assert set(warehouse.query("from model_roc_curves")["model"]) == {"local"}


def test_a_model_whose_estimate_is_a_small_groups_own_rate_is_refused(tmp_path):
    study = with_three_smokers()
    study.condition["terms"] = ["smoking"]
    [message] = study.warehouse(tmp_path).query("from data_quality where outcome = 'error'")["message"]
    assert "(smoking), whose health its coefficients would give away. Merge" in message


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
