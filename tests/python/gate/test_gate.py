"""What the gate reports, what it lets through, and what a study can withhold."""

import json

import pytest

from prevalence.errors import InputError
from shires import Shires
from support import command, warnings, write_study
from village import FILES, YOUNG, YOUNG_SMOKER, practices, village
from warehouse import Warehouse


def test_every_problem_is_reported_in_one_run(tmp_path):
    files = {
        "people": FILES["people"].replace("220", "many").replace("P2,Male", "P2,Mail"),
        "homes": FILES["homes"] + "\nP2,E012,1\nP2,E011,-4",
        "smoking": FILES["smoking"].replace("E012", "E019"),
        "qof": "",
    }
    warehouse = village(tmp_path, files)
    with pytest.raises(InputError) as caught:
        warehouse.gate()
    for problem in ['"many"', '"Mail"', "repeats practice P2, lsoa E012", '"-4"', "no data for", "qof.csv has no rows"]:
        assert problem in str(caught.value)
    assert (warehouse.query("select * from input_quality")["outcome"] == "error").sum() == 6


def test_a_missing_file_is_not_echoed_by_the_checks_that_need_it(tmp_path):
    warehouse = village(tmp_path, inputs__population__file="absent.csv")
    assert warehouse.query("select * from input_quality where outcome = 'error'")["subject"].tolist() == [
        "inputs.population"
    ]


def with_a_lonely_psu(**design):
    """Regions are the strata and districts the PSUs. R1 keeps one of its four."""
    shires = Shires(respondents=600)
    shires.survey = shires.survey.query("district not in ('D05', 'D06', 'D07')")
    shires.settings["survey"]["design"] |= {"stratum": "region", "psu": "district"} | design
    return shires


def test_check_refuses_a_lonely_psu(tmp_path):
    result = command("prevalence", "check", with_a_lonely_psu().write(tmp_path), cwd=tmp_path)
    assert result.returncode == 1
    assert result.stderr.startswith(
        'survey.csv: the model for "cough" cannot be fitted: stratum r1 of wave one has only one PSU, so its variance '
        'is unknown. Merge it with a neighbour, or set survey.design.lonely_psu to "adjust" or "certainty".'
    )


@pytest.mark.parametrize("choice", ["adjust", "certainty"])
def test_a_lonely_psu_may_be_allowed_but_not_in_every_stratum(tmp_path, choice):
    with_a_lonely_psu(lonely_psu=choice).warehouse(tmp_path / "one").gate()
    with pytest.raises(InputError, match="no stratum has analysed rows in two PSUs"):
        with_a_lonely_psu(lonely_psu=choice, stratum="district").warehouse(tmp_path / "all").gate()


def test_a_lonely_psu_with_nobody_in_the_analysis_does_no_harm(tmp_path):
    shires = with_a_lonely_psu()
    shires.condition["eligible"] = "region != 'R1'"
    shires.warehouse(tmp_path).gate()


def test_levels_in_another_order_or_with_spaces_change_nothing(tmp_path):
    expected = village(tmp_path / "plain").query("select * from prevalence_estimates")
    levels = {"yes": {"columns": "current"}, "no": {"columns": "never"}}
    files = {
        "people": FILES["people"].replace("Female,", "Female ,"),
        "smoking": "CURRENT,Never ,all,lsoa\n8,2,10,E012\n0,10,10,E011",
    }
    other = village(tmp_path / "other", files, factors__smoking__levels=levels, factors__sex__levels=["male", "female"])
    assert other.query("select * from prevalence_estimates")["cases"].tolist() == pytest.approx(
        expected["cases"].tolist()
    )


def test_a_few_unusable_rows_cost_only_their_own_areas(tmp_path):
    files = practices(12, {"P02": 1001})
    files["people"] += "\nP03,Male,65+,[c]"
    warehouse = village(tmp_path, files)
    assert 'column n has "1001" in 1 row (first: row 3), which is more than its list' in warnings(warehouse)
    assert warehouse.query("select * from excluded_areas")["area_code"].tolist() == ["P03"]
    assert warehouse.query("select * from qof_comparison where area_code = 'ALL'")["register"].item() == 1000


def test_an_area_missing_from_one_source_is_flagged(tmp_path):
    warehouse = village(tmp_path)
    assert warehouse.query("select * from areas where missing_from is not null")[
        ["area_code", "missing_from"]
    ].to_numpy().tolist() == [["P2", "registers"]]
    assert warehouse.query("select * from prevalence_estimates where is_missing_from_a_source")[
        "area_code"
    ].tolist() == ["P2"]


def test_a_file_that_stops_early_warns_and_one_cut_mid_line_stops(tmp_path):
    files = practices(12, {})
    files["homes"] = files["homes"].partition("\nP08")[0]
    assert "It stops at P07, so it may be cut short" in warnings(village(tmp_path, files))
    warehouse = village(tmp_path, files)
    (tmp_path / "homes.csv").write_text(files["homes"][:-1])
    with pytest.raises(InputError, match="It stops at P07"):
        warehouse.gate()


def test_files_of_different_dates_warn(tmp_path):
    files = {"people_2025-04": FILES["people"], "homes": FILES["homes"].replace("\n", ",01Jul2022\n") + ",01Jul2022"}
    changes = {
        "inputs__population__file": "people_*",
        "inputs__population__date": "day",
        "inputs__registrations__date": "01Jul2022",
    }
    assert "homes.csv is dated 2022-07-01, 33 months before people_2025-04.csv" in warnings(
        village(tmp_path, files, **changes)
    )


