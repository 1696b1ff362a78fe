"""From area files to published numbers, against hand arithmetic."""

import pytest
from pytest import approx  # noqa: PT013

from prevalence.errors import InputError
from village import FILES, OLD, OLD_SMOKER, YOUNG, YOUNG_SMOKER, village

# Practice 007 has 300 young and 100 old adults, and (300 x 0 + 100 x 0.8) / 400 of its patients smoke.
CASES_007 = 300 * (0.8 * YOUNG + 0.2 * YOUNG_SMOKER) + 100 * (0.8 * OLD + 0.2 * OLD_SMOKER)
CASES_P2 = 50 * (0.2 * YOUNG + 0.8 * YOUNG_SMOKER)
LONG_TABLE = {"file": "long.csv", "area": "area", "factor": "factor", "level": "level"}
FROM_LONG_TABLE = {
    "areas": None,
    "conditions__cough__qof_group": None,
    "factors__sex__local": {"table": "long"},
    "factors__age_band__local": {"table": "long", "name": "age"},
    "factors__smoking": {"local": {"table": "long"}, "levels": {"no": {"labels": ["never", "ex"]}, "yes": {}}},
}


def by_area(warehouse, table="prevalence_estimates"):
    return warehouse.query(f"select * from {table}").set_index("area_code")


def test_estimates_and_their_roll_up(tmp_path):
    warehouse = village(tmp_path)
    estimates = by_area(warehouse)
    assert estimates["cases"].to_dict() == approx({"007": CASES_007, "P2": CASES_P2, "ALL": CASES_007 + CASES_P2})
    assert estimates["population"].to_dict() == approx({"007": 400, "P2": 50, "ALL": 450})
    assert estimates.loc["007", "lsoa_coverage"] == approx(0.8)
    assert estimates["is_low_coverage"].to_dict() == {"007": True, "P2": False, "ALL": True}
    assert estimates["is_small_population"].to_dict() == {"007": False, "P2": True, "ALL": False}
    assert estimates["model_lower_95"].isna().all()
    assert estimates["lower_95"].notna().all()
    assert estimates["interval_note"].str.contains("own error is left out").all()
    assert warehouse.failing_tests() == []


def test_comparison_both_ways(tmp_path):
    comparison = by_area(village(tmp_path), "qof_comparison")
    for area in ("007", "ALL"):
        assert comparison.loc[area, ["qof_prevalence", "model_prevalence", "gap", "detection_ratio"]].tolist() == (
            approx([60 / 500, CASES_007 / 400, CASES_007 - 60, 60 / CASES_007])
        )
    assert comparison.loc["P2", "status"] == "no_register"
    assert comparison.loc["P2", ["register", "gap"]].isna().all()


def test_a_register_with_its_own_ages(tmp_path):
    warehouse = village(tmp_path, {"qof": "practice,group,n,list\n007,DEP,60,360"}, conditions__cough__qof_group="DEP")
    aged_16_and_17 = 40 * (0.8 * YOUNG + 0.2 * YOUNG_SMOKER)
    assert by_area(warehouse, "qof_comparison").loc["007", "expected_cases"] == approx(CASES_007 - aged_16_and_17)


def test_a_suppressed_register_is_unknown(tmp_path):
    warehouse = village(tmp_path, {"qof": FILES["qof"] + "\nP2,HYP,*,50"})
    assert by_area(warehouse, "qof_comparison").loc["P2", "status"] == "no_register"


def test_a_factor_known_by_age_and_sex(tmp_path):
    smoking = """lsoa,sex,age,all,never,current
        ALL,female,16-39,10,10,0
        ALL,female,40-64,30,20,10
        ALL,male,16-64,10,0,10
        ALL,male,65+,10,5,5"""
    table = {"file": "smoking.csv", "area": "lsoa", "sex": "sex", "age": "age"}
    warehouse = village(tmp_path, {"smoking": smoking}, inputs__tables__smoking=table)
    assert by_area(warehouse).loc[["007", "P2"], "cases"].tolist() == approx(
        [300 * (0.75 * YOUNG + 0.25 * YOUNG_SMOKER) + 100 * (OLD + OLD_SMOKER) / 2, 50 * YOUNG_SMOKER]
    )
    assert warehouse.failing_tests() == []


