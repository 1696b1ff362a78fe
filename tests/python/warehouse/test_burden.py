"""Burden of disease, against the Scottish overview's figures, R and hand arithmetic."""

import io
from itertools import product

import duckdb
import numpy as np
import pandas as pd
import pytest

from prevalence.errors import InputError
from small_studies import plain
from support import SHARED, needs_shared, reference, warnings, write_study
from village import OLD, OLD_SMOKER, YOUNG, YOUNG_SMOKER, village
from warehouse import Warehouse, jinja

COUNTS = {"sex": "sex", "age": "age", "count": "n", "year": "year"}
BY_SMOKING = {"factor": "smoking", "most": "yes", "least": "no"}
SEVERITIES = {"well": {"share": 0.5, "weight": 0}, "ill": {"share": 0.5, "weight": 0.2}}
DEATHS = """area,year,cause,sex,age,smoking,n
    007,2023,J40,Male,70-74,yes,3
    007,2024,J40,Male,70-74,no,1
    007,2024,J40,Female,90+,no,2
    007,2024,J40,Female,0-4,no,7
    007,2022,C00,Male,70-74,no,50"""
LIFE = "sex,age,ex\nMale,0,80\nMale,70,15\nMale,75,11\nMale,90,4\nFemale,0,84\nFemale,90,5"


def scotland(folder, pills=(100, 300, 300, 100, 10, 10, 20, 0), **burden):
    """2,250,000 men at 9.2% and 2,236,667 women at 9.0% are the overview's 408,300 cases."""
    cells = [f"{sex},{age},{simd}" for sex in ("f", "m") for age in ("16-64", "65+") for simd in (1, 10)]
    people = [800_000, 900_000, 236_000, 300_666.666667, 900_000, 900_000, 250_000, 200_000]
    totals = [f"S,{cell.rpartition(',')[0]},{sum(people[i : i + 2])}" for i, cell in enumerate(cells) if i % 2 == 0]
    table = {"file": "simd.csv", "area": "area", "sex": "sex", "age": "age", "level": "simd", "count": "n"}
    settings = {
        "inputs": {
            "population": {"file": "people.csv", "area": "area", "sex": "sex", "age": "age", "people": "n"},
            "tables": {"simd": table},
            "proxies": {"pills": COUNTS | {"file": "pills.csv", "level": "simd"}},
        },
        "factors": {
            "sex": {"levels": ["f", "m"]},
            "age_band": {"levels": ["16_64", "65_plus"]},
            "simd": {"levels": [1, 10], "local": {"table": "simd"}},
        },
        "burden": {"deprivation": {"factor": "simd", "most": 1, "least": 10}},
        "conditions": {
            "depression": {
                "proxy": {"table": "pills", "factor": "simd", "prevalence": {"m": 0.092, "f": 0.09}},
                "burden": {"disease": "depression", "fatal": False} | burden,
            }
        },
    }
    years = [
        f"{year},{cell},{n * scale}" for year, scale in [(1, 1), (2, 3)] for cell, n in zip(cells, pills, strict=True)
    ]
    files = {
        "people": ["area,sex,age,n", *totals],
        "simd": ["area,sex,age,simd,n", *(f"S,{cell},{n}" for cell, n in zip(cells, people, strict=True))],
        "pills": ["year,sex,age,simd,n", *years],
    }
    return Warehouse(write_study(folder, settings, **{name: "\n".join(rows) for name, rows in files.items()}))


