"""The usual register, against simulations whose truth is known."""

from types import SimpleNamespace

import numpy as np
import pytest

from prevalence.stats.usual import held_out

AGES = np.arange(20.0, 90, 10)
RATIOS = np.exp(-(((AGES - 70) / 32) ** 2))


def country(size, seed=0, widening=0.0):
    """The first trait goes with the age of a list, the second bends, and the third does nothing but widen."""
    random = np.random.default_rng(seed)
    age, traits = random.normal(0, 0.25, size), random.normal(size=(size, 3))
    traits[:, 0] -= 3 * age
    mixes = np.exp(np.outer(age, np.arange(-3, 4)) + random.normal(0, 0.2, (size, 7)))
    bases = random.lognormal(7, 0.5, (size, 1)) * mixes / mixes.sum(axis=1, keepdims=True)
    truth = bases @ RATIOS * np.exp(0.2 * traits[:, 0] - 0.05 * (traits[:, 1] ** 2 - 1))
    widths = np.exp(widening * traits[:, 2])
    registers = random.poisson(truth * random.lognormal(0, 0.08 * widths)).astype(float)
    return SimpleNamespace(**locals(), folds=np.arange(size) % 5)


def fit(areas, order=slice(None)):
    found = held_out(areas.registers[order], areas.bases[order], AGES, areas.traits[order], areas.folds[order])
    return SimpleNamespace(**found._asdict(), usual=found.by_age.sum(axis=1) * found.multipliers)


def error_of(areas):
    return np.sqrt(np.mean(np.log(fit(areas).usual / areas.truth) ** 2))


def test_ages_and_traits_are_told_apart():
    areas = country(3000)
    assert error_of(areas) < 0.015
    assert (fit(areas).by_age / areas.bases).mean(axis=0).tolist() == pytest.approx(RATIOS.tolist(), abs=0.05)


def test_thirty_areas_come_far_closer_than_one_ratio():
    countries = [country(30, seed) for seed in range(20)]
    gains = [error_of(areas) / np.std(np.log(areas.bases.sum(axis=1) / areas.truth)) for areas in countries]
    assert np.median(gains) < 0.5
    assert max(gains) < 1


def test_no_register_of_a_fold_bears_on_its_figures():
    before = fit(areas := country(1200))
    areas.registers[own := areas.folds == 2] //= 3
    after = fit(areas)
    assert (after.usual[own] == before.usual[own]).all()
    assert (after.widths[own] == before.widths[own]).all()
    assert (after.usual[~own] != before.usual[~own]).all()


def test_neither_a_huge_list_nor_a_few_slips_move_the_others():
    before = fit(areas := country(300)).usual
    areas.registers[:9] *= 10
    areas.bases[9], areas.registers[9] = [9e5, 1e5, 0, 0, 0, 0, 0], 9e5
    assert fit(areas).usual[10:].tolist() == pytest.approx(before[10:].tolist(), rel=0.04)


def test_areas_of_a_kind_that_scatters_more_are_given_more_room():
    areas = country(4000, widening=0.4)
    assert np.std(np.log(fit(areas).widths / areas.widths)) < 0.1
    assert np.std(np.log(fit(country(4000)).widths)) < 0.05
    assert (fit(country(900, widening=0.4)).widths == 1).all()


@pytest.mark.parametrize("register", [0.0, 50.0])
@pytest.mark.parametrize("ages", [AGES, AGES[:1]], ids=["seven bands", "one band"])
def test_areas_that_are_all_alike_have_their_own_register(register, ages):
    found = held_out(np.full(40, register), np.full((40, len(ages)), 100.0), ages, np.ones((40, 2)), np.arange(40) % 5)
    assert (found.by_age.sum(axis=1) * found.multipliers).tolist() == pytest.approx([register] * 40, abs=0.01)


def test_the_order_of_the_areas_does_not_matter():
    areas = country(1200)
    assert fit(areas).usual.tolist() == pytest.approx(fit(areas, slice(None, None, -1)).usual[::-1].tolist(), rel=1e-10)