def test_a_stratum_without_data_excludes_only_the_areas_that_have_people_in_it(tmp_path):
    smoking = "lsoa,age,all,never,current\nALL,16-64,10,10,0"
    table = {"file": "smoking.csv", "area": "lsoa", "age": "age"}
    files = {"smoking": smoking, "qof": FILES["qof"] + "\nP2,HYP,5,50"}
    warehouse = village(tmp_path, files, inputs__tables__smoking=table)
    excluded = by_area(warehouse, "excluded_areas")
    assert excluded.loc["007", "explanation"] == "It has no data for: smoking."
    assert excluded.loc["ALL", "reason"] == "too_little_covered"
    assert by_area(warehouse)["cases"].to_dict() == approx({"P2": 50 * YOUNG})


def test_a_table_by_practice_needs_no_registrations(tmp_path):
    smoking = "lsoa,all,never,current\n007,5,4,1\nP2,5,1,4"
    warehouse = village(tmp_path, {"smoking": smoking}, inputs__registrations=None)
    assert by_area(warehouse).loc["ALL", "cases"] == approx(CASES_007 + CASES_P2)


def test_a_condition_of_one_sex_and_some_ages(tmp_path):
    warehouse = village(tmp_path, conditions__cough__sexes="female", conditions__cough__min_age=18)
    assert by_area(warehouse).loc["007", "cases"] == approx(260 * (0.8 * YOUNG + 0.2 * YOUNG_SMOKER))
    assert by_area(warehouse, "excluded_areas")["reason"].to_dict() == {"P2": "no_people_of_these_ages"}
    assert warehouse.failing_tests() == []


@pytest.mark.parametrize(("kind", "scale"), [("count", 400), ("share", 1)])
def test_areas_from_a_long_table(tmp_path, kind, scale):
    shares = {"sex,male": 1, "sex,female": 0, "age,16_64": 0.75, "age,65_plus": 0.25}
    shares |= {"smoking,never": 0.5, "smoking,ex": 0.3, "smoking,Yes ": 0.2}
    long = "area,factor,level,n\n" + "\n".join(f"A,{key},{share * scale}" for key, share in shares.items())
    warehouse = village(
        tmp_path, {"long": long}, inputs={"tables": {"long": LONG_TABLE | {kind: "n"}}}, **FROM_LONG_TABLE
    )
    estimate = by_area(warehouse).loc["A"]
    assert estimate["prevalence"] == approx(CASES_007 / 400)
    assert estimate["cases"] == approx(CASES_007 if kind == "count" else float("nan"), nan_ok=True)
    assert warehouse.failing_tests() == []


def test_shares_that_do_not_add_up_are_refused(tmp_path):
    long = "area,factor,level,n\nA,sex,male,1\nA,sex,female,0\nA,age,16_64,1\nA,age,65_plus,0\n"
    long += "A,smoking,no,80\nA,smoking,yes,20"
    warehouse = village(
        tmp_path, {"long": long}, inputs={"tables": {"long": LONG_TABLE | {"share": "n"}}}, **FROM_LONG_TABLE
    )
    with pytest.raises(
        InputError, match=r'long.csv: column area has "A" in 2 rows \(first: row 6\), whose shares of "smoking"'
    ):
        by_area(warehouse)


def test_ranks_run_from_the_highest_score(tmp_path):
    factor = {"local": {"table": "smoking", "rank": "rank"}, "levels": ["no", "yes"]}
    warehouse = village(tmp_path, {"smoking": "lsoa,rank\nE011,2\nE012,1"}, factors__smoking=factor)
    assert by_area(warehouse).loc["P2", "prevalence"] == approx(YOUNG_SMOKER)


def test_every_exclusion_has_its_reason(tmp_path):
    files = {
        "people": FILES["people"] + "\nKIDS,Male,0-14,5\nHOMELESS,Male,65+,5\nWELSH,Male,65+,5",
        "homes": FILES["homes"] + "\nKIDS,E011,5\nWELSH,W011,5\nSHUT,E011,9",
        "qof": FILES["qof"] + "\nGONE,HYP,1,9",
    }
    warehouse = village(tmp_path, files)
    assert by_area(warehouse, "excluded_areas")["reason"].to_dict() == {
        "GONE": "no_age_sex_counts",
        "HOMELESS": "no_lsoa_rows",
        "KIDS": "no_people_of_these_ages",
        "WELSH": "no_risk_factor_data",
    }
    assert by_area(warehouse, "qof_comparison").loc["ALL", "register"] == 60
    assert warehouse.failing_tests() == []


