"""What each source adds to an area's limits, by hand."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit
from scipy.stats import binom

from prevalence.errors import InputError
from shires import Shires, estimates_of, terms_of
from small_studies import plain
from support import write_study
from warehouse import Warehouse

LEVELS = ("town", "district", "region", "country")


def added_variances(warehouse):
    rows = estimates_of(warehouse)
    return rows["standard_error"] ** 2 - rows["model_standard_error"] ** 2


def sources(warehouse):
    return estimates_of(warehouse).groupby("area_level")["area_error_source"].unique().map("; ".join).to_dict()


def by_the_papers(**estimation):
    shires = Shires()
    del shires.condition["multilevel"]
    shires.settings["estimation"] = estimation
    return shires


def with_slopes(shires, warehouse):
    cells = shires.cells
    risk = expit(terms_of(cells) @ warehouse.query("from model_coefficients where model = 'local'")["estimate"])
    return cells.assign(slope=cells["n"] * risk * (1 - risk))


@pytest.mark.parametrize("within", [0, 2])
def test_named_areas_vary_together_and_towns_by_the_stated_multiple(tmp_path, within):
    warehouse = (shires := by_the_papers(within_area_variance=within)).warehouse(tmp_path)
    variances = warehouse.query("from model_adjustments").set_index("subject")["estimate"]
    cells, added = with_slopes(shires, warehouse), added_variances(warehouse)
    for level in LEVELS:
        # The country has only the error of the districts and the region that the survey missed.
        parts = {"district": 5 / 19, "region": 1 / 5} if level == "country" else {"district": 1, "region": 1}
        for code, own in cells.groupby(level):
            expected = sum(
                part * variances[x] * (own.groupby(x)["slope"].sum() ** 2).sum() for x, part in parts.items()
            )
            expected += within * variances["district"] * own["slope"].sum() ** 2 * (level == "town")
            assert added[code] == pytest.approx(expected / own["n"].sum() ** 2, rel=1e-6)
    assert sources(warehouse) == dict.fromkeys(LEVELS, "survey") | {"town": "survey and assumed"}


def test_the_variances_are_those_that_made_the_survey(tmp_path):
    """Districts have SD 0.25, and poverty adds 0.04 x 4.2. The prior leans upwards."""
    found = []
    for seed in range(8):
        shires = Shires(seed, respondents=12_000)
        found.append(shires.warehouse(tmp_path / str(seed)).query("from model_adjustments where subject = 'district'"))
    assert np.mean([one["estimate"].item() for one in found]) == pytest.approx(0.25**2 + 0.168**2, rel=0.25)


def test_an_effect_that_the_model_has_estimated_is_not_added_again(tmp_path):
    added = added_variances(Shires().warehouse(tmp_path))
    is_town = added.index.str.startswith("T")
    assert added[~is_town].abs().max() < 1e-14
    assert added[is_town].min() > 1e-4


@pytest.mark.parametrize(
    ("estimation", "sd", "decay"), [({}, 0.25, 1 / 3), ({"area_sd": 0.1, "cluster_decay": 1}, 0.1, 1)]
)
def test_with_too_few_named_areas_the_difference_is_assumed(tmp_path, estimation, sd, decay):
    shires = by_the_papers(**estimation)
    shires.survey = shires.survey.query("district in ('D01', 'D02')")
    warehouse = shires.warehouse(tmp_path)
    cells, added = with_slopes(shires, warehouse), added_variances(warehouse)
    for level in LEVELS[:-1]:
        for code, own in cells.groupby(level):
            towns = own.groupby("town")["slope"].sum()
            expected = (sd * towns.sum() / own["n"].sum()) ** 2 / (towns.sum() ** 2 / (towns @ towns)) ** decay
            assert added[code] == pytest.approx(expected, rel=1e-6)
    assert added["ALL"] == 0
    assert sources(warehouse) == dict.fromkeys(LEVELS, "assumed") | {"country": "none"}


@pytest.mark.parametrize("lacks", ["people", "risk factors", "all but a few towns"])
def test_a_part_of_the_country_keeps_its_own_error_whatever_it_is_called(tmp_path, lacks):
    shires = by_the_papers()
    del shires.settings["survey"]["areas"]
    shires.settings["inputs"]["tables"]["towns"]["where"] = "region = 'R0'" if lacks == "risk factors" else None
    if lacks == "people":
        shires.settings["inputs"]["hierarchy"]["where"] = "region = 'R0'"
        shires.people = shires.people[shires.people["town"] < "T12"]
        shires.settings["areas"]["are_complete"] = True
    if lacks == "all but a few towns":
        shires.people, shires.towns = (rows[rows["town"] < "T09"] for rows in (shires.people, shires.towns))
    shires.settings["thresholds"], shires.settings["covariates"] = {"unmatched_patients": 1}, {}
    rows = estimates_of(shires.warehouse(tmp_path))
    if lacks == "risk factors":
        assert ("ALL" in rows.index, rows.loc["R0", "area_error_source"]) == (False, "assumed")
        return
    assert rows.loc["ALL", "standard_error"] == pytest.approx(rows.loc["R0", "standard_error"])
    assert rows.loc["ALL", "area_error_source"] == "assumed"


def test_prediction_limits_hold_the_count_of_a_few_people(tmp_path):
    """The chance of a count within them, summed over every count and over the area's own error."""
    shires = by_the_papers()
    shires.people["n"] //= np.tile([200, 50, 5], 24).repeat(4)
    rows = estimates_of(shires.warehouse(tmp_path)).query("area_level == 'town'")
    draws = np.random.default_rng(1).normal(size=(4000, 1))
    people, rates = rows["population"].to_numpy(), rows["prevalence"].to_numpy()
    risks = expit(logit(rates) + draws * rows["standard_error"].to_numpy() / rates / (1 - rates))
    most, fewest = np.floor(people * rows["prediction_upper_95"]), np.ceil(people * rows["prediction_lower_95"])
    chances = (binom.cdf(most, people, risks) - binom.cdf(fewest - 1, people, risks)).mean(axis=0)
    assert 0.945 < chances.min() < chances.max() < 0.997


