"""Publishers' own files, against a plain read of each by pandas or openpyxl."""

import shutil
from datetime import date

import openpyxl
import pandas as pd
import pytest

from prevalence.readers import areas, head_counts
from prevalence.readers.local_tables import local_table
from reading import compared_registers, england, inspected, read, small
from support import SHARED, needs_shared
from warehouse import Warehouse

pytestmark = needs_shared
DATA = SHARED / "data"
OTHER = DATA / "other-layouts"


@pytest.mark.parametrize("year", ["1617", "1819_v2", "1920", "2021_v2"])
def test_each_year_of_qof(tmp_path, year):
    path = shutil.copy(DATA / f"qof-years/PREVALENCE_{year}.csv.gz", tmp_path)
    theirs = pd.read_csv(path).set_axis(["area_code", "qof_group", "register", "ages", "list_size"], axis=1)
    ours, findings = inspected(compared_registers, tmp_path)
    assert findings["dated"][0] == date(2000 + int(year[2:4]), 3, 31)
    ours, theirs = (rows.set_index(["qof_group", "area_code"]) for rows in (ours, theirs))
    columns = ["register", "list_size"]
    assert ours[columns].sort_index().equals(theirs.loc[["DEP", "HYP"], columns].sort_index().astype(float))


@pytest.mark.parametrize(
    ("year", "first_row", "ccgs", "columns"),
    [
        # The code's, the register's and the list's column on each sheet.
        ("1415", 16, 209, {"HYP": "JSR", "DEP": "JWV", "DM": "JWV", "LD": "JUT"}),
        ("1617", 11, 207, {"HYP": "IRQ", "DEP": "IRQ", "DM": "IRQ", "LD": "IRQ"}),
        ("1920", 15, 135, {"HYP": "ALI", "DEP": "AJI", "DM": "AKI", "LD": "AJI"}),
    ],
)
def test_each_qof_workbook(tmp_path, year, first_row, ccgs, columns):
    registers = {"file": f"qof-{year}*", "area": ["CCG code", "CCG ODS code*"]}
    model = england(tmp_path).conditions["depression"].published.model_dump(exclude_none=True)
    others = {group.lower(): {"qof_group": group, "published": model} for group in ("DM", "LD")}
    rows = read(compared_registers, OTHER, study=england(tmp_path, inputs={"registers": registers}, conditions=others))
    book = openpyxl.load_workbook(next(OTHER.glob(registers["file"])), read_only=True, data_only=True)
    for group, letters in columns.items():
        sheet = pd.DataFrame(book[group].iter_rows(min_row=first_row, values_only=True))
        theirs = sheet[[ord(letter) - ord("A") for letter in letters]].dropna()
        ours = rows.loc[rows["qof_group"] == group, ["area_code", "register", "list_size"]]
        assert len(ours) == ccgs
        assert ours.to_numpy().tolist() == theirs.to_numpy().tolist()
    if year == "1415":
        [(register, size)] = rows.query("area_code == '02Y' and qof_group == 'DEP'")[["register", "list_size"]].values
        assert 100 * register / size == pytest.approx(6.40, abs=0.005)


def test_the_2019_workbook_and_the_2022_mapping():
    ranks = read(local_table, OTHER, "deprivation").set_index("zone_code")["score"]
    assert (len(ranks), ranks["E01000001"]) == (32844, -29199)
    sheet = pd.read_excel(next(OTHER.glob("File_1*")), "IMD2019", index_col=0, engine="openpyxl")
    assert (-ranks).to_dict() == sheet["Index of Multiple Deprivation (IMD) Rank"].to_dict()
    parents, theirs = read(areas.hierarchy, OTHER), pd.read_csv(OTHER / "gp-reg-pat-prac-map.csv.gz")
    assert parents.query("base_area_code == 'A81001'")["code"].tolist() == ["A81001", "U89141", "16C", "QHM", "Y63"]
    assert parents.query("area_level == 'sub_icb'")["code"].tolist() == theirs["CCG_CODE"].tolist()


