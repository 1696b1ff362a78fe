"""Several years of registers make a history, and the comparison keeps to the latest."""

import os

import pandas as pd
import pytest

from prevalence.errors import InputError
from support import warnings, write_study
from village import FILES, practices, settings
from warehouse import Warehouse

USUAL = {f"P{number:02}": (200, 1000) for number in range(1, 31)}


def year(changes=(), group="HYP"):
    rows = (f"{code},{group},{own[0]},{own[1]}" for code, own in (USUAL | dict(changes)).items() if own)
    return "\n".join(["practice,group,n,list", *rows])


def over_the_years(folder, front, behind=None, practices_counted=30, **changes):
    files = FILES | practices(practices_counted, {})
    del files["qof"]
    study = settings(inputs__registers__file="qof*", inputs__registers__stack=True, **changes)
    write_study(folder / "behind", {}, **(behind or {}))
    return Warehouse(
        write_study(folder / "front", study, **files, **front), f"{folder}/front{os.pathsep}{folder}/behind"
    )


def notes(warehouse):
    rows = warehouse.query("from qof_history where is_sudden_change").set_index("area_code")
    return rows["change_note"].to_dict()


def test_each_year_is_kept_whole_and_the_latest_is_compared(tmp_path):
    earlier = year({"GONE": (30, 100), "P02": None, "P03": (1200, 1000), "P04": ("", 1000), "ALL": (9, 9)})
    warehouse = over_the_years(tmp_path, {"qof_2425": year({"P01": (210, 1000)}), "qof_2223_v2": earlier})
    rows = warehouse.query("from qof_history").set_index(["area_code", "period"])
    assert rows.loc["ALL", ["year", "register", "list_size", "closed_areas"]].to_numpy().tolist() == [
        [2023, 27 * 200 + 1200 + 30, 28_100, 1],
        [2025, 6010, 30_000, 0],
    ]
    assert rows.loc[("P01", "2024-25"), ["previous_period", "change_in_register"]].tolist() == ["2022-23", 10]
    assert pd.isna(rows.loc[("P03", "2022-23"), "qof_prevalence"])
    compared = warehouse.query("from qof_comparison where area_code = 'ALL'").iloc[0]
    assert compared[["period", "register"]].tolist() == ["2024-25", 6010]
    assert "GONE" not in set(warehouse.query("from areas")["area_code"])
    assert warehouse.failing_tests() == []


def test_a_merger_and_a_recoding_are_told_from_chance(tmp_path):
    earlier = year({"P01": (100, 500), "P02": (100, 1000), "P03": (180, 900), "P04": (3, 1000)})
    found = notes(over_the_years(tmp_path, {"qof_2425": year({"P04": (6, 1000)}), "qof_2324": earlier}))
    assert {code: note.split()[-1] for code, note in found.items()} == {"P01": "merger.", "P02": "recoding."}


def test_more_years_allow_more_change(tmp_path):
    assert notes(over_the_years(tmp_path, {"qof_2425": year(), "qof_2021": year({"P01": (140, 700)})})) == {}


def test_a_change_in_every_register_is_flagged_too(tmp_path):
    found = notes(over_the_years(tmp_path, {"qof_2425": year(), "qof_2324": year(dict.fromkeys(USUAL, (20, 1000)))}))
    assert len(found) == 31
    assert "definition" in found["ALL"]


@pytest.mark.parametrize(
    ("front", "behind", "compared", "periods"),
    [
        (["qof_2425"], ["qof_2324", "qof_2425"], "2024-25", 2),
        (["qof_2223", "qof_2324"], ["qof_2425"], "2024-25", 3),
        (["qof_2324"], ["qof_2425", "qof"], "2023-24", 2),
        (["qof"], ["qof_2425"], None, 1),
    ],
)
def test_other_folders_add_the_years_that_the_first_lacks(tmp_path, front, behind, compared, periods):
    warehouse = over_the_years(tmp_path, dict.fromkeys(front, year()), dict.fromkeys(behind, year()))
    [(period, register)] = (
        warehouse.ref("qof_comparison").filter("area_code = 'ALL'").select("period, register").fetchall()
    )
    assert (period, register) == (compared, 6000)
    assert len(warehouse.query("from qof_history where area_code = 'ALL'")) == periods
    assert ("though there are some of 2024-25" in warnings(warehouse)) == (compared == "2023-24")


def test_a_register_that_the_latest_year_lacks_is_compared_in_its_own_last_year(tmp_path):
    warehouse = over_the_years(tmp_path, {"qof_2425": year(group="CHD"), "qof_2324": year()})
    assert set(warehouse.query("from case_finding")["period"]) == {"2023-24"}
    assert "compared with the registers of 2023-24, though there are some of 2024-25" in warnings(warehouse)


@pytest.mark.parametrize(
    ("front", "behind", "message"),
    [
        ({"qof_2425": year(), "qof_2425_v2": year()}, {}, "qof_2425.csv has it too"),
        ({"qof_2425": year(), "qof_2324": year(), "qof_old": year()}, {}, "qof_old.csv has no date"),
        ({"qof_2425": year(group="CHD")}, {"qof_2324": year()}, 'no row has the group "HYP"'),
    ],
)
def test_years_that_cannot_be_told_apart_are_refused(tmp_path, front, behind, message):
    with pytest.raises(InputError, match=message):
        over_the_years(tmp_path, front, behind).gate()


def test_a_withheld_register_is_in_no_year_and_no_change(tmp_path):
    files = {"qof_2425": year(), "qof_2324": year({"P01": (4, 1000)})}
    rows = over_the_years(tmp_path, files, thresholds={"withhold_below": 5}).query("from qof_history")
    assert rows.query("area_code == 'ALL'")["register"].tolist() == [5800, 6000]
    assert rows.query("area_code == 'P01'")["change_in_register"].isna().tolist() == [True]


@pytest.mark.parametrize(("earlier", "later"), [(9, 10), (10, 9)])
def test_a_register_that_is_withheld_in_one_year_is_no_merger(tmp_path, earlier, later):
    only_three = {f"P{number:02}": None for number in range(4, 31)} | {"P02": (12, 1000)}
    years = {
        "qof_2324": {"P01": (earlier, 1000), "P03": (11, 1000)},
        "qof_2425": {"P01": (later, 1000), "P03": (13, 1000)},
    }
    files = {name: year(only_three | own) for name, own in years.items()}
    warehouse = over_the_years(tmp_path, files, practices_counted=3, thresholds={"withhold_below": 10})
    assert notes(warehouse) == {}
    assert warehouse.query("from qof_history where area_code = 'ALL'")["change_in_register"].tolist()[1:] == [2]


def asthma(list_type):
    return year(group="AST").replace(",list", ",list,PATIENT_LIST_TYPE").replace(",1000", f",1000,{list_type}")


def test_a_change_in_the_ages_that_the_files_give_is_noted(tmp_path):
    files = {"qof_1819": year(group="AST"), "qof_1920": asthma("TOTAL"), "qof_2021": asthma("06OV")}
    warehouse = over_the_years(tmp_path, files | {"qof_2122": asthma("06OV")}, conditions__cough__qof_group="AST")
    rows = warehouse.query("from qof_history where area_code = 'ALL'").astype(object).fillna(-1)
    assert rows["min_age"].tolist() == [-1, 0, 6, 6]
    assert rows["change_in_register"].tolist() == [-1, 0, -1, 0]
    assert rows["change_note"].tolist() == [-1, -1, "The register now starts at age 6, and started at 0.", -1]
