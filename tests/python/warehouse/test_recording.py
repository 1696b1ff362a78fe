"""Case finding that allows for age, against simulations whose truth is known."""

import runpy
import sys

import numpy as np
import pandas as pd
import pytest
import yaml

from prevalence.project import PROJECT_DIR
from prevalence.stats.recording import recording_by_age
from support import warnings
from warehouse import Warehouse

AGES = np.arange(20.0, 90, 10)
TRUE = np.exp(-(((AGES - 70) / 32) ** 2))


@pytest.fixture
def simulation(monkeypatch):
    monkeypatch.setattr(sys, "path", [str(PROJECT_DIR / "benchmarks"), *sys.path])
    return runpy.run_path(str(PROJECT_DIR / "benchmarks/case_finding.py"))


def areas(size, ratios, seed=0):
    random = np.random.default_rng(seed)
    mixes = np.exp(np.outer(random.normal(0, 0.25, size), np.arange(-3, 4)) + random.normal(0, 0.2, (size, 7)))
    expected = random.lognormal(7, 0.5, (size, 1)) * mixes / mixes.sum(axis=1, keepdims=True)
    return random.poisson(expected @ ratios * random.lognormal(0, 0.05, size)).astype(float), expected


def test_the_true_ratios_are_found():
    found = recording_by_age(*areas(2000, TRUE), AGES)
    assert found.degree == 2
    assert found.ratios.tolist() == pytest.approx(TRUE.tolist(), abs=0.04)


def test_neither_a_huge_list_nor_a_few_slips_move_them():
    registers, expected = areas(300, TRUE)
    before = recording_by_age(registers, expected, AGES).ratios
    registers[:9] *= 10
    expected[9], registers[9] = [9e5, 1e5, 0, 0, 0, 0, 0], 9e5
    assert recording_by_age(registers, expected, AGES).ratios.tolist() == pytest.approx(before.tolist(), abs=0.03)


def test_thirty_areas_are_enough_and_seldom_show_an_effect_that_is_not_there():
    errors, false = [], 0
    for seed in range(40):
        registers, expected = areas(30, TRUE, seed)
        fitted = expected @ recording_by_age(registers, expected, AGES).ratios
        errors.append([np.std(np.log(own / (expected @ TRUE))) for own in (fitted, expected.sum(axis=1))])
        false += recording_by_age(*areas(30, np.full(7, 0.8), seed), AGES).degree > 0
    with_age, without = np.transpose(errors)
    assert (with_age < without / 2).all()
    assert false <= 6


@pytest.mark.parametrize("registers", [np.zeros(40), np.full(40, 50.0)], ids=["empty", "alike"])
def test_areas_that_say_nothing_of_age_get_one_ratio(registers):
    assert recording_by_age(registers, np.full((40, 7), 10.0), AGES).degree == 0


def test_the_signal_finds_more_under_recorders_with_fewer_false_alarms(simulation, tmp_path):
    is_short = simulation["write_country"](tmp_path, 2000, simulation["RECORDING"]["by age"], 1)
    old, new = (simulation["signals"](tmp_path, allowed).groupby(is_short).mean() for allowed in (False, True))
    assert new[True] > old[True]
    assert new[False] < old[False]


def country(simulation, folder, practices):
    simulation["write_country"](folder, practices, simulation["RECORDING"]["by age"], 1)
    (folder / "study.yml").write_text(yaml.safe_dump(simulation["STUDY"] | {"case_finding": {"peers": 10}}))
    return Warehouse(folder / "study.yml")


def test_the_funnel_the_peers_and_the_patients_to_find_rest_on_the_fitted_register(simulation, tmp_path):
    warehouse = country(simulation, tmp_path, 100)
    rows = warehouse.query("from case_finding").set_index("area_code")
    ratios = warehouse.query("from register_ratios_by_age").set_index("age_band")["detection_ratio"]
    people = pd.read_csv(tmp_path / "people.csv").pivot_table(index="area", columns="age", values="n", aggfunc="sum")
    expected = people * simulation["PREVALENCE"]
    relative = rows["register"] / (expected @ ratios)
    target = relative.groupby(rows["peer_group"]).transform("quantile", 0.75) * (expected @ ratios)

    assert rows["is_age_adjusted"].all()
    for column, values in {
        "expected_cases": expected.sum(axis=1),
        "gap": expected.sum(axis=1) - rows["register"],
        "fitted_register": expected @ ratios,
        "relative_ratio": relative,
        "peer_rank": relative.groupby(rows["peer_group"]).rank(ascending=False),
        "peer_upper_quartile": target / expected.sum(axis=1),
        "extra_at_upper_quartile": (target - rows["register"]).clip(0),
    }.items():
        assert rows[column].tolist() == pytest.approx(values.tolist(), abs=1e-5), column
    assert (rows["signal"] == "as_expected").equals(relative.between(rows["funnel_lower_95"], rows["funnel_upper_95"]))


def test_with_fewer_areas_it_falls_back_and_says_so(simulation, tmp_path):
    rows = (warehouse := country(simulation, tmp_path, 29)).query("from case_finding")
    assert not rows["is_age_adjusted"].any()
    assert rows["relative_ratio"].tolist() == pytest.approx((rows["detection_ratio"] / rows["national_ratio"]).tolist())
    assert "serves all ages, since allowing for age takes 30 areas and it has 29" in warnings(warehouse)


def test_the_order_of_the_areas_does_not_matter():
    registers, expected = areas(300, TRUE)
    one, other = (recording_by_age(registers[::step], expected[::step], AGES).ratios for step in (1, -1))
    assert one.tolist() == pytest.approx(other.tolist(), rel=1e-12)