def test_a_nomis_query_of_2011_with_its_titles_and_footer(tmp_path):
    path = OTHER / "HigherEducation-LSOA11.csv.gz"
    factor = {"local": {"total": None}, "levels": {"cse": {"columns": "Level 1 qualifications"}}}
    study = england(
        tmp_path, factors={"qualification": factor}, inputs={"tables": {"qualification": {"file": path.name}}}
    )
    rows = read(local_table, OTHER, "qualification", study=study)
    assert rows["zone_code"].nunique() == 32844
    assert rows.query("zone_code == 'E01000001'")["amount"].tolist() == [1047, 94, 82, 35, 67, 25]
    theirs = pd.read_csv(path, skiprows=8, index_col=0).filter(like="lsoa2011:E", axis=0)
    assert rows["amount"].sum() == theirs.astype(float).sum(axis=None)


def test_a_nomis_query_of_2021_under_its_own_name():
    rows = read(local_table, OTHER, "illness").groupby("level")["amount"].sum()
    theirs = pd.read_csv(OTHER / "TS038 - Disability.csv", skiprows=7).dropna(subset="%")
    assert [rows["limiting"], rows.sum()] == theirs.iloc[:, [4, 2]].sum().tolist()


@pytest.mark.parametrize(
    ("name", "changes", "query"),
    [
        ("london 2019.csv", {"where": '"Indicator ID" = 92443'}, "`Indicator ID` == 92443"),
        ("smok_qof_prev.csv.gz", {}, "`Time period` == '2021/22' and Category.isna()"),
    ],
)
def test_fingertips_exports(tmp_path, name, changes, query):
    study = england(tmp_path, inputs={"tables": {"excess_weight": {"file": name, "ranges": None, **changes}}})
    rows = read(local_table, OTHER, "excess_weight", study=study).query("level == 'obese' and not is_stand_in")
    theirs = pd.read_csv(OTHER / name, low_memory=False).query(query).groupby("Area Code")["Value"].first()
    ours = rows.set_index("zone_code")["amount"] * 54 / 17
    assert len(ours) > 30
    assert ours.to_dict() == pytest.approx(theirs.to_dict(), nan_ok=True)


@pytest.mark.parametrize("ending", ["Wales.csv.gz", "(Version_2).csv.gz"])
def test_both_older_lookups(tmp_path, ending):
    path = shutil.copy(next(path for path in OTHER.glob("LSOA*") if path.name.endswith(ending)), tmp_path)
    ours = read(areas.lookup, tmp_path, "lsoa").pivot(columns="geography", values="code")
    theirs = pd.read_csv(path).filter(like="CD").query("LAD22CD.str.startswith('E')")
    assert ours[["lsoa_2011", "lsoa_2021", "local_authority"]].to_numpy().tolist() == theirs.to_numpy().tolist()
    warehouse = Warehouse("england", f"{tmp_path}:{DATA / 'england'}", tmp_path / "work")
    errors = warehouse.query("from input_quality where outcome = 'error'")["message"]
    assert ["seems to be a best-fit lookup: 1,013 of" in one for one in errors] == [True] * ("Version" in ending)


def test_onss_lsoa_estimates(tmp_path):
    population = {"file": "Small_Area*", "sheet": "Mid-2024 LSOA 2021", "area": "LSOA 2021 Code"}
    rows = read(head_counts.population, OTHER, study=england(tmp_path, inputs={"population": population}))
    theirs = pd.read_excel(next(OTHER.glob("Small*")), population["sheet"], header=3, index_col=2, engine="openpyxl")
    assert rows.groupby("area_code")["people"].sum().to_dict() == theirs["Total"].to_dict()
    assert rows.query("sex == 'male' and last_age == 120")["people"].sum() == theirs["M90"].sum()


def acs(table):
    return pd.read_csv(
        DATA / f"us/ACS_16_5YR_{table}_with_ann.csv.gz", encoding="latin-1", header=1, dtype={"Id2": str}
    ).set_index("Id2")


COUNTIES = {"area": "GEO.id2", "heading_rows": 2, "encoding": "latin-1"}


