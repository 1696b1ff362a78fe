"""People are counted once, and all of them."""

from contextlib import suppress
from itertools import product

import numpy as np
import pandas as pd
import pytest

from prevalence.errors import InputError
from towns import CASES, PEOPLE, drawn, figure, stops, surveyed, towns

TO_84 = PEOPLE.replace("65+", "65-84")
THIRD = PEOPLE[:4].assign(area="T3", n=[900, 310, 870, 280])


def total_of(rows, code):
    return rows.groupby(["sex", "age"], as_index=False)["n"].sum().assign(area=code)


def test_a_pattern_that_misses_the_oldest_is_refused(tmp_path):
    text = "area,A20_64F,A65_84F,AGE_85F,A20_64M,A65_84M,AGE_85M\nT1,3000,600,150,3000,600,50"
    population = {"file": "people.csv", "area": "area", "wide": "A{age}{sex}"}
    labels = {"female": {"labels": "F"}, "male": {"labels": "M"}}
    warehouse = towns(tmp_path, {"people": text}, inputs__population=population, factors__sex__levels=labels)
    stops(warehouse, 'people.csv: its ages end at 84.*"top_age: 84"')


def test_head_counts_may_end_where_the_study_says_or_shows_that_they_do(tmp_path):
    assert figure(towns(tmp_path, {"people": TO_84}, inputs__population__top_age=84), "cases") == pytest.approx(CASES)
    assert figure(towns(tmp_path, {"people": TO_84}, conditions__ill__max_age=84), "cases") == pytest.approx(CASES)
    piled = pd.concat([TO_84, PEOPLE.query("age == '65+'").assign(age="85", n=250)])
    assert figure(towns(tmp_path, {"people": piled}), "cases") == pytest.approx(CASES + 1000 * 0.3)


@pytest.mark.parametrize("kind", ["projections", "deaths", "proxies"])
def test_other_counts_must_reach_the_oldest_too(tmp_path, kind):
    columns = {"file": "short.csv", "sex": "sex", "age": "age", "year": "year"}
    short = pd.concat(TO_84.assign(year=year, cause="x") for year in (2025, 2030))
    life = "sex,age,left\nfemale,0,80\nfemale,90,4\nmale,0,80\nmale,90,4"
    proxy = {"table": "pills", "prevalence": {"female": 0.1, "male": 0.1}}
    changes = {
        "projections": {
            "inputs__projections": columns | {"area": "area", "people": "n"},
            "forecast": {"base_year": 2025, "years": [2030]},
        },
        "deaths": {
            "inputs__deaths": columns | {"area": "area", "count": "n", "cause": "cause"},
            "inputs__life_table": {"file": "life.csv", "sex": "sex", "age": "age", "years_left": "left"},
            "conditions__ill__burden": {"disease": "depression", "cause": "x"},
        },
        "proxies": {
            "inputs__proxies": {"pills": columns | {"count": "n", "where": "area = 'T1'"}},
            "conditions__ill": {"proxy": proxy},
        },
    }
    stops(towns(tmp_path, {"short": short, "life": life}, **changes[kind]), "short.csv: its ages end at 84")


@pytest.mark.parametrize("code", ["ALL", "Total"])
def test_the_files_own_total_is_set_aside_and_must_be_met(tmp_path, code):
    whole = total_of(PEOPLE, code)
    assert figure(towns(tmp_path, {"people": pd.concat([PEOPLE, whole])[PEOPLE.columns]}), "cases") == pytest.approx(
        CASES
    )
    stops(towns(tmp_path, {"people": pd.concat([whole, PEOPLE, THIRD])}), f"row for {code} has 15,600.* have 17,960")
    stops(towns(tmp_path, {"people": pd.concat([whole, PEOPLE[:4]])}), "have 8,400. Add the areas that are missing")


def test_a_parents_row_must_be_met(tmp_path):
    hierarchy = {"file": "towns.csv", "area": "area", "parents": {"county": {"code": "county"}}}
    files = {"people": pd.concat([PEOPLE, THIRD, total_of(PEOPLE, "C1")]), "towns": "area,county\nT1,C1\nT2,C1\nT3,C2"}
    assert figure(towns(tmp_path, files, inputs__hierarchy=hierarchy), "cases", "C1") == pytest.approx(CASES)
    files["towns"] = "area,county\nT1,C1\nT2,C2\nT3,C2"
    stops(
        towns(tmp_path, files, inputs__hierarchy=hierarchy),
        "row for C1 has 15,600 people, and the areas in it have 8,400",
    )


def test_a_total_under_a_code_of_its_own_is_no_area(tmp_path):
    stops(
        towns(tmp_path, {"people": pd.concat([total_of(PEOPLE, "LAND"), PEOPLE])}), "the area LAND has as many people"
    )


