"""The `england` study's readers on the publishers' other layouts."""

import zipfile
from datetime import date
from itertools import product

import pandas as pd
import pytest

from prevalence.errors import InputError
from prevalence.readers import areas, head_counts
from prevalence.readers.local_tables import local_table
from prevalence.readers.projections import projections
from reading import compared_registers, england, inspected, read, write_book
from village import village

LONG_QOF = "PRACTICE_CODE,GROUP_CODE,REGISTER,PRACTICE_LIST_SIZE\nA1,HYP,{},4000\nA1,DEP,400,3200\n"


def registers(path):
    return read(compared_registers, path)[["area_code", "qof_group", "register", "list_size"]].to_numpy().tolist()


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
    assert read(areas.registrations, tmp_path).to_numpy().tolist() == [["A1", "E01000001", 9]]


def test_deprivation_file_7_gives_scores_and_districts(tmp_path):
    columns = {
        "LSOA code (2021)": "E01000001",
        "Local Authority District code (2024)": "E09000001",
        "Local Authority District name (2024)": "City",
        "Index of Multiple Deprivation (IMD) Score": 8.7,
        "Index of Multiple Deprivation (IMD) Rank (where 1 is most deprived)": 1,
    }
    pd.DataFrame([columns]).to_csv(tmp_path / "File_7_IoD2025.csv", index=False)
    assert read(local_table, tmp_path, "deprivation")["score"].tolist() == [8.7]
    assert read(areas.lookup, tmp_path, "lsoa")["code"].tolist() == ["E01000001", "E09000001"]


def test_excess_weight_from_fingertips_with_its_repeats_and_breakdowns(tmp_path):
    (tmp_path / "overweight_adult.csv").write_text(
        "Indicator ID,Parent Code,Area Code,Sex,Category Type,Time period,Value\n"
        "93088,,E92000001,Persons,,2021/22,54\n93088,E92000001,E92000001,Persons,,2021/22,54\n"
        "93088,,E92000001,Male,,2021/22,69\n93088,,E92000001,Persons,Deciles,2021/22,70\n"
        "93088,,E92000001,Persons,,2020/21,60\n"
    )
    rows = read(local_table, tmp_path, "excess_weight").set_index("level")
    assert rows.loc[["overweight", "obese"], "amount"].tolist() == pytest.approx([35, 17])


def qof_sheet(years, *blocks, gap=0):
    """Each block is a year's headings and figures."""
    above = [cell for year, block in zip(years, blocks, strict=True) for cell in [year, *[""] * (len(block) - 1)]]
    headings, figures = zip(*(pair for block in blocks for pair in block.items()), strict=True)
    return [["A title"], ["", *above], *[["", "_"]] * gap, ["Practice code", *headings], ["A1", *figures], [], ["_"]]


ALL_AGES = ({"List Size": 3900, "Register": 500}, {"List size": 4000, "List size ages 80+": 200, "Register": 600})


@pytest.mark.parametrize("gap", [0, 1])
@pytest.mark.parametrize(
    "depression",
    [
        ({"List size ages 18+": 3120, "Register": 390}, {"List Size ages 18+": 3200, "Register": 400}),
        (
            {"List Size": 3900, "Estimated List Size 18+": 3120, "Register": 390},
            {"List Size": 4000, "Estimated List Size 18+": 3200, "Register": 400},
        ),
        (
            {"Estimated List Size 18+": 3120, "Register": 390},
            {"List size ages 40+": 2000, "List size aged 18+": 3200, "Register": 400},
        ),
    ],
)
def test_a_workbook_gives_its_latest_year_and_the_list_of_the_registers_ages(tmp_path, depression, gap):
    years = ["2013-14 ", "2014-15"]
    write_book(
        tmp_path / "qof.xlsx", HYP=qof_sheet(years, *ALL_AGES, gap=gap), DEP=qof_sheet(years, *depression, gap=gap)
    )
    assert registers(tmp_path) == [["A1", "HYP", 600, 4000], ["A1", "DEP", 400, 3200]]
    assert inspected(compared_registers, tmp_path)[1]["dated"][0] == date(2015, 3, 31)