def test_the_overviews_cases_give_71795_years(tmp_path):
    warehouse = scotland(tmp_path)
    burden = warehouse.query("from disease_burden").iloc[0]
    assert burden[["cases", "yld", "yll", "daly"]].tolist() == pytest.approx([408_300, 71_795, 0, 71_795], abs=0.5)

    # Women's 201,300 cases go 1:3:3:1 and men's 207,000 go 1:1:2:0.
    strata = warehouse.query("from burden_by_age_sex")["cases"]
    assert strata.tolist() == pytest.approx([100_650, 100_650, 103_500, 103_500])
    levels = warehouse.query("from burden_by_deprivation")
    assert levels["cases"].tolist() == pytest.approx([201_300 / 2 + 207_000 * 3 / 4, 201_300 / 2 + 207_000 / 4])

    # The standard population has 63,400 people aged 16 to 64, and 19,500 older ones.
    most = 63_400 * (201_300 / 8 + 51_750) / 1_700_000 + 19_500 * (201_300 * 3 / 8 + 103_500) / 486_000
    least = 63_400 * (201_300 * 3 / 8 + 51_750) / 1_800_000 + 19_500 * (201_300 / 8) / 500_666.666667
    assert levels["daly_rate"][0] == pytest.approx(1e5 * 0.17584 * most / 82_900)
    assert burden["daly_deprivation_ratio"] == pytest.approx(most / least)
    assert warehouse.failing_tests() == []


def test_the_adjustment_gives_the_printed_figure(tmp_path):
    assert scotland(tmp_path, adjustment=0.9346).query("from disease_burden")["yld"].item() == pytest.approx(
        67_100, abs=1
    )


@pytest.mark.parametrize(
    ("scores", "rating"), [((4, 4, 4), "green"), ((4, 4, 3), "amber"), ((3, 3, 2), "amber"), ((3, 2, 2), "red")]
)
def test_the_rating(tmp_path, scores, rating):
    warehouse = scotland(tmp_path, scores=dict(zip(("source", "model", "deaths"), scores, strict=True)))
    assert warehouse.query("from burden_conditions")["rating"].item() == rating


def test_a_proxy_that_gives_more_cases_than_people_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"pills.csv.*more cases than people among those who are m, 65_plus, 10"):
        scotland(tmp_path, pills=(1, 1, 1, 1, 0, 0, 0, 1)).ref("risk_coefficients")


def with_deaths(folder, deaths=DEATHS, life=LIFE, level="smoking", is_ever=False, **burden):
    return village(
        folder,
        {"deaths": deaths, "life": life},
        inputs__deaths=COUNTS | {"file": "deaths.csv", "area": "area", "cause": "cause", "level": level},
        inputs__life_table={"file": "life.csv", "sex": "sex", "age": "age", "years_left": "ex"},
        burden={"deprivation": BY_SMOKING},
        conditions__cough__ever_diagnosed=is_ever,
        conditions__cough__burden={"severities": SEVERITIES, "cause": "j40"} | burden,
    )


def test_a_modelled_estimate_with_deaths(tmp_path):
    warehouse = with_deaths(tmp_path)
    by_level = [240 * YOUNG + 80 * OLD, 60 * YOUNG_SMOKER + 20 * OLD_SMOKER]
    # Over three years, four men die at 72.5 with 13 years left and two women with 5. Children are not covered.
    lost = [(13 + 10) / 3, 39 / 3]

    burden = warehouse.query("from disease_burden").set_index("area_code")
    assert burden.loc["007", ["yld", "yll"]].tolist() == pytest.approx([0.1 * sum(by_level), sum(lost)])
    assert burden.loc["007", "daly"] == pytest.approx(0.1 * sum(by_level) + sum(lost))
    assert burden.loc["P2", "yll"] == 0
    assert pd.isna(burden.loc["P2", "yld_rate"]), "it has no old people to standardise with"
    levels = warehouse.query("from burden_by_deprivation where area_code = '007' order by level")
    assert levels["cases"].tolist() == pytest.approx(by_level)
    assert levels["yll"].tolist() == pytest.approx(lost)
    assert levels["deprivation_order"].tolist() == [2, 1]