def test_a_value_outside_its_stated_range_stops(tmp_path):
    with pytest.raises(InputError, match=r'column current has "0".*outside \[1.0, null\]'):
        village(tmp_path, inputs__tables__smoking__ranges={"current": [1, None]}).gate()


def test_small_counts_are_withheld_and_no_total_gives_them_back(tmp_path):
    files = practices(4, {"P02": 7})
    files["people"] = files["people"].replace("P03,Female,20-64,1000", "P03,Female,20-64,9")
    warehouse = village(tmp_path, files, thresholds={"withhold_below": 10})
    estimates = warehouse.query("select * from prevalence_estimates").set_index("area_code")
    assert list(estimates.index) == ["ALL", "P01", "P02", "P04"]
    assert estimates.loc["ALL", ["cases", "population_coverage"]].tolist() == pytest.approx(
        [3000 * (0.2 * YOUNG + 0.8 * YOUNG_SMOKER), 1]
    )
    comparison = warehouse.query("select * from qof_comparison").set_index("area_code")
    assert comparison.loc[["P02", "P03"], "status"].tolist() == ["withheld"] * 2
    assert comparison["register"].fillna(-1).to_dict() == {"ALL": 200, "P01": 100, "P02": -1, "P03": 100, "P04": 100}
    excluded = warehouse.query("select * from excluded_areas")
    assert excluded["reason"].tolist() == ["withheld"]
    assert excluded["population"].isna().all()
    assert "P03" not in set(warehouse.query("select * from area_shares")["area_code"])
    assert (
        warehouse.query("select population, population_share, cases from prevalence_by_age_sex").isna().all(axis=None)
    )
    assert warehouse.failing_tests() == []


def test_build_info_is_enough_to_build_again(tmp_path):
    first = village(tmp_path / "first")
    settings = json.loads(first.query("select * from build_info")["settings"].item())
    again = Warehouse(write_study(tmp_path / "again", settings), tmp_path / "first")
    for table in ("prevalence_estimates", "build_info"):
        assert again.query(f"select * from {table}").equals(first.query(f"select * from {table}"))


def test_what_moved_since_the_last_release(tmp_path):
    before = village(tmp_path, practices(4, {}))
    (tmp_path / "current").mkdir()
    for name in ("prevalence_estimates", "qof_comparison", "area_membership"):
        before.ref(name).write_parquet(str(tmp_path / f"{name}.parquet"))
    for path in tmp_path.glob("*.parquet"):
        path.rename(tmp_path / "current" / path.name)
    (tmp_path / "current/RELEASE").write_text("00001")

    files = {name: text.replace("P04", "P05") for name, text in practices(4, {"P02": 111, "P03": 109}).items()}
    files["homes"] = files["homes"].replace("P01,E012", "P01,E011")
    after = village(tmp_path, files)
    changes = after.query("select * from release_changes where area_level = 'practice'").set_index("area_code")
    assert changes["status"].tolist() == ["kept", "kept", "kept", "gone", "new"]
    assert changes["is_large"].tolist() == [True, True, False, True, False]
    assert changes.loc["P01", "relative_change"] == pytest.approx(YOUNG / (0.2 * YOUNG + 0.8 * YOUNG_SMOKER) - 1)
    assert "have gone, or moved by more than" in warnings(after)


def test_a_suppressed_lsoa_count_lowers_the_coverage(tmp_path):
    warehouse = village(tmp_path, {"homes": "practice,lsoa,n\n007,E011,*\n007,E012,200\nP2,E012,50"})
    estimate = warehouse.query("select * from prevalence_estimates where area_code = '007'").iloc[0]
    assert estimate[["lsoa_coverage", "is_low_coverage"]].tolist() == [pytest.approx(200 / 500), True]


def test_names_and_labels_stay_text(tmp_path):
    area, level = "=x'); drop table areas; {{ 1 }} ../..", 'it\'s "so"; -- {}'
    files = {name: text.replace("P2", area) for name, text in FILES.items()}
    warehouse = village(
        tmp_path,
        files,
        factors__smoking__levels={"no": {"columns": "never"}, level: {"columns": "current"}},
        conditions__cough__published__odds_ratios__smoking={"no": 1, level: 3},
        conditions__cough__published__reference_shares__smoking={"no": 1, level: 1},
    )
    estimates = warehouse.query("select * from prevalence_estimates").set_index("area_name")
    assert estimates.loc[area, "prevalence"] == pytest.approx(0.2 * YOUNG + 0.8 * YOUNG_SMOKER)
    assert level in set(warehouse.query("select * from model_coefficients")["level"])
    assert area in warnings(warehouse)
    assert warehouse.failing_tests() == []


def test_an_area_that_lacks_a_row_of_head_counts_is_named_and_not_estimated(tmp_path):
    files = practices(3, {})
    rows = [f"P0{n},{sex},{age},10" for n in "123" for sex in ("Female", "Male") for age in ("0-64", "65+")]
    whole, short = (files | {"people": "\n".join(["practice,sex,age,n", *own])} for own in (rows, rows[:5] + rows[6:]))
    assert "lacks ages" not in warnings(village(tmp_path, whole))
    warehouse = village(tmp_path, short)
    assert '"P02" in 1 row (first: row 6), an area that lacks ages or a sex' in warnings(warehouse)
    assert warehouse.query("from excluded_areas")["area_code"].tolist() == ["P02"]