def test_a_list_that_only_the_earlier_year_has_is_not_taken(tmp_path):
    years, earlier = ["2013-14", "2014-15"], {"List Size": 3900, "Estimated List Size 18+": 3120, "Register": 390}
    write_book(tmp_path / "qof.xlsx", HYP=qof_sheet(years, *ALL_AGES), DEP=qof_sheet(years, earlier, ALL_AGES[1]))
    assert registers(tmp_path)[1] == ["A1", "DEP", 600, 4000]


def test_a_workbook_for_each_clinical_group(tmp_path):
    sheet = qof_sheet(["2023-24", "2024-25"], *ALL_AGES)
    write_book(tmp_path / "qof-resp.xlsx", AST=sheet, COPD=sheet)
    with pytest.raises(InputError, match=r"qof-resp.xlsx: no sheet is named HYP, DEP.* Its sheets are AST, COPD"):
        registers(tmp_path)
    write_book(tmp_path / "qof-cv.xlsx", AF=sheet, HYP=sheet)
    with pytest.raises(InputError, match=r'"DEP". Its groups are HYP. Its other sheets are AF, AST'):
        registers(tmp_path)
    write_book(tmp_path / "qof-neu.xlsx", DEM=sheet, DEP=sheet)
    assert registers(tmp_path) == [["A1", "HYP", 600, 4000], ["A1", "DEP", 600, 4000]]
    assert inspected(compared_registers, tmp_path)[1]["message"][0] == (
        "qof-cv.xlsx, qof-neu.xlsx were read for inputs.registers. Rows: 2 read, 2 set aside as notes or a total. "
        "Passed over: qof-resp.xlsx."
    )


def test_a_new_file_under_a_fallbacks_name_beats_an_old_one_behind_it(tmp_path):
    for name, cases in [("new/qof_prevalence.csv", 600), ("old/PREVALENCE_2425.csv", 1)]:
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text(LONG_QOF.format(cases))
    folders = [tmp_path / "new", tmp_path / "old"]
    rows, findings = inspected(compared_registers, folders)
    assert rows["register"].tolist() == [600, 400]
    assert findings["message"][0] == (
        "qof_prevalence.csv in new was read for inputs.registers. Rows: 2 read. Passed over: PREVALENCE_2425.csv in "
        "old."
    )
    named = england(tmp_path, inputs={"registers": {"file": "PREVALENCE_2425.csv"}})
    assert read(compared_registers, folders, study=named)["register"].tolist() == [1, 400]


def test_two_releases_of_registers_are_never_stacked_in_silence(tmp_path):
    (tmp_path / "PREVALENCE_2425.csv").write_text(LONG_QOF.format(600))
    alone = registers(tmp_path)
    (tmp_path / "PREVALENCE_2324.csv").write_text(LONG_QOF.format(500))
    assert registers(tmp_path) == alone
    (tmp_path / "PREVALENCE_2425_v2.csv").write_text(LONG_QOF.format(600))
    with pytest.raises(InputError, match=r"PREVALENCE_2425_v2.csv: row 2 repeats .* PREVALENCE_2425.csv has it too"):
        registers(tmp_path)


@pytest.mark.parametrize(("name", "year"), [("PREVALENCE_1819_v2.csv", 2019), ("PREVALENCE_2021_v2.csv", 2021)])
def test_a_revised_file_keeps_its_date(tmp_path, name, year):
    (tmp_path / name).write_text(LONG_QOF.format(600))
    assert inspected(compared_registers, tmp_path)[1]["dated"][0] == date(year, 3, 31)


def adults(rows):
    return rows.query("first_age >= 16").groupby("sex")["people"].sum().to_dict()


def test_lists_by_single_year_in_a_file_for_each_sex(tmp_path):
    for sex, each in [("male", 10), ("female", 11)]:
        rows = [f"A1,{sex.upper()},{age},{each}" for age in ["ALL", *range(95), "95+"]]
        (tmp_path / f"gp-reg-pat-prac-sing-age-{sex}.csv").write_text(
            "\n".join(["ORG_CODE,SEX,AGE,NUMBER_OF_PATIENTS", *rows])
        )
    rows = read(head_counts.population, tmp_path)
    assert adults(rows) == {"female": 880, "male": 800}
    assert set(rows.query("first_age == 90")["last_age"]) == {90}


