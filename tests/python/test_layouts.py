"""The `england` study's readers on the publishers' other layouts."""

import shutil
import zipfile

import pandas as pd
import pytest

from prevalence.gate.suites import findings
from prevalence.readers import areas
from prevalence.readers.folder import Folder
from prevalence.readers.local_tables import read_local_table
from prevalence.study import find_study, load_study
from support import SHARED, needs_shared, write_study

ENGLAND = load_study(find_study("england"))
OTHER = SHARED / "data/other-layouts"


def read(reader, path, *arguments, study=ENGLAND):
    folder = Folder([path])
    rows = reader(study, folder, *arguments)
    assert [one["message"] for one in findings(folder.checks) if one["outcome"] != "pass"] == []
    return rows


def registers(path):
    return read(areas.read_registers, path)[["area_code", "qof_group", "register", "list_size"]].to_numpy().tolist()


@pytest.mark.parametrize(
    "headings",
    [
        "PRACTICE_CODE,GROUP_CODE,REGISTER,PRACTICE_LIST_SIZE",
        "practicecode,indicator_group,disease_register_size,practice_listsize",
        "PRACTICE_CODE,INDICATOR_GROUP_CODE,REGISTER_SIZE,PATIENT_LIST_SIZE",
    ],
)
def test_qof_across_the_years(tmp_path, headings):
    text = f"{headings},name\nA1,HYP,113.0,3904,St Mary\u2019s\nA1,DEP,20,3125.4,St Mary\u2019s\n"
    with zipfile.ZipFile(tmp_path / "QOF1415.zip", "w") as archive:
        archive.writestr("PREVALENCE_BY_PRAC.csv", text.encode("cp1252"))
        archive.writestr("ACHIEVEMENT.csv", "other")
    assert registers(tmp_path) == [["A1", "HYP", 113, 3904], ["A1", "DEP", 20, 3125.4]]


def test_a_qof_workbook_with_a_sheet_for_each_register_and_two_years_side_by_side(tmp_path):
    with pd.ExcelWriter(tmp_path / "qof-2425-prev-prac.xlsx") as book:
        for group, size in [("HYP", "List size"), ("DEP", "List size aged 18+")]:
            rows = [
                ["", "2023-24", "", "2024-25", ""],
                ["Practice code", *[size, "Register"] * 2],
                ["A1", 90, 9, 100, 12],
            ]
            pd.DataFrame(rows).to_excel(book, sheet_name=group, startrow=10, index=False, header=False)
    assert registers(tmp_path) == [["A1", "HYP", 12, 100], ["A1", "DEP", 12, 100]]


def test_the_lsoa_zip_with_its_three_files(tmp_path):
    headings = "PUBLICATION,EXTRACT_DATE,PRACTICE_CODE,PRACTICE_NAME,LSOA_CODE,SEX,Number of Patients"
    with zipfile.ZipFile(tmp_path / "gp-reg-pat-prac-lsoa-2021-male-female-Apr-25.zip", "w") as archive:
        for sex, patients in [("all", 9), ("male", 4), ("female", 5)]:
            archive.writestr(
                f"gp-reg-pat-prac-lsoa-{sex}.csv", f"{headings}\nX,01Apr2025,A1,N,E01000001,{sex},{patients}\n"
            )
    assert read(areas.read_registrations, tmp_path).to_numpy().tolist() == [["A1", "E01000001", 9]]


def test_deprivation_file_7_gives_scores_and_districts(tmp_path):
    columns = {
        "LSOA code (2021)": "E01000001",
        "Local Authority District code (2024)": "E09000001",
        "Local Authority District name (2024)": "City",
        "Index of Multiple Deprivation (IMD) Score": 8.7,
        "Index of Multiple Deprivation (IMD) Rank (where 1 is most deprived)": 26525,
    }
    pd.DataFrame([columns]).to_csv(tmp_path / "File_7_IoD2025.csv", index=False)
    assert read(read_local_table, tmp_path, "deprivation")["score"].tolist() == [8.7]
    assert read(areas.read_lookup, tmp_path, "lsoa")["code"].tolist() == ["E01000001", "E09000001"]


def test_excess_weight_from_fingertips_with_its_repeats_and_breakdowns(tmp_path):
    (tmp_path / "overweight_adult.csv").write_text(
        "Indicator ID,Parent Code,Area Code,Sex,Category Type,Time period,Value\n"
        "93088,,E92000001,Persons,,2021/22,54\n93088,E92000001,E92000001,Persons,,2021/22,54\n"
        "93088,,E92000001,Male,,2021/22,69\n93088,,E92000001,Persons,Deciles,2021/22,70\n"
        "93088,,E92000001,Persons,,2020/21,60\n"
    )
    rows = read(read_local_table, tmp_path, "excess_weight").set_index("level")
    assert rows.loc[["overweight", "obese"], "amount"].tolist() == pytest.approx([35, 17])


@needs_shared
def test_the_2019_workbook_and_the_2022_mapping():
    ranks = read(read_local_table, OTHER, "deprivation").set_index("zone_code")["score"]
    assert (len(ranks), ranks["E01000001"]) == (32844, -29199)
    parents = read(areas.read_hierarchy, OTHER).query("base_area_code == 'A81001'")
    assert parents["code"].tolist() == ["A81001", "U89141", "16C", "QHM", "Y63"]


@needs_shared
def test_a_nomis_query_with_its_titles_and_footer(tmp_path):
    shutil.copyfile(OTHER / "HigherEducation-LSOA11.csv.gz", tmp_path / "census2021-ts067-lsoa.csv.gz")
    factor = {"local": {"total": None}, "levels": {"cse": {"columns": "Level 1 qualifications"}}}
    study = load_study(write_study(tmp_path, {"extends": "england", "factors": {"qualification": factor}}))
    rows = read(read_local_table, tmp_path, "qualification", study=study)
    assert rows["zone_code"].nunique() == 32844
    assert rows.query("zone_code == 'E01000001'")["amount"].tolist() == [1047, 94, 82, 35, 67, 25]


@needs_shared
def test_a_fingertips_web_export(tmp_path):
    table = {"file": "london*", "where": '"Indicator ID" = 92443', "ranges": None}
    study = load_study(write_study(tmp_path, {"extends": "england", "inputs": {"tables": {"excess_weight": table}}}))
    rows = read(read_local_table, OTHER, "excess_weight", study=study)
    assert rows.query("zone_code == 'E09000002' and level == 'obese'")["amount"].item() == pytest.approx(
        18.0653 * 17 / 54
    )