def test_cases_that_were_ever_diagnosed_have_years_of_disability_only_for_those_ill_now(tmp_path):
    now, ever = with_deaths(tmp_path / "now"), with_deaths(tmp_path / "ever", is_ever=True)
    some = with_deaths(tmp_path / "some", is_ever=True, share_ill_now=0.4)
    for table in ("disease_burden", "burden_by_age_sex", "burden_by_deprivation"):
        theirs, unknown, stated = (one.query(f"from {table}") for one in (now, ever, some))
        assert unknown.filter(regex="^(yld|daly)").isna().all(axis=None)
        pd.testing.assert_frame_equal(unknown[["cases", "yll"]], theirs[["cases", "yll"]])
        assert stated["yld"].tolist() == pytest.approx((0.4 * theirs["yld"]).tolist())
    assert ["burden.share_ill_now" in warnings(one) for one in (now, ever, some)] == [False, True, False]


def test_the_events_behind_a_dalys_limits_are_the_deaths_of_all_its_years(tmp_path):
    """In three years, 40 men die with 13 years left and 20 women with 5."""
    deaths = DEATHS.replace(",3\n", ",30\n").replace(",1\n", ",10\n").replace(",2\n", ",20\n")
    well = {"well": {"share": 1, "weight": 0}}
    row = with_deaths(tmp_path, deaths, severities=well).query("from disease_burden where area_code = '007'").iloc[0]
    # Byar's limits for a count of 60 are 45.783 and 77.234.
    margins = np.sqrt((40 * 13**2 + 20 * 5**2) / 3**2 / 60) * (np.array([45.783, 77.234]) - 60)
    assert row[["daly_lower_95", "daly_upper_95"]].tolist() == pytest.approx(620 / 3 + margins, rel=1e-4)
    few = with_deaths(tmp_path / "six").query("from disease_burden where area_code = '007'")
    assert few.filter(regex="^daly.*_95").isna().all(axis=None)
    assert few.filter(regex="^yld.*_95").notna().all(axis=None)


def test_a_district_has_nobody_at_a_level_that_none_of_its_lsoas_has(tmp_path):
    study = plain(is_apportioned=True, has_burden=True)
    lsoas = study.files["lsoas"]
    # Scores rise with the code, so D1 is all rich and D4 all poor.
    lsoas["score"], lsoas["level"] = lsoas.index, np.repeat(["rich", "middling", "poor"], [5, 6, 5])
    homes = study.files["homes"].merge(lsoas)
    adults = homes["n"] / homes.groupby("practice")["n"].transform("sum") * homes["practice"].map(study.people())
    warehouse = study.warehouse(tmp_path)

    rows = warehouse.query("from burden_by_deprivation where area_level = 'district'").set_index(["area_code", "level"])
    assert rows["population"].to_dict() == pytest.approx(
        adults.groupby([homes["district"], homes["level"]]).sum().to_dict()
    )
    assert warehouse.query("from disease_burden where area_level = 'district'")["yld_deprivation_ratio"].isna().all()
    assert warehouse.failing_tests() == []


def test_a_districts_deaths_are_at_its_own_levels(tmp_path):
    study = plain(is_apportioned=True, has_burden=True)
    study.files["lsoas"]["score"] = study.files["lsoas"].index
    deaths = study.files["practices"].assign(cause="J40", sex="male", age="70-74", level="poor", n=3)
    deaths = pd.concat([deaths, deaths.assign(age="75+", n=0)])
    study.files |= {"deaths": deaths, "life": pd.read_csv(io.StringIO(LIFE))}
    study.settings["inputs"] |= {
        "deaths": COUNTS | {"file": "deaths.csv", "area": "practice", "cause": "cause", "level": "level", "year": None},
        "life_table": {"file": "life.csv", "sex": "sex", "age": "age", "years_left": "ex"},
    }
    study.condition["burden"] = {"disease": "depression", "cause": "J40"}
    warehouse = study.warehouse(tmp_path)
    parts, wholes = (
        warehouse.query(f"from {x} where is_apportioned") for x in ("burden_by_deprivation", "disease_burden")
    )
    assert (parts["population"] > 0).all()
    assert parts.groupby("area_code")["yll"].sum().tolist() == pytest.approx(wholes["yll"].tolist())
    assert wholes["yll"].sum() == pytest.approx(12 * 3 * 13)