def test_a_list_with_a_column_for_each_sex_and_age(tmp_path):
    bands = [*(f"{age}_{age + 4}" for age in range(0, 95, 5)), "95+"]
    cells = {f"{sex}_{band}": each for sex, each in [("MALE", 100), ("FEMALE", 101)] for band in bands}
    totals = {"GP_PRACTICE_CODE": "A1", "TOTAL_ALL": 4020, "TOTAL_MALE": 2000}
    pd.DataFrame([totals | cells]).to_csv(tmp_path / "gp-reg-pat-prac-quin-age.csv", index=False)
    assert read(head_counts.population, tmp_path).groupby("sex")["people"].sum().to_dict() == {
        "female": 2020,
        "male": 2000,
    }


def test_onss_lsoa_estimates_whose_last_age_is_open(tmp_path):
    headings = ["LSOA 2021 Code", "MSOA 2021 Code", "Total", *(f"{sex}{age}" for sex in "FM" for age in range(91))]
    sheets = {f"Mid-{year}": [["A title"], headings, ["E01", "E02", 0, *[year - 2022] * 182]] for year in (2023, 2024)}
    write_book(tmp_path / "sape.xlsx", **sheets)
    study = england(tmp_path, inputs={"population": {"file": "sape*", "sheet": "Mid-2024", "area": "LSOA 2021 Code"}})
    rows = read(head_counts.population, tmp_path, study=study)
    assert (rows["people"].sum(), adults(rows)) == (364, {"female": 150, "male": 150})
    assert set(rows.query("first_age == 90")["last_age"]) == {120}


@pytest.mark.parametrize("name", ["2022 SNPP Population {}.csv", "2022-based SNPP population {}.csv", "snpp_all.csv"])
def test_onss_projections_under_their_own_names_or_stacked(tmp_path, name):
    keys = product(["males", "females", "persons"], [*range(90), "90 and over", "All ages"])
    rows = pd.DataFrame(keys, columns=["SEX", "AGE_GROUP"]).assign(AREA_CODE="E06000001", COMPONENT="Population")
    size = rows["SEX"].map({"persons": 2}).fillna(1) * rows["AGE_GROUP"].map({"All ages": 91}).fillna(1)
    rows = rows.assign(**{str(year): size * (500.125 + 5 * (year - 2025)) for year in range(2022, 2048)})
    for path, own in rows.groupby(rows["SEX"].map(name.format)):
        own.to_csv(tmp_path / path, index=False)
    found = read(projections, tmp_path, study=england(tmp_path, forecast={"base_year": 2025}))
    assert len(found) == 2 * 91 * 4
    assert set(zip(found["year"], found["people"], strict=True)) == {
        (2025, 500.125),
        (2030, 525.125),
        (2035, 550.125),
        (2040, 575.125),
    }


def excess_weight(path):
    rows = read(local_table, path, "excess_weight")
    return rows[~rows["level"].isin(["underweight", "normal"])].groupby("zone_code")["amount"].sum().to_dict()


def test_fingertips_rows_by_age_are_left_out(tmp_path):
    ages = {"18+ yrs": 63.8, "18-24 yrs": 37, "85+ yrs": 50}
    rows = [f"E92000001,Persons,{age},,2021/22,{value}" for age, value in ages.items()]
    (tmp_path / "overweight_adult.csv").write_text(
        "\n".join(["Area Code,Sex,Age,Category Type,Time period,Value", *rows])
    )
    assert excess_weight(tmp_path) == pytest.approx({"E92000001": 63.8})


@pytest.mark.parametrize(
    ("code", "others"),
    [
        ("E08000038", ["E08000016"]),
        ("E08000019", ["E08000039"]),
        ("E06000063", ["E07000026", "E07000028", "E07000029"]),
        ("E07000026", []),
    ],
)
def test_a_recoded_district_is_found_under_either_code_and_a_merged_one_gives_its_parts(tmp_path, code, others):
    (tmp_path / "overweight_adult.csv").write_text(f"area_code,period,value\n{code},2021/22,70\n")
    assert excess_weight(tmp_path) == pytest.approx(dict.fromkeys([code, *others], 70))


def by_district(folder, smoking, **changes):
    lookup = {"file": "places.csv", "geographies": {"lsoa": {"code": "lsoa"}, "district": {"code": "district"}}}
    files = {"places": "lsoa,district\nE011,OLD1\nE012,OLD2", "smoking": f"lsoa,all,never,current\n{smoking}"}
    return village(folder, files, inputs__lookups={"places": lookup}, **changes)


