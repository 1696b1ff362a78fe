"""Totals, benchmarks and area effects, where the areas are not all that a total is for."""

import numpy as np
import pytest
from scipy.special import expit, logit

from browser import data_in
from prevalence.errors import InputError
from prevalence.report import render_report
from small_studies import plain
from support import warnings
from village import FILES, practices, village

WITHOUT_HOMES = {"people": FILES["people"] + "\nP3,Male,20-64,450"}


def test_an_excluded_area_keeps_its_part_of_a_count_of_cases(tmp_path):
    warehouse = village(tmp_path, WITHOUT_HOMES, conditions__cough__benchmark={"cases": {"ALL": 270}})
    whole = warehouse.query("from prevalence_estimates where area_code = 'ALL'").iloc[0]
    assert whole[["prevalence", "cases", "population_coverage"]].tolist() == pytest.approx([0.3, 135, 0.5])


def test_a_count_of_cases_is_refused_where_the_people_are_unknown(tmp_path):
    files = {"qof": FILES["qof"] + "\nP3,HYP,50,450"}
    warehouse = village(tmp_path, files, conditions__cough__benchmark={"cases": {"ALL": 270}})
    [message] = warehouse.query("from data_quality where outcome = 'error'")["message"]
    assert message.startswith("cough: 1 of 1 areas with a benchmark of cases, such as ALL, may hold people")


def test_only_rows_that_moved_are_labelled_and_a_warning_tells_of_neighbours(tmp_path):
    study = plain(is_apportioned=True)
    study.condition["benchmark"] = {"level": "district", "prevalence": {"D1": 0.15}}
    rows = (warehouse := study.warehouse(tmp_path)).query("from prevalence_estimates")
    has_moved = (rows["prevalence"] - rows["unadjusted_prevalence"]).abs() > 1e-12
    assert 0 < has_moved[rows["area_level"] == "practice"].sum() < 12
    assert (rows["method"] == "independent, benchmarked").tolist() == has_moved.tolist()
    assert "areas with no benchmark move too" in warnings(warehouse)


def test_a_benchmark_far_from_the_model_gets_a_warning(tmp_path):
    warehouse = village(tmp_path, conditions__cough__benchmark={"prevalence": {"ALL": 0.03}})
    assert "2 of 2 areas have their odds more than doubled or halved" in warnings(warehouse)


def test_an_impossible_benchmark_is_named_with_its_condition_and_area(tmp_path):
    study = plain()
    study.condition["benchmark"] = {"level": "district", "cases": {"D1": 20_000, "D3": 9e6}}
    with pytest.raises(InputError, match=r'conditions.cough.benchmark .* district "D3" is at or above'):
        study.warehouse(tmp_path).ref("prevalence_estimates")


@pytest.mark.parametrize("covered", [1, 3])
def test_a_region_that_is_barely_covered_is_not_forced_to_a_total(tmp_path, covered):
    """The study's practices are in one district, or three, and have a few stray patients in the others."""
    study = plain(source="fitted", has_area_effects=True, is_apportioned=True, covered_districts=covered)
    regions = (warehouse := study.warehouse(tmp_path)).query("from area_effects").set_index("area_code")
    assert regions["is_covered"].tolist() == [covered == 3] * 3 + [False]
    assert warnings(warehouse).count("not brought to a total: " + ("D4." if covered == 3 else "D1, D2, D3, D4.")) == 1
    assert warehouse.failing_tests() == []

    survey = study.files["survey"].assign(intercept="all")
    survey["age_band"] = np.select([survey["age"] < 45, survey["age"] < 65], ["16_44", "45_64"], "65_plus")
    log_odds = sum(
        row.estimate * (survey[row.term.split(":")].agg(":".join, axis=1) == row.level)
        for row in warehouse.query("from model_coefficients where model = 'local'").itertuples()
    )
    predicted = np.average(expit(log_odds), weights=survey["weight"] * (survey["district"] == "D4"))
    assert regions.loc["D4", "synthetic_prevalence"] == pytest.approx(predicted)
    if covered == 1:
        shares = warehouse.query("from area_membership where area_level = 'district' and base_area_code = 'P00'")
        strata = warehouse.query("from prevalence_by_age_sex where area_code = 'P00'")
        effect = shares["fraction"] @ regions.loc[shares["area_code"], "effect"].to_numpy()
        assert effect < -0.2, "the survey's D1 has an effect of -0.4"
        assert (logit(strata["prevalence"]) - logit(strata["unadjusted_prevalence"])).tolist() == pytest.approx(
            [effect] * 6
        )