@pytest.mark.parametrize(
    ("files", "changes", "message"),
    [
        (
            {"smoking": FILES["smoking"].replace("E012", "E019")},
            {},
            "smoking.csv: it has no data for 33.33% of patients",
        ),
        ({"smoking": FILES["smoking"].replace("E01", "X")}, {}, "smoking.csv: no code in it belongs"),
        ({"qof": FILES["qof"].replace("007", "7")}, {}, "qof.csv: 2 of 2 areas with head counts are not in it"),
        ({"qof": FILES["qof"].replace("HYP", "NEW")}, {"conditions__cough__qof_group": "NEW"}, "qof_min_age"),
    ],
)
def test_files_that_do_not_meet_stop_the_build(tmp_path, files, changes, message):
    with pytest.raises(InputError, match=message):
        village(tmp_path, files, **changes).gate()


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("people", "220", "2x0", r'people.csv: column n has "2x0" in 1 row \(first: row 4\), which is not a number'),
        ("people", "220", "-1", "which is negative"),
        ("people", "220", "*", "where a count is needed"),
        ("people", "P2,Male", "P2,Persons", 'has "Persons".*no level of factor "sex"'),
        ("people", "0-14", "All ages", "which is no age band"),
        ("people", "0-14", "0-15", "overlaps another age band"),
        ("people", "0-14", "15-19", "row 3 repeats practice 007"),
        ("people", "65+", "60+", "cannot be split at the study's age limit of 65"),
        ("people", "007,Male,65+,100", "007,Male,20-64,1", "no row covers age 65"),
        ("people", "P2,", ",", "column practice has no value"),
        ("people", "P2,Male,20-64,50", "P2,Male", "people.csv cannot be read: row 6 has 2 cells under 4 headings"),
        ("homes", "lsoa", "lsoa11", 'There is no column "lsoa". Did you mean "lsoa11"'),
        ("homes", "NO2011", "E011", "row 4 repeats practice 007, lsoa E011"),
        ("smoking", "10,2,8", "20,2,8", 'not the sum of the levels of "smoking"'),
        ("qof", "60.0", "600", "which is more than its list"),
        ("qof", "HYP", "HYPE", 'no row has the group "HYP". Its groups are HYPE'),
        ("qof", "007,HYP,60.0,500", "", "qof.csv has no rows"),
        ("qof", "500", "500\n007,HYP,1,2", "row 3 repeats practice 007, group HYP"),
    ],
)
def test_bad_files_are_named(tmp_path, file, old, new, message):
    with pytest.raises(InputError, match=message):
        by_area(village(tmp_path, {file: FILES[file].replace(old, new)}), "qof_comparison")


def test_rows_for_the_country_or_a_parent_are_totals_and_not_areas(tmp_path):
    hierarchy = {"file": "map.csv", "area": "practice", "parents": {"network": {"code": "network"}}}
    files = {"people": FILES["people"] + "\nALL,Male,65+,550\nN,Male,65+,550", "map": "practice,network\n007,N\nP2,N"}
    warehouse = village(tmp_path, files, inputs__hierarchy=hierarchy)
    assert by_area(warehouse)["population"].to_dict() == approx({"007": 400, "P2": 50, "N": 450, "ALL": 450})
    assert by_area(warehouse, "excluded_areas").empty


def scored(folder, scores):
    rows = "lsoa,score\n" + "\n".join(f"E01{number},{score}" for number, score in enumerate(scores, start=1))
    factor = {"local": {"table": "smoking", "score": "score"}, "levels": ["no", "yes"]}
    return village(folder, {"smoking": rows}, factors__smoking=factor)


def test_ready_made_groups_keep_their_levels(tmp_path):
    assert by_area(scored(tmp_path, [1, 2, 1, 2, 2])).loc["P2", "prevalence"] == approx(YOUNG_SMOKER)


def test_scores_that_cannot_fill_every_level_stop_the_build(tmp_path):
    with pytest.raises(InputError, match="too many ties to fill the level no"):
        scored(tmp_path, [1, 1]).gate()


def with_districts(folder, lookup, files=None, **changes):
    source = {"file": "lookup.csv", "geographies": {"lsoa": {"code": "lsoa"}, "district": {"code": "district"}}}
    files = {"lookup": "lsoa,district\n" + lookup} | (files or {})
    return village(folder, files, inputs__lookups={"districts": source}, **changes)


