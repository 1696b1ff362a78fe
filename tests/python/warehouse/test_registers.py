"""A register is compared only if it means what the comparison takes it to mean."""

import pytest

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


def test_a_model_of_one_sex_is_doubtful_against_a_register_of_both(tmp_path):
    warehouse = village(tmp_path, conditions__cough__sexes="female")
    [check] = warehouse.query("from data_quality where check_name = 'model_covers_register_ages'").itertuples()
    assert check.outcome == "warning"
    assert "both sexes, and the model covers only female" in check.message
    assert comparison(warehouse).loc[["007", "ALL"], "is_doubtful"].all()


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
