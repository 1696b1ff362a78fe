"""Why an estimate has moved since the last release."""

import pytest

from prevalence.release.publish import publish
from prevalence.warehouse import Run
from small_studies import plain
from village import FILES, OLD, OLD_SMOKER, YOUNG, YOUNG_SMOKER, village


def released(warehouse):
    run = Run.of(warehouse.ref("study"))
    publish(warehouse.connection, warehouse.ref("release_contents").fetchall(), {}, run, False, [])
    return warehouse


def parts(warehouse, area, column="change_in_cases"):
    assert warehouse.failing_tests() == []
    rows = warehouse.query(f"from change_drivers where area_code = '{area}'")
    return rows.set_index("driver")[column][lambda own: own.abs() > 1e-8].to_dict()


def test_a_first_or_an_unchanged_release_has_nothing_to_explain(tmp_path):
    assert released(village(tmp_path)).query("from change_drivers").empty
    assert village(tmp_path).query("from change_drivers").empty


def test_each_cause_has_its_own_part(tmp_path):
    """Practice 007 had 300 young adults and 100 old ones, of whom a fifth smoked."""
    released(village(tmp_path))
    young, old = 0.8 * YOUNG + 0.2 * YOUNG_SMOKER, 0.8 * OLD + 0.2 * OLD_SMOKER
    aged = FILES["people"].replace(",220", ",120").replace("65+,100", "65+,200")
    assert parts(village(tmp_path, {"people": aged}), "007") == pytest.approx({"age_sex": 100 * (old - young)})
    grown = FILES["people"].replace(",220", ",295").replace("65+,100", "65+,125")
    assert parts(village(tmp_path, {"people": grown}), "007") == pytest.approx(
        {"population_size": 75 * young + 25 * old}
    )
    quit = village(tmp_path, {"smoking": FILES["smoking"].replace("2,8", "6,4")})
    spared = 30 * (YOUNG_SMOKER - YOUNG) + 10 * (OLD_SMOKER - OLD)
    assert parts(quit, "007") == pytest.approx({"smoking": -spared})
    assert parts(quit, "007", "change_in_prevalence") == pytest.approx({"smoking": -spared / 400})
    assert list(parts(village(tmp_path, conditions__cough__published__prevalence=0.5), "ALL")) == ["model_change"]


def test_causes_that_act_together_share_the_difference(tmp_path):
    released(village(tmp_path))
    aged = FILES["people"].replace(",220", ",120").replace("65+,100", "65+,200")
    both = village(tmp_path, {"people": aged, "smoking": FILES["smoking"].replace("2,8", "6,4")})
    # Each at the mean of the other's two values: 15% smoking, and 150 of 400 old.
    ageing = 100 * (0.85 * (OLD - YOUNG) + 0.15 * (OLD_SMOKER - YOUNG_SMOKER))
    smoking = -0.1 * (250 * (YOUNG_SMOKER - YOUNG) + 150 * (OLD_SMOKER - OLD))
    assert parts(both, "007") == pytest.approx({"age_sex": ageing, "smoking": smoking})


def test_an_area_that_leaves_is_no_change_in_the_others(tmp_path):
    released(village(tmp_path))
    smaller = village(
        tmp_path,
        {name: FILES[name].rpartition("\n")[0] for name in ("people", "homes")}
        | {"people": FILES["people"].replace("P2,Male,20-64,50", "007,Male,20-64,0")},
    )
    assert parts(smaller, "ALL") == pytest.approx({"areas_changed": -50 * (0.2 * YOUNG + 0.8 * YOUNG_SMOKER)})
    assert parts(smaller, "007") == {}
    notes = smaller.query("from change_drivers").groupby("area_code")["note"].first()
    assert (notes.isna()["007"], "like with like, for 88% of its people" in notes["ALL"]) == (True, True)


@pytest.mark.parametrize(
    "fixed",
    [
        {"source": "fitted", "multilevel": "covariate", "is_apportioned": True},
        {"source": "fitted", "rakes": True},
        {"has_printed_interaction": True, "min_age": 45, "sexes": "female"},
        {"source": "stated_proxy"},
    ],
    ids=str,
)
def test_a_list_that_ages_is_put_down_to_age_under_any_model(tmp_path, fixed):
    released((study := plain(**fixed)).warehouse(tmp_path))
    people = study.files["people"]
    own = people["practice"] == "P01"
    people.loc[own & (people["age"] == "45-64"), "n"] -= 1000
    people.loc[own & (people["age"] == "65+"), "n"] += 1000
    found = parts(study.warehouse(tmp_path), "P01")
    assert found["age_sex"] == pytest.approx(sum(found.values()), rel=0.15)


def test_levels_that_were_cut_otherwise_go_to_the_model(tmp_path):
    released((study := plain(source="fitted")).warehouse(tmp_path))
    study.settings["factors"]["wealth"]["levels"] = {"rich": {"codes": ["rich", "middling"]}, "poor": {}}
    assert list(parts(study.warehouse(tmp_path), "P01")) == ["model_change"]


@pytest.mark.parametrize(("fixed", "explained"), [({"withholds": True}, set()), ({"report_on": "pcn"}, {"N1"})])
def test_no_area_is_explained_from_a_release_that_lacks_some_of_it(tmp_path, fixed, explained):
    released((study := plain(**fixed)).warehouse(tmp_path))
    study.files["lsoas"]["ever"] += 5
    rows = study.warehouse(tmp_path).query("from change_drivers where area_level != 'practice'")
    assert set(rows["area_code"]) == explained
