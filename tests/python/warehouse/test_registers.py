"""A register is compared only if it means what the comparison takes it to mean."""

import pytest

from prevalence.errors import InputError
from support import warnings
from village import FILES, YOUNG, YOUNG_SMOKER, practices, village

RISK = 0.2 * YOUNG + 0.8 * YOUNG_SMOKER


def comparison(warehouse):
    return warehouse.query("from qof_comparison").set_index("area_code")


def test_a_register_of_new_diagnoses_gives_no_gap(tmp_path):
    files = practices(6, {f"P0{number}": 15 for number in range(1, 7)})
    rows = comparison(warehouse := village(tmp_path, files))
    assert rows["gap"].isna().all()
    assert rows["is_doubtful"].all()
    assert rows.loc["ALL", "detection_ratio"] == pytest.approx(15 / (1000 * RISK))
    finding = warehouse.query("from case_finding")
    assert finding["is_doubtful"].tolist() == [True] * 6
    assert finding[["gap", "extra_at_upper_quartile"]].isna().all(axis=None)
    assert "cough: the register holds 0.039 times the expected cases" in warnings(warehouse)
    assert "HYP in qof.csv" in warnings(warehouse)

    accepted = comparison(village(tmp_path, files, thresholds={"detection_ratio": [0.01, None]}))
    assert accepted.loc["ALL", "gap"] == pytest.approx(6 * (1000 * RISK - 15))
    assert not accepted["is_doubtful"].any()


def test_a_register_far_above_the_model_gives_no_gap(tmp_path):
    assert comparison(village(tmp_path, {"qof": FILES["qof"].replace("60.0", "300")}))["gap"].isna().all()


def with_children(folder, rows):
    """One practice of 1,000 young women and 250 girls."""
    files = practices(1, {})
    files |= {"people": files["people"] + "\nP01,Female,0-14,250", "qof": "practice,group,n,list\n" + rows}
    return village(folder, files, conditions__cough__qof_group="DEP")


@pytest.mark.parametrize(
    ("rows", "adults", "is_of_everyone"),
    [
        ("P01,DEP,300,1250\nP01,HYP,9,1250", 1000, True),
        ("P01,DEP,300,1250", 1000, True),
        # Older lists, as short as today's adults nearly are.
        ('P01,DEP,300,1050\nP01,CHD,9,"1,050"', 840, True),
        ("P01,DEP,300,1000\nP01,HYP,9,1250", 1000, False),
        ("P01,DEP,300,1000", 1000, False),
        # Later lists, whose adults are as many as everyone was.
        ("P01,DEP,300,1240\nP01,HYP,9,1550", 1240, False),
    ],
)
def test_expected_cases_rest_on_the_list_of_the_registers_ages(tmp_path, rows, adults, is_of_everyone):
    row = comparison(warehouse := with_children(tmp_path, rows)).loc["P01"]
    assert row[["expected_cases", "list_size"]].tolist() == pytest.approx([RISK * adults, adults])
    assert ("1 of 1 lists are of all ages" in warnings(warehouse)) == is_of_everyone


def test_a_model_of_one_sex_is_not_compared_with_a_register_of_both(tmp_path):
    warehouse = village(tmp_path, conditions__cough__sexes="female")
    [check] = warehouse.query("from data_quality where check_name = 'model_covers_register_ages'").itertuples()
    assert check.outcome == "warning"
    assert "both sexes, and the model covers only female" in check.message
    assert_not_compared(warehouse)


def assert_not_compared(warehouse):
    rows = comparison(warehouse).loc[["007", "ALL"]]
    assert rows[["register", "status", "is_doubtful"]].to_numpy().tolist() == [[60, "not_comparable", True]] * 2
    assert rows[["expected_cases", "expected_prevalence", "gap", "detection_ratio"]].isna().all(axis=None)
    assert rows["register_doubt"].str.contains("different ages or sexes").all()
    for table in ("case_finding", "qof_agreement", "register_ratios_by_age"):
        assert warehouse.query(f"from {table}").empty
    assert warehouse.failing_tests() == []


@pytest.mark.parametrize(("key", "value"), [("max_age", 64), ("min_age", 65), ("qof_group", "AST")])
def test_a_register_of_more_ages_than_the_model_has_no_gap_rank_or_patients_to_find(tmp_path, key, value):
    files = {
        "qof": FILES["qof"] + "\n007,AST,60,500",
        "people": FILES["people"].replace("0-14,80", "0-5,0\n007,Female,6-14,80"),
    }
    assert_not_compared(village(tmp_path, files, **{f"conditions__cough__{key}": value}))


