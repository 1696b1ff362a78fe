"""Reporting on fewer ages or sexes changes nobody's risk."""

import pytest
from scipy.special import logit

from support import write_study
from village import FILES, OLD, OLD_SMOKER, SETTINGS, YOUNG, YOUNG_SMOKER, settings, village
from warehouse import Warehouse

# A fifth of the patients of 007 smoke, and four fifths of P2's.
OLD_MEN, YOUNG_WOMEN = 0.8 * OLD + 0.2 * OLD_SMOKER, 0.8 * YOUNG + 0.2 * YOUNG_SMOKER
EVERYONE = (100 * OLD_MEN + 300 * YOUNG_WOMEN + 50 * (0.2 * YOUNG + 0.8 * YOUNG_SMOKER)) / 450
PILLS = "sex,age,n\nFemale,16-64,30\nFemale,65+,0\nMale,16-64,10\nMale,65+,30"


def prevalence(warehouse, code="007"):
    return warehouse.query(f"from prevalence_estimates where area_code = '{code}'")["prevalence"].item()


@pytest.mark.parametrize(("limit", "risk"), [({"min_age": 65}, OLD_MEN), ({"max_age": 49}, YOUNG_WOMEN)])
def test_published_odds_ratios_at_fewer_ages(tmp_path, limit, risk):
    warehouse = village(tmp_path, conditions__cough=SETTINGS["conditions"]["cough"] | limit)
    assert prevalence(warehouse) == pytest.approx(risk)


def test_published_odds_ratios_for_one_sex(tmp_path):
    """Odds of 1/4 for women and 1 for men give 35% in a sample that is half of each."""
    published = {
        "odds_ratios": {"sex": {"female": 1, "male": 4}},
        "reference_shares": {"sex": {"female": 1, "male": 1}},
    }
    cough = {"sexes": "female", "published": published | {"source": "made up", "prevalence": 0.35}}
    assert prevalence(village(tmp_path, conditions__cough=cough)) == pytest.approx(0.2)


def by_proxy(folder, **proxy):
    return village(
        folder,
        {"pills": PILLS},
        inputs__proxies={"pills": {"file": "pills.csv", "sex": "sex", "age": "age", "count": "n"}},
        conditions__cough={
            "min_age": 65,
            "proxy": {"table": "pills", "prevalence": {"female": 0.1, "male": 0.2}} | proxy,
        },
    )


def test_a_proxys_stated_prevalence_is_for_the_ages_that_it_says(tmp_path):
    # A fifth of 150 men are cases, and three quarters of those are among the 100 old ones.
    warehouse = by_proxy(tmp_path, among="everyone")
    assert prevalence(warehouse) == pytest.approx(30 * 0.75 / 100)
    warehouse = by_proxy(tmp_path, among="reported")
    assert prevalence(warehouse) == pytest.approx(0.2)


def benchmarked(folder, figure, **more):
    benchmark = {"prevalence": {"ALL": figure}} | more
    return village(folder, conditions__cough__min_age=65, conditions__cough__benchmark=benchmark)


def test_a_benchmark_for_everyone_is_met_by_everyone(tmp_path):
    warehouse = benchmarked(tmp_path, EVERYONE, among="everyone")
    assert prevalence(warehouse) == pytest.approx(OLD_MEN)
    excluded = warehouse.query("select area_code, reason from excluded_areas")
    assert excluded.to_numpy().tolist() == [["P2", "no_people_of_these_ages"]]
    assert warehouse.failing_tests() == []


def test_an_inherited_benchmark_is_still_for_everyone(tmp_path):
    parent = write_study(tmp_path / "parent", settings(conditions__cough__benchmark={"cases": {"ALL": 180}}), **FILES)
    child = write_study(tmp_path, {"extends": "parent", "conditions": {"cough": {"min_age": 65}}})
    whole = Warehouse(parent).query("from prevalence_by_age_sex where area_code = '007' and sex = 'male'")
    assert prevalence(Warehouse(child, parent.parent)) == pytest.approx(whole["prevalence"].item())
    assert logit(whole["prevalence"].item()) > logit(OLD_MEN) + 0.4
