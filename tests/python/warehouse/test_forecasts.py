"""Forecasts for the village, by hand.

007 has 300 young people with a risk of 0.8/5 + 0.2 x 3/7, and 100 old men with 0.8/3 + 0.2 x 3/5.
"""

import numpy as np
import pytest

from prevalence.errors import InputError
from village import OLD, OLD_SMOKER, YOUNG, YOUNG_SMOKER, village

RISKS = np.array([0.8 * YOUNG + 0.2 * YOUNG_SMOKER, 0.8 * OLD + 0.2 * OLD_SMOKER])
LONG = {"file": "future.csv", "area": "area", "sex": "sex", "age": "age", "year": "year", "people": "n"}
HIERARCHY = {"file": "areas.csv", "area": "practice", "parents": {"district": {"code": "district"}}}


def future(growth, heading="area,year"):
    """`growth` maps the start of a row to its young and old people."""
    rows = [
        f"{start},{sex},{age},{people}"
        for start, counts in growth.items()
        for sex in ("Female", "Male")
        for age, people in zip(("0-64", "65+"), counts, strict=True)
    ]
    return "\n".join([f"{heading},sex,age,n", *rows])


def forecast(folder, text, projections=LONG, areas="007,D1\nP2,D2", **settings):
    return village(
        folder,
        {"future": text, "areas": f"practice,district\n{areas}"},
        inputs__hierarchy=HIERARCHY,
        inputs__projections=projections,
        forecast={"base_year": 2025, "years": [2030], "level": "district"} | settings,
    )


GROWING = {"D1,2025": (1000, 200), "D1,2030": (1100, 300), "D2,2025": (1000, 200), "D2,2030": (900, 200)}


def test_an_area_grows_as_its_parent_does(tmp_path):
    warehouse = forecast(tmp_path, future(GROWING))
    rows = warehouse.query("from prevalence_forecasts").set_index("area_code")
    today, then = RISKS @ [300, 100], RISKS @ [330, 150]

    assert rows.loc["007", ["scenario", "year"]].tolist() == ["principal", 2030]
    assert rows.loc["007", ["population", "cases", "prevalence"]].tolist() == pytest.approx([480, then, then / 480])
    split = rows.loc["007", ["change_in_cases", "change_from_growth", "change_from_ageing"]]
    assert split.tolist() == pytest.approx([then - today, 0.2 * today, then - 1.2 * today])
    assert rows.loc["P2", ["population", "change_from_ageing"]].tolist() == pytest.approx([45, 0])
    assert rows.loc["ALL", "cases"] == pytest.approx(rows.loc[["007", "P2"], "cases"].sum())
    strata = warehouse.query("from forecasts_by_age_sex where area_code = '007' order by sex")
    assert strata["cases"].tolist() == pytest.approx(RISKS * [330, 150])
    assert warehouse.failing_tests() == []


def test_scenarios_from_a_column_for_each_year(tmp_path):
    rows = [
        f"{scenario},{area},{sex},{age},10,{later}"
        for scenario, later in [("low", 10), ("high", 20)]
        for area in ("007", "P2")
        for sex in ("Female", "Male")
        for age in ("0-64", "65+")
    ]
    wide = {"file": "future.csv", "area": "area", "sex": "sex", "age": "age", "scenario": "variant"}
    warehouse = forecast(tmp_path, "\n".join(["variant,area,sex,age,2025,2030", *rows]), wide, level="practice")
    cases = warehouse.query("from prevalence_forecasts where area_code = '007'").set_index("scenario")["cases"]
    assert cases.to_dict() == pytest.approx({"low": RISKS @ [300, 100], "high": RISKS @ [600, 200]})


def test_merged_areas_are_recoded_and_the_unallocated_grow_with_everyone(tmp_path):
    merged = {"NEW,2025": (100, 100), "NEW,2030": (120, 100), "TOTAL,2025": (1, 1), "TOTAL,2030": (9, 9)}
    warehouse = forecast(tmp_path, future(merged), areas="007,D1\nP2,", recode={"NEW": ["D1", "D2"]})
    people = warehouse.query("from prevalence_forecasts where area_level = 'practice'")["population"]
    assert people.tolist() == pytest.approx([460, 60])


@pytest.mark.parametrize(
    ("text", "settings", "message"),
    [
        (
            future({"D1,2025": (1, 1), "D1,2030": (1, 1)}),
            {},
            "future.csv has no rows for some areas, such as D2.*recode",
        ),
        (future(GROWING), {"years": [2031]}, 'scenario "principal" has no rows for 2031'),
        (future(GROWING), {"base_year": None}, "Set forecast.base_year"),
        (future(GROWING).replace("D2,2030,Male,65+,200", ""), {}, 'has "D2".*fewer rows than other areas'),
        (future(GROWING).replace("1100", "*"), {}, r'column n has "\*".*where a count is needed'),
        (future(GROWING), {"level": "county"}, 'forecast.level: "county" is not declared'),
    ],
    ids=["area", "year", "base year", "row", "suppressed", "level"],
)
def test_faults_are_named(tmp_path, text, settings, message):
    with pytest.raises(InputError, match=message):
        forecast(tmp_path, text, **settings).gate()


def test_an_optional_file_may_be_absent(tmp_path):
    warehouse = forecast(tmp_path, "", LONG | {"file": "absent.csv", "optional": True})
    assert warehouse.query("from prevalence_forecasts").empty
    check = warehouse.query("from data_quality where check_name = 'areas_are_projected'")
    assert check["outcome"].tolist() == ["warning"]