def test_a_second_geography_is_refused(tmp_path):
    councils = pd.concat([PEOPLE, THIRD])
    north = total_of(councils, "B1").assign(n=lambda rows: rows["n"] // 3)
    south = total_of(councils, "B2").assign(n=lambda rows: rows["n"] - north["n"])
    stops(towns(tmp_path, {"people": pd.concat([councils, north, south])}), "seems to hold two geographies")


def test_areas_that_are_multiples_of_one_another_are_no_totals(tmp_path):
    rows = pd.concat(PEOPLE[:4].assign(area=f"T{size}", n=PEOPLE["n"] * size) for size in (1, 2, 3))
    assert figure(towns(tmp_path, {"people": rows}), "population") == 6 * 8400


def in_states(folder, counties, names=None, **county):
    tracts = pd.DataFrame({"area": [f"T{n}" for n in range(8)], "county": counties, "state": ["71"] * 4 + ["73"] * 4})
    people = pd.concat(PEOPLE[:4].assign(area=code) for code in tracts["area"])
    parents = {"county": {"code": "county"} | county, "state": {"code": "state"}}
    hierarchy = {"file": "tracts.csv", "area": "area", "parents": parents}
    return towns(folder, {"people": people, "tracts": tracts.assign(name=names)}, inputs__hierarchy=hierarchy)


def test_a_code_that_repeats_between_parents_means_one_place_or_is_refused(tmp_path):
    repeated = ["001", "001", "003", "003"] * 2
    stops(in_states(tmp_path, repeated), 'tracts.csv: the county "001" is in the state 71, 73.*derive.*straddles: true')
    stops(in_states(tmp_path, repeated, list("aabbccdd"), name="name"), 'the county "001"')
    assert figure(in_states(tmp_path, repeated, straddles=True), "population", "001") == 4 * 8400
    assert figure(in_states(tmp_path, repeated, list("aabb") * 2, name="name"), "population", "001") == 4 * 8400
    assert figure(in_states(tmp_path, ["N1", "N1", "N2", "N3", "N3", "N4", "N5", "N5"]), "population", "N3") == 2 * 8400


def test_a_mark_for_unknown_that_is_an_areas_code_must_be_declared(tmp_path):
    codes = ["AV", "FG", "NA", "SA"]
    rows = drawn(1, town=np.resize(codes, 2000))
    files = {"people": pd.concat(PEOPLE[:4].assign(area=code) for code in codes)}
    stops(surveyed(tmp_path, rows, files=files, survey__areas={"town": "town"}), r'survey.csv: "NA".*codes: \[NA\]')
    warehouse = surveyed(tmp_path, rows, files=files, survey__areas={"town": {"column": "town", "codes": ["NA"]}})
    direct = warehouse.query("select avg(outcome::int) as p from stg_survey where level_of_town = 'NA'")["p"].item()
    assert direct == pytest.approx(rows.query("town == 'NA'")["ill"].mean())
    files["people"] = files["people"].replace("NA", "NB")
    surveyed(tmp_path, rows, files=files, survey__areas={"town": "town"}).gate()


def spoil(rows, random):
    """One of the things that happen to a publisher's file."""
    areas, first = rows["area"].unique(), random.integers(rows["area"].nunique() - 2)
    some = rows[rows["area"].isin(areas[first : first + 2])]
    before, after = rows[rows.index < some.index[0]], rows[rows.index > some.index[-1]]
    return [
        lambda: rows[rows["age"] != "85+"],
        lambda: rows[(rows["age"] != "85+") | (rows["sex"] == "male")],
        lambda: rows.drop(random.choice(rows.index)),
        lambda: pd.concat([rows, total_of(rows, random.choice(["ALL", "Total", "K02", "Nation"]))]),
        lambda: pd.concat([before, total_of(some, "R1"), some, after]),
        lambda: pd.concat([before, some, total_of(some, "R1"), after]),
        lambda: pd.concat([total_of(rows, "ALL"), before, after]),
        lambda: pd.concat([rows, some.assign(area=some["area"].str.lower())]),
    ][random.integers(8)]()


@pytest.mark.parametrize("seed", range(32))
def test_a_drawn_file_gives_each_area_its_own_people_or_none(tmp_path, seed):
    random = np.random.default_rng(seed)
    areas = [f"A{number:02}" for number in range(random.integers(5, 30))]
    rows = pd.DataFrame(product(areas, ["female", "male"], ["20-64", "65-84", "85+"]), columns=["area", "sex", "age"])
    rows["n"] = random.integers(50, 5000, len(rows))
    truth = rows.groupby("area")["n"].sum()
    assert figure(towns(tmp_path, {"people": rows}), "population") == truth.sum()
    with suppress(InputError):
        warehouse = towns(tmp_path, {"people": spoil(rows, random)})
        found = warehouse.query("from prevalence_estimates where area_level = 'town'").set_index("area_code")[
            "population"
        ]
        assert found.to_dict() == truth.drop(warehouse.query("from excluded_areas")["area_code"]).to_dict()