def test_districts_that_a_table_lacks_are_named_and_stand_ins_do_not_count_twice(tmp_path):
    smoking = "OLD1,10,10,0\nNEW,10,2,8"
    with pytest.raises(InputError, match=r"no figures for OLD2\. .* under inputs.tables.smoking.recode"):
        by_district(tmp_path, smoking).gate()
    recoded = by_district(tmp_path, smoking, inputs__tables__smoking__recode={"NEW": ["OLD2", "OLD3"]})
    assert recoded.query("from area_shares where area_code = 'P2' and level = 'yes'")["share"].item() == 0.8
    assert recoded.query("from national_shares where level = 'yes'")["share"].item() == 0.4


def test_copies_of_a_recoded_zone_do_not_move_the_cuts_between_levels(tmp_path):
    warehouse = by_district(
        tmp_path,
        "NEW,0,0,1\nA,0,0,2\nOLD2,0,0,3\nB,0,0,4",
        inputs__tables__smoking__recode={"NEW": ["OLD1", "X", "Y", "Z"]},
        factors__smoking={"local": {"table": "smoking", "score": "current"}, "levels": ["no", "yes"]},
    )
    assert set(warehouse.query("from deprivation_quintiles where level = 'yes'")["zone_code"]) == {"OLD2", "B"}
    assert warehouse.query("from national_shares")["share"].tolist() == [0.5, 0.5]


def test_deprivation_files_1_and_7_together_give_the_newest_scores(tmp_path):
    places = {"LSOA code (2021)": ["E01000001", "E01000002"], "Local Authority District code (2024)": "E09000001"}
    places["Local Authority District name (2024)"] = "Place"
    for name, column, values in [
        ("File_1_IoD2025.csv", "Rank (where 1 is most deprived)", [2, 1]),
        ("File_7_IoD2025.csv", "Score", [10.5, 30.25]),
        ("File_7_-_IoD2019.csv", "Score", [1, 2]),
    ]:
        pd.DataFrame(places | {f"Index of Multiple Deprivation (IMD) {column}": values}).to_csv(tmp_path / name)
    assert read(local_table, tmp_path, "deprivation")["score"].tolist() == [10.5, 30.25]
    assert len(read(areas.lookup, tmp_path, "lsoa")) == 4


def test_the_older_lookup_behind_a_deprivation_file_still_links_the_vintages(tmp_path):
    (tmp_path / "front").mkdir()
    (tmp_path / "front/File_1_IoD2025.csv").write_text("not read")
    (tmp_path / "LSOA_(2011)_to_LSOA_(2021).csv").write_text(
        "F_LSOA11CD,LSOA21CD,LAD22CD,LAD22NM\nE01000002,E01090001,E09,Place\nE01000002,E01090002,E09,Place\n"
    )
    links = read(areas.lookup, [tmp_path / "front", tmp_path], "lsoa").pivot(columns="geography", values="code")
    assert links[["lsoa_2011", "lsoa_2021"]].to_numpy().tolist() == [
        ["E01000002", "E01090001"],
        ["E01000002", "E01090002"],
    ]


@pytest.mark.parametrize("is_best_fit", [True, False])
def test_a_best_fit_lookup_is_refused(tmp_path, is_best_fit):
    links = "old,new\nE01000001,E01000001\nE01000002,E01090001\nE01000003,E01000001"
    files = {
        "links": links + ("" if is_best_fit else "\nE01000002,E01090002"),
        "homes": "practice,lsoa,n\n007,E01000001,400\n007,E01000003,100\nP2,E01000002,50",
        "smoking": "lsoa,all,never,current\nE01000001,10,10,0\nE01090001,10,2,8\nE01090002,10,6,4",
    }
    lookup = {"file": "links.csv", "geographies": {"old": {"code": "old"}, "new": {"code": "new"}}}
    warehouse = village(tmp_path, files, inputs__lookups={"links": lookup})
    if is_best_fit:
        with pytest.raises(
            InputError, match=r"links.csv seems to be a best-fit lookup: 1 of the tables' 3 LSOAs, such as E0109"
        ):
            warehouse.gate()
    else:
        warehouse.gate()
        share = warehouse.query("from area_shares where area_code = 'P2' and level = 'yes'")["share"].item()
        assert share == pytest.approx(0.6)