def test_patients_outside_the_lookup_are_not_given_to_the_districts_in_it(tmp_path):
    estimates = by_area(with_districts(tmp_path, "E012,Leeds", areas__apportioned=["district"]))
    assert estimates.loc[["Leeds", "unallocated"], "population"].tolist() == approx([100 + 50, 300])


def test_a_lookup_that_places_nobody_stops_the_build(tmp_path):
    with pytest.raises(InputError, match="does not place"):
        with_districts(tmp_path, "X1,Leeds", areas__apportioned=["district"]).gate()


def test_a_code_that_is_both_an_area_and_a_district_needs_a_decision(tmp_path):
    files = {"smoking": "lsoa,all,never,current\n007,5,5,0\nP2,5,0,5"}
    with pytest.raises(InputError, match="code 007 could stand for places in two geographies"):
        with_districts(tmp_path, "E011,P2\nE012,007", files).gate()
    for geography, risk in [("area", YOUNG_SMOKER), ("district", YOUNG)]:
        warehouse = with_districts(tmp_path, "E011,P2\nE012,007", files, inputs__tables__smoking__geography=geography)
        assert by_area(warehouse).loc["P2", "prevalence"] == approx(risk)


def test_an_area_made_of_lsoas_reports_those_without_data(tmp_path):
    files = {"smoking": FILES["smoking"] + "\nE013,*,*,*"}
    warehouse = with_districts(tmp_path, "E011,007\nE012,007\nE013,007\nE014,007", files, inputs__registrations=None)
    assert by_area(warehouse).loc["007", "lsoa_coverage"] == approx(0.5)


def test_the_vintage_guard_sees_codes_without_letters(tmp_path):
    files = {
        "homes": FILES["homes"].replace("E011", "1001").replace("E012", "2001"),
        "smoking": "lsoa,all,never,current\n2001,5,1,4",
    }
    with pytest.raises(InputError, match=r"66\.67% of patients"):
        village(tmp_path, files).gate()


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("ALL,16-19,100,100,0\nALL,20-64,100,50,50\nALL,65+,100,50,50", "shares cannot be added up"),
        ("ALL,16-49,7,7,0\nALL,50+,9,4,5", r"its band 50\+ has no end"),
    ],
)
def test_age_bands_that_cannot_be_pooled_are_refused(tmp_path, rows, message):
    warehouse = village(
        tmp_path, {"smoking": "lsoa,age,all,never,current\n" + rows}, inputs__tables__smoking__age="age"
    )
    with pytest.raises(InputError, match=message):
        by_area(warehouse)


def test_a_suppressed_part_of_an_age_band_leaves_the_band_unknown(tmp_path):
    smoking = "lsoa,age,all,never,current\nALL,16-19,7,7,0\nALL,20-64,*,*,*\nALL,65+,9,4,5"
    warehouse = village(tmp_path, {"smoking": smoking}, inputs__tables__smoking__age="age")
    assert by_area(warehouse, "excluded_areas").loc["P2", "reason"] == "no_risk_factor_data"


def test_national_shares_are_never_a_mean_of_percentages(tmp_path):
    percentages = "lsoa,all,never,current\nE011,100,100,0\nE012,100,20,80"
    unstated = {"conditions__cough__published__reference_shares__smoking": None}
    with pytest.raises(InputError, match='national shares of "smoking" are unknown'):
        by_area(village(tmp_path, {"smoking": percentages}, **unstated))
    warehouse = village(tmp_path, {"smoking": percentages + "\nALL,100,50,50"}, **unstated)
    assert by_area(warehouse).loc["007", "cases"] == approx(CASES_007)


def test_counts_of_adults_alone_are_not_scaled_up_to_an_all_age_list(tmp_path):
    warehouse = village(tmp_path, {"people": FILES["people"].replace("007,Female,0-14,80", "P2,Male,65+,0")})
    assert by_area(warehouse, "qof_comparison").loc["007", "expected_cases"] == approx(CASES_007)


def test_a_folder_that_is_no_release_is_never_replaced(tmp_path):
    (tmp_path / "current").mkdir()
    (tmp_path / "current/notes.txt").write_text("mine")
    with pytest.raises(InputError, match="current exists and is not a release"):
        village(tmp_path).ref("study")
