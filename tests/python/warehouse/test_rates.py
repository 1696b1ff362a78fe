"""A condition from national rates by sex and age."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import norm

from prevalence.errors import InputError
from village import village

VALUES = {"female": {"16-44": 5, "45-69": 20, "70+": 40}, "male": {"16-64": 10, "65+": 30}}
FILE = "sex,age,percent\n" + "\n".join(f"{x},{band},{rate}" for x, own in VALUES.items() for band, rate in own.items())
TABLE = {"file": "rates.csv", "sex": "sex", "age": "age", "rate": "percent"}
# The European Standard Population has 36,900 people of 16 to 44, and 26,500 of 45 to 64.
YOUNG_WOMEN = (36_900 * 0.05 + 26_500 * 0.2) / 63_400
# With a place where neither practice has patients.
LARGER_NATION = {"smoking": "lsoa,all,never,current\nE011,10,10,0\nE012,10,2,8\nE013,10,6,4"}
SMOKING = {"smoking": {"no": 1, "yes": 3}}


def with_rates(folder, rates, odds_ratios=None, files=None, **changes):
    published = {"source": "made up", "rates": {"per": 100, **rates}, "odds_ratios": odds_ratios or {}}
    return village(folder, files, conditions__cough__published=published, **changes)


def from_file(folder, text=FILE, table=TABLE, **changes):
    return with_rates(folder, {"table": "own"}, files={"rates": text}, inputs__rates={"own": table}, **changes)


def risks(warehouse):
    rows = warehouse.query("from prevalence_by_age_sex where area_level = 'practice'")
    return rows.set_index(["area_code", "sex"])["prevalence"].to_dict()


def local_risk(rate, national_smokers, local_smokers, ratio=3):
    def risk(odds, smokers):
        return (1 - smokers) * odds / (1 + odds) + smokers * ratio * odds / (1 + ratio * odds)

    return risk(brentq(lambda odds: risk(odds, national_smokers) - rate, 0, 9, xtol=1e-14), local_smokers)


@pytest.mark.parametrize("is_in_file", [False, True])
def test_rates_alone_are_each_stratums_risk(tmp_path, is_in_file):
    warehouse = from_file(tmp_path) if is_in_file else with_rates(tmp_path, {"values": VALUES})
    assert risks(warehouse) == pytest.approx(
        {("007", "female"): YOUNG_WOMEN, ("007", "male"): 0.3, ("P2", "male"): 0.1}
    )
    assert warehouse.query("from prevalence_estimates")["model_standard_error"].isna().all()
    assert warehouse.failing_tests() == []


def test_odds_ratios_spread_each_rate_about_the_nations_mix(tmp_path):
    """Of the nation 40% smoke, of 007 20% and of P2 80%. They are only a part of it."""
    warehouse = with_rates(
        tmp_path, {"values": VALUES}, SMOKING | {"age_band:smoking": {"65_plus:yes": 0.5}}, LARGER_NATION
    )
    assert list(risks(warehouse).values()) == pytest.approx(
        [local_risk(YOUNG_WOMEN, 0.4, 0.2), local_risk(0.3, 0.4, 0.2, ratio=1.5), local_risk(0.1, 0.4, 0.8)]
    )
    assert warehouse.failing_tests() == []


def test_a_factor_that_is_known_by_sex_takes_each_sexs_own_mix(tmp_path):
    rows = "E011,female,10,10,0\nE012,female,10,8,2\nE011,male,10,6,4\nE012,male,10,2,8"
    files = {"smoking": "lsoa,sex,all,never,current\n" + rows + "\nE013,female,10,9,1\nE013,male,10,4,6"}
    found = risks(with_rates(tmp_path, {"values": VALUES}, SMOKING, files, inputs__tables__smoking__sex="sex"))
    assert list(found.values()) == pytest.approx(
        [local_risk(YOUNG_WOMEN, 0.1, 0.05), local_risk(0.3, 0.6, 0.5), local_risk(0.1, 0.6, 0.8)]
    )


def test_a_rate_can_be_zero_or_for_all_sexes_and_need_cover_only_the_conditions_ages(tmp_path):
    values = {"all": {"45-64": 0, "65+": 30}, "female": {"40+": 7}}
    warehouse = with_rates(tmp_path, {"values": values}, conditions__cough__min_age=45)
    assert list(risks(warehouse).values()) == pytest.approx([0.07, 0.3, 0], abs=1e-8)


@pytest.mark.parametrize("kind", ["stated", "limits", "base"])
def test_the_rates_own_errors_give_the_interval(tmp_path, kind):
    """Strata that share a band share its error, so one band gives every area that error."""
    half = float(norm.ppf(0.975) * 2)
    if kind == "stated":
        warehouse = with_rates(tmp_path, {"values": {"all": {"16+": [20, 20 - half, 20 + half]}}})
    else:
        columns = {"base": "n"} if kind == "base" else {"lower": "from", "upper": "to"}
        table = {"file": "rates.csv", "age": "age", "rate": "percent", **columns}
        warehouse = from_file(tmp_path, f"age,percent,from,to,n\n16+,20,{20 - half},{20 + half},400", table)
    assert warehouse.query("from prevalence_estimates")["model_standard_error"].tolist() == pytest.approx([0.02] * 3)


def test_the_errors_of_a_rate_and_of_an_odds_ratio_add(tmp_path):
    z, step = norm.ppf(0.975), 1e-5
    values = {"male": {"16-64": [10, 8, 12], "65+": 0}, "female": {"16+": 0}}
    warehouse = with_rates(tmp_path, {"values": values}, {"smoking": {"no": 1, "yes": [3, 2, 4.5]}}, LARGER_NATION)
    by_rate = (local_risk(0.1 + step, 0.4, 0.8) - local_risk(0.1 - step, 0.4, 0.8)) / 2 / step
    by_ratio = np.subtract(*(local_risk(0.1, 0.4, 0.8, 3 * np.exp(x)) for x in (step, -step))) / 2 / step
    error = warehouse.query("from prevalence_estimates where area_code = 'P2'")["model_standard_error"].item()
    assert error == pytest.approx(np.hypot(by_rate * 0.02 / z, by_ratio * np.log(1.5) / z), rel=1e-5)


def test_an_area_whose_rates_are_all_zero_has_limits_of_zero(tmp_path):
    values = {"all": {"16-64": 0, "65+": [30, 25, 35]}}
    warehouse = with_rates(tmp_path, {"values": values}, {"smoking": {"no": 1, "yes": [3, 2, 4.5]}})
    assert 0 <= warehouse.query("from prevalence_estimates where area_code = 'P2'")["upper_95"].item() < 1e-8
    assert warehouse.failing_tests() == []


@pytest.mark.parametrize(
    ("rates", "ratios", "message"),
    [
        ({"values": {"male": VALUES["male"]}}, None, 'no rate covers "female" at age 16. Add one, which may be 0'),
        ({"values": {"all": {"16-64": 1, "65-74": 2}}}, None, "at age 75"),
        ({"values": {"all": {"16-65": 1, "65+": 2}}}, None, "overlaps another band"),
        ({"values": {"all": {"adults": 1}}}, None, "must name its ages"),
        ({"values": VALUES, "per": 1}, None, 'is 5 per 1. Correct it, or "per"'),
        ({"values": {"all": {"16+": [1, 2, 3]}}}, None, r"must read \[rate, lower, upper"),
        ({"values": VALUES | {"men": {"16+": 1}}}, None, '"men" is not declared'),
        ({"values": VALUES, "table": "own"}, None, 'give either "values"'),
        ({"table": "own"}, None, '"own" is not declared'),
        ({"values": VALUES}, {"sex": {"female": 1, "male": 2}}, "the rates already allow for sex"),
    ],
)
def test_a_mistake_in_the_study_is_named(tmp_path, rates, ratios, message):
    with pytest.raises(InputError, match=f"study.yml: conditions.cough.published.*{message}"):
        with_rates(tmp_path, rates, ratios).ref("study")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("45-69", "46-69", 'no rate covers "female" at age 45'),
        ("45-69", "44-69", "overlaps another age band"),
        ("45-69,20", "45-69,", "where a rate is needed"),
        ("45-69,20", "45-69,200", "which is no rate per 100"),
        ("45-69,20", "45-69,-1", "which is no rate per 100"),
        ("45-69", "middle", "which is no age band"),
        ("65+,30", "65+,30\npersons,16+,9", 'which is no level of factor "sex"'),
        ("65+,30", "65+,30\nmale,65+,31", "Remove the repeats"),
    ],
)
def test_a_mistake_in_the_file_is_named(tmp_path, old, new, message):
    with pytest.raises(InputError, match=f"rates.csv: .*{message}"):
        from_file(tmp_path, FILE.replace(old, new)).gate()