def test_the_acs_by_sex_and_age_with_its_states(tmp_path):
    file = {"file": "ACS*B01001_*", **COUNTIES}
    states = {"name": "Geography", "derive": {"state": "floor(Id2 / 1000)"}, "pad": {"state": 2}}
    inputs = {
        "inputs__population": file | {"wide": "Estimate; {sex}: - {age}"},
        "inputs__hierarchy": file | states | {"parents": {"state": {"code": "state"}}},
    }
    study, theirs = small(tmp_path, **inputs), acs("B01001")
    people = read(head_counts.population, DATA / "us", study=study).pivot_table("people", "area_code", "sex", "sum")
    assert people.shape == (3142, 2)
    assert people.to_numpy().tolist() == theirs[["Estimate; Female:", "Estimate; Male:"]].to_numpy().tolist()
    parents = read(areas.hierarchy, DATA / "us", study=study)
    assert parents.query("area_level == 'state'")["code"].tolist() == theirs.index.str[:2].tolist()
    assert parents.query("code == '35013'")["name"].item() == "Do\u00f1a Ana County, New Mexico"


SCHOOLING = {
    "no_diploma": ["Less than 9th grade", "9th to 12th grade, no diploma"],
    "high_school": ["High school graduate (includes equivalency)"],
    "some_college": ["Some college, no degree", "Associate's degree"],
    "degree": ["Bachelor's degree", "Graduate or professional degree"],
}


@pytest.mark.parametrize(
    ("table", "levels", "totals"),
    [
        ({"file": "*B15001*", "wide": "Estimate; {sex}: - {age}: - {level}"}, SCHOOLING, ["B15001"]),
        (
            {"file": "*B17001*", "wide": "Estimate; Income * months {level} poverty level: - {sex}: - {age}"},
            {"poor": ["below"], "other": ["at or above"]},
            ["B17001"],
        ),
        (
            {"file": ["*01B_*", "*01H_*", "*01I_*"], "stack": True, "from_name": "*B01001{race}_with*"}
            | {"wide": "Estimate; {sex}: - {age}", "level": "race"},
            {"black": ["B"], "white": ["H"], "hispanic": ["I"]},
            ["B01001B", "B01001H", "B01001I"],
        ),
    ],
)
def test_the_acs_by_sex_age_and_level(tmp_path, table, levels, totals):
    factor = {"local": {"table": "acs"}, "levels": {name: {"labels": own} for name, own in levels.items()}}
    study = small(
        tmp_path,
        inputs__tables={"acs": COUNTIES | table},
        factors__smoking=factor,
        conditions__cough__published__odds_ratios__smoking=dict.fromkeys(levels, 1),
        conditions__cough__published__reference_shares__smoking=None,
    )
    rows = read(local_table, DATA / "us", "acs", study=study)
    assert (
        rows.groupby("zone_code")["amount"].sum().to_dict()
        == sum(acs(one)["Estimate; Total:"] for one in totals).to_dict()
    )
    last, theirs = list(levels)[-1], acs(totals[-1])
    if len(totals) == 1:
        theirs = theirs.filter(regex=f"^Estimate.*({'|'.join(levels[last])})").filter(regex="Female: - ")
    else:
        theirs = theirs[["Estimate; Female:"]]
    assert rows.query(f"level == '{last}' and sex == 'female'")["amount"].sum() == theirs.sum(axis=None)


def test_scotlands_population_by_data_zone(tmp_path):
    population = {"file": "scotland_pop*", "area": "dz11_code", "sex": "sex", "wide": "{age}", "where": "sex != 'All'"}
    rows = read(head_counts.population, DATA / "scotland", study=small(tmp_path, inputs__population=population))
    theirs = pd.read_csv(next(DATA.glob("scotland/scotland_pop*")), index_col=0).query("sex == 'All'")
    assert rows.groupby("area_code")["people"].sum().to_dict() == theirs["total_population"].to_dict()
    assert (rows["people"].sum(), rows.query("first_age == 90")["people"].sum()) == (5_466_000, theirs["90+"].sum())