def of_ages(list_type, group, size):
    files = practices(1, {})
    qof = f"practice,group,n,list,PATIENT_LIST_TYPE\nP01,{group},300,{size},{list_type}"
    return files | {"people": files["people"] + "\nP01,Female,0-14,250", "qof": qof}


@pytest.mark.parametrize(("list_type", "group", "size", "age"), [("TOTAL", "RA", 1500, 0), ("16OV", "NEW", 1200, 16)])
def test_a_registers_ages_are_those_that_its_file_gives(tmp_path, list_type, group, size, age):
    """The list is a fifth longer than the head count of its own ages."""
    warehouse = village(tmp_path, of_ages(list_type, group, size), conditions__cough__qof_group=group)
    assert comparison(warehouse).loc["P01", "expected_cases"] == pytest.approx(1200 * RISK)
    assert warehouse.query("from conditions")["qof_min_age"].item() == age


def test_a_file_whose_ages_would_change_the_cases_gives_the_line_to_add(tmp_path):
    files = of_ages("20OV", "HYP", 1000)
    with pytest.raises(InputError, match=r'"HYP" from age 20.*Add "qof_min_age: 20" under conditions.cough'):
        village(tmp_path, files).gate()
    stated = village(tmp_path, files, conditions__cough__qof_min_age=20)
    assert comparison(stated).loc["P01", "expected_cases"] == pytest.approx(1000 * RISK)


def test_a_register_that_ends_at_an_age_is_compared_only_with_a_model_that_does(tmp_path):
    files = of_ages("16_64", "RA", 1000)
    files["people"] += "\nP01,Female,65+,400"
    wider = village(tmp_path, files, conditions__cough__qof_group="RA")
    assert comparison(wider).loc["P01", "status"] == "not_comparable"
    same = village(tmp_path, files, conditions__cough__qof_group="RA", conditions__cough__max_age=64)
    assert comparison(same).loc["P01", "expected_cases"] == pytest.approx(1000 * RISK)


@pytest.mark.parametrize("listed", [400, 500], ids=["women", "everyone"])
def test_a_register_can_be_of_one_sex(tmp_path, listed):
    files = {"qof": FILES["qof"].replace("500", str(listed))}
    warehouse = village(tmp_path, files, conditions__cough__sexes="female", conditions__cough__qof_sexes="female")
    row = comparison(warehouse).loc["007"]
    assert row["expected_cases"] == pytest.approx(300 * (0.8 * YOUNG + 0.2 * YOUNG_SMOKER))
    assert "both sexes" not in warnings(warehouse)


@pytest.mark.parametrize(
    ("usual", "slip", "doubt"),
    [(300, 920, "over 75% of its list"), (120, 700, "over 5 times what is usual"), (300, 30, "under 1/5 of what")],
)
def test_an_implausible_register_is_flagged(tmp_path, usual, slip, doubt):
    warehouse = village(tmp_path, practices(12, {f"P{n:02}": usual + n for n in range(1, 13)} | {"P03": slip}))
    finding = warehouse.query("from case_finding where is_doubtful")
    assert finding["area_code"].tolist() == ["P03"]
    assert doubt in finding["register_doubt"].item()
    assert comparison(warehouse).query("is_doubtful").index.tolist() == ["P03"]
    assert "1 of 12 registers are implausible for their list, and are marked doubtful, such as P03" in warnings(
        warehouse
    )


def test_coverage_is_of_the_list(tmp_path):
    files = practices(3, {})
    files["homes"] = files["homes"].replace("P02,E012,1000", "P02,E012,200").replace("P03,E012,1000", "P03,E012,1500")
    rows = (warehouse := village(tmp_path, files)).query("from prevalence_estimates").set_index("area_code")
    assert rows["lsoa_coverage"].to_dict() == pytest.approx({"ALL": 2.2 / 3, "P01": 1, "P02": 0.2, "P03": 1})
    assert rows.query("is_low_coverage").index.tolist() == ["ALL", "P02"]
    assert "homes.csv: 1 of 3 areas have under 90% of their list in it" in warnings(warehouse)