def test_years_of_disability_have_the_prevalences_limits(tmp_path):
    fitted = plain(source="fitted", has_burden=True, groups="of wealth").warehouse(tmp_path)
    groups = fitted.query("from burden_by_deprivation join prevalence_by_group using (area_key, level)")
    for measure, end in product(["yld_rate", "daly_rate"], ["lower_95", "upper_95"]):
        expected = groups[f"standardised_{end}"] / groups["standardised_prevalence"]
        assert (groups[f"{measure}_{end}"] / groups[measure]).tolist() == pytest.approx(expected)
    rows = fitted.query("from disease_burden join prevalence_estimates using (area_key)")
    for measure, end in product(["yld", "daly", "yld_rate", "daly_rate"], ["lower_95", "upper_95"]):
        assert (rows[f"{measure}_{end}"] / rows[measure]).tolist() == pytest.approx(rows[end] / rows["prevalence"])


def test_unknown_deaths_are_not_zero(tmp_path):
    assert with_deaths(tmp_path, cause=None).query("from disease_burden")[["yll", "daly"]].isna().all(axis=None)
    assert with_deaths(tmp_path, level=None).query("from burden_by_deprivation")["yll"].isna().all()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cause": "J41"}, 'deaths.csv: no row has the cause "J41". Did you mean "J40"'),
        ({"deaths": DEATHS.replace("007,2023", "ALL,2023")}, "no base area, such as ALL"),
        ({"deaths": DEATHS.replace("yes,3", "yes,*")}, "where a count is needed"),
        ({"life": LIFE.replace("Female,90,5", "")}, 'life.csv: it does not cover the ages at which "female"'),
        ({"severities": {"ill": SEVERITIES["ill"]}}, "must add up to 1"),
        ({"share_ill_now": 0.5}, "share_ill_now: its cases are ill now"),
        ({"severities": {}, "disease": "gout"}, 'No disability weights are shipped for "gout"'),
    ],
    ids=["cause", "area", "suppressed", "life table", "shares", "ill now", "disease"],
)
def test_faults_are_named(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        with_deaths(tmp_path, **changes).gate()


@needs_shared
def test_standardised_rates_and_dobsons_limits_are_rs(tmp_path):
    bands = duckdb.read_csv(str(SHARED / "reference/g_dsr_input.csv")).df()
    bands = bands.rename(columns={"table": "condition", "count": "yll", "population": "people"})
    bands = bands.assign(stratum_id=bands.index, standard_weight=bands["standard_population"] / 78_500)
    warehouse = Warehouse()
    others = {"area_level": "a", "area_code": "a", "group_id": 0, "cases": 0.0, "yld": 0.0}
    warehouse.put("stratum_burden", bands.assign(deaths=bands["yll"], yll_variance=bands["yll"], **others))
    conditions, ungrouped = bands[["condition"]].drop_duplicates(), village(tmp_path)
    for name in ("group_estimates", "variant_models"):
        warehouse.put(name, ungrouped.ref(name).to_arrow_table())
    warehouse.put("burden_conditions", conditions.assign(has_deaths=True))
    warehouse.put("study_strata", bands[["stratum_id", "age_band"]])
    warehouse.put("standard_weights", bands[["condition", "age_band", "standard_weight"]])

    limits = jinja().globals["burden_limits"]("burden", "_rate", "1", "false")
    rows = warehouse.query(f"select {limits} * from standardised_burden as burden").set_index("condition")
    for name, answer in reference("g_dsr.json").items():
        ours = rows.loc[name, ["daly_rate", "daly_rate_lower_95", "daly_rate_upper_95"]].tolist()
        assert ours == pytest.approx([answer["dsr"], *answer["ci95"]["dobson_byar"]], rel=0, abs=1e-6)