def test_prediction_limits_can_be_switched_off(tmp_path):
    rows = estimates_of(by_the_papers(prediction_intervals=False).warehouse(tmp_path))
    assert rows["prediction_upper_95"].isna().all()
    assert (rows["upper_95"] > rows["model_upper_95"]).all()


def with_registers(folder, areas, scatter, ratio=1):
    """Like areas with a published prevalence of a fifth."""
    codes, random = [f"A{n}" for n in range(areas)], np.random.default_rng(1)
    registers = random.poisson(ratio * 1000 * expit(logit(0.2) + random.normal(0, scatter, areas)))
    settings = {
        "inputs": {
            "population": {"file": "people.csv", "area": "area", "sex": "sex", "age": "age", "people": "n"},
            "registers": {"file": "qof.csv", "area": "area", "group": "group", "cases": "n", "list_size": "list"},
        },
        "factors": {"sex": {"levels": ["persons"]}, "age_band": {"levels": ["0_plus"]}},
        "conditions": {
            "cough": {
                "qof_group": "HYP",
                "published": {"source": "none", "rates": {"per": 1, "values": {"all": {"0+": 0.2}}}},
            }
        },
    }
    people = pd.DataFrame({"area": codes, "sex": "persons", "age": "0+", "n": 1000})
    qof = pd.DataFrame({"area": codes, "group": "HYP", "n": registers, "list": 1000})
    return estimates_of(Warehouse(write_study(folder, settings, people=people.to_csv(), qof=qof.to_csv())))


@pytest.mark.parametrize("scatter", [0.1, 0.4])
def test_a_published_model_takes_its_registers_scatter_beyond_chance(tmp_path, scatter):
    rows = with_registers(tmp_path, 15_000, scatter, ratio=0.8)
    assert rows["prevalence"].tolist() == pytest.approx([0.2] * 15_000)
    assert (rows["standard_error"] / 0.16).tolist() == pytest.approx([scatter] * 15_000, rel=0.05)
    assert set(rows["area_error_source"]) == {"registers"}


@pytest.mark.parametrize(("areas", "ratio"), [(29, 1), (100, 0.1)], ids=["too few", "of something else"])
def test_registers_that_cannot_tell_leave_the_assumption(tmp_path, areas, ratio):
    rows = with_registers(tmp_path, areas, 0.4, ratio)
    assert (rows["standard_error"] / 0.16).tolist() == pytest.approx([0.25] * areas)


def test_a_proxys_stated_limits_are_the_countrys(tmp_path):
    """Women's are 0.01 either way and men's 0.02, and they are independent."""
    study = plain(source="stated_proxy", has_limits=True)
    women, men = (study.people(sexes=[sex]).sum() for sex in ("female", "male"))
    whole = estimates_of(study.warehouse(tmp_path)).loc["ALL"]
    assert 1.959964 * whole["standard_error"] == pytest.approx(np.hypot(0.01 * women, 0.02 * men) / (women + men))


@pytest.mark.parametrize(
    ("limits", "message"),
    [({"female": [0.1, 0.2]}, "limits for each sex"), ({"female": [0.1, 0.2], "male": [0.1, 0.2]}, "limits.male must")],
)
def test_a_proxys_limits_must_enclose_each_prevalence(tmp_path, limits, message):
    study = plain(source="stated_proxy")
    study.condition["proxy"]["prevalence_limits"] = limits
    with pytest.raises(InputError, match=message):
        study.warehouse(tmp_path).ref("study")