def tables_with_figures_for(warehouse, key):
    tables = [name for name, kind in warehouse.ref("release_contents").fetchall() if kind == "table"]
    with_keys = (name for name in tables if "area_key" in warehouse.ref(name).columns)
    found = {name for name in with_keys if len(warehouse.query(f"from {name} where area_key = '{key}'"))}
    return found - {"areas", "area_membership", "excluded_areas", "qof_comparison"}


@pytest.mark.parametrize("lacking", ["homes", "people"])
def test_a_small_part_of_the_country_is_not_published_under_its_name(tmp_path, lacking):
    study = plain(forecasts=True, has_burden=True)
    study.files[lacking] = study.files[lacking].query("practice < 'P03'")
    warehouse = study.warehouse(tmp_path)
    assert warehouse.query("from prevalence_estimates")["area_code"].tolist() == ["N0", "P00", "P01", "P02"]
    # Its registers are whole.
    assert tables_with_figures_for(warehouse, "country:ALL") == {"qof_history"}
    left_out = warehouse.query("from excluded_areas where reason = 'too_little_covered'")
    assert left_out["area_code"].tolist() == ["ALL", "D1", "D2", "D3"]
    whole = warehouse.query("from qof_comparison where area_code = 'ALL'").iloc[0]
    assert whole["status"] == "too_little_covered"
    assert whole[["register", "model_prevalence", "expected_cases", "gap"]].isna().all()
    assert warehouse.failing_tests() == []

    page = render_report(warehouse.connection, "")
    assert "<h1>Prevalence in part of Everywhere</h1>" in page
    assert "There is no figure for the whole. The areas with an estimate hold under half" in page
    assert "ALL" not in data_in(page)["areas"]["code"], "so nothing is set against it"


def test_a_headline_says_what_share_it_covers(tmp_path):
    files = practices(4, {})
    files["homes"] = files["homes"].replace("\nP04,E012,1000", "")
    warehouse = village(tmp_path, files)
    warehouse.ref("release_contents")
    assert "which hold 75% of its people" in render_report(warehouse.connection, "")


@pytest.mark.parametrize("level", ["district", "county"])
def test_a_few_stray_patients_are_not_their_district(tmp_path, level):
    """The counties are in a lookup of their own, which has no homes in it."""
    study = plain(is_apportioned=True, covered_districts=3, has_burden=True)
    study.files["counties"] = (
        study.files["lsoas"][["district"]].drop_duplicates().assign(county=lambda x: x["district"])
    )
    columns = {name: {"code": name} for name in ("district", "county")}
    study.settings["inputs"]["lookups"]["counties"] = {"file": "counties.csv", "geographies": columns}
    study.settings["areas"]["apportioned"].append("county")
    warehouse = study.warehouse(tmp_path)
    assert len(warehouse.query(f"from area_membership where area_key = '{level}:D4'"))
    assert tables_with_figures_for(warehouse, f"{level}:D4") == set()
    rows = warehouse.query(f"from prevalence_estimates where area_level = '{level}'")
    assert rows["area_code"].tolist() == ["D1", "D2", "D3"]
    assert warehouse.failing_tests() == []


def test_the_registers_of_a_few_practices_are_not_the_countrys(tmp_path):
    study = plain()
    study.files["qof"] = study.files["qof"].query("practice < 'P03'")
    warehouse = study.warehouse(tmp_path)
    assert set(warehouse.query("from qof_comparison where register > 0")["area_code"]) == {"N0", "P00", "P01", "P02"}
    history = warehouse.query("from qof_history where area_level != 'practice'")
    total = study.files["qof"].query("group == 'DEP'")["n"].sum()
    assert history.set_index("area_key")["register"].to_dict() == {"district:unallocated": total, "pcn:N0": total}
    assert warehouse.failing_tests() == []
