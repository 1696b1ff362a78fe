"""The SQL that applies coefficients, against every cell enumerated in NumPy."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy.special import expit

from prevalence.stats.waves import expit_waves
from prevalence.study import Study
from prevalence.warehouse import typed
from prevalence.warehouse.risk.blocks import CELL_COLUMNS, cell_rows
from prevalence.warehouse.risk.multilevel_rows import MULTILEVEL_COLUMNS
from warehouse import Warehouse

STRATA = {1: ("f", "16_64"), 2: ("f", "65_plus"), 3: ("m", "16_64"), 4: ("m", "65_plus")}
INTERACTIONS = ["sex:age_band", "sex:a", "age_band:b", "a:b", "b:c"]
EFFECTS = st.one_of(st.floats(-1.5, 1.5), st.floats(-12, 12), st.just(0.0))


def mixes(size):
    amounts = st.lists(st.one_of(st.just(0.0), st.just(1.0), st.floats(1e-6, 1)), min_size=size, max_size=size)
    return amounts.filter(any).map(lambda values: [value / sum(values) for value in values])


@st.composite
def cases(draw):
    sizes = dict(zip("abcd", draw(st.lists(st.integers(2, 5), max_size=4)), strict=False))
    levels = {"sex": ["f", "m"], "age_band": ["16_64", "65_plus"]} | {f: list("01234"[:n]) for f, n in sizes.items()}
    possible = [term for term in INTERACTIONS if set(term.split(":")) <= set(levels)]
    effects = {("intercept", "all"): draw(st.floats(-25, 8))}
    for term in [*levels, *draw(st.lists(st.sampled_from(possible), unique=True, max_size=3))]:
        for cell in product(*(levels[factor][1:] for factor in term.split(":"))):
            effects[term, ":".join(cell)] = draw(EFFECTS)
    shares = {
        factor: {stratum: draw(mixes(size)) for stratum in (STRATA if draw(st.integers(0, 3)) == 3 else [0])}
        for factor, size in sizes.items()
    }
    return levels, effects, shares, draw(mixes(4))


def by_enumeration(levels, effects, shares, age_sex):
    prevalence, gradient = 0, np.zeros(len(effects))
    for (stratum, (sex, band)), stratum_share in zip(STRATA.items(), age_sex, strict=True):
        for cell in product(*(levels[factor] for factor in shares)):
            person = {"intercept": "all", "sex": sex, "age_band": band} | dict(zip(shares, cell, strict=True))
            weight = stratum_share * np.prod(
                [own.get(stratum, own.get(0))[int(person[f])] for f, own in shares.items()]
            )
            x = np.array([":".join(person[factor] for factor in term.split(":")) == level for term, level in effects])
            risk = expit(x @ list(effects.values()))
            prevalence += weight * risk
            gradient += weight * risk * (1 - risk) * x
    return prevalence, gradient


def by_sql(levels, effects, shares, age_sex):
    tables = {f: {"file": "x", "area": "x"} | ({} if 0 in own else {"sex": "x"}) for f, own in shares.items()}
    factors = {f: {"levels": own} | ({"local": {"table": f}} if f in shares else {}) for f, own in levels.items()}
    conditions = {"c": {"outcome": "y", "terms": list(levels)}}
    study = Study(name="test", inputs={"tables": tables}, factors=factors, conditions=conditions)
    coefficients = pd.DataFrame(
        {
            "condition": "c",
            "model_id": 1,
            "parameter": number,
            "term": term,
            "level": level,
            "estimate": effect,
            # With a covariance of ones down the diagonal, the errors are the gradient.
            "root": np.eye(len(effects))[number - 1],
            "partial_root": None,
        }
        for number, ((term, level), effect) in enumerate(effects.items(), start=1)
    )
    marginals = [
        {
            "area_code": "A",
            "factor": f,
            "stratum_id": stratum,
            "level": str(level),
            "share": share,
            "is_by": stratum > 0,
        }
        for f, own in shares.items()
        for stratum, mix in own.items()
        for level, share in enumerate(mix)
    ]
    area = {"condition": "c", "area_code": "A"}
    strata = [area | {"stratum_id": s, "people": n, "register_people": n} for s, n in enumerate(age_sex, 1) if n]

    warehouse = Warehouse()
    warehouse.put("study", pd.DataFrame({"withhold_below": [0]}))
    warehouse.put("area_batches", pd.DataFrame({"first_area": ["A"], "last_area": ["A"]}))
    warehouse.put("risk_coefficients", coefficients)
    warehouse.put("risk_cells", typed(cell_rows(study, coefficients, {}), **CELL_COLUMNS))
    for unused in ("raked_risks", "shifted_risks"):
        warehouse.put(
            unused, typed([], target_id=int, stratum_id=int, risk=float, is_withheld=bool, gradients=list[float])
        )
    warehouse.put("stratum_growth", typed([], area_code=str, stratum_id=int, period_id=int, growth=float))
    warehouse.put(
        "marginals", typed(marginals, area_code=str, factor=str, stratum_id=int, level=str, share=float, is_by=bool)
    )
    warehouse.put(
        "study_levels",
        warehouse.connection.sql(
            "select distinct factor, level, is_by as is_by_stratum from marginals"
        ).to_arrow_table(),
    )
    warehouse.put("stratum_populations", pd.DataFrame(strata))
    warehouse.put("multilevel_fits", typed([], **MULTILEVEL_COLUMNS))
    offsets = {"model_id": int, "area_code": str, "drivers": list[str], "parts": list[float]}
    warehouse.put("area_offsets", typed([], **offsets))
    target = area | {"target_id": 1, "model_id": 1, "population": 1.0}
    kinds = {"condition": str, "target_id": int, "population": float, "exclusion": str, "log_odds": float}
    warehouse.put(
        "targets", typed([target], **offsets, **kinds, loadings=list[float], sources=list[str], errors=list[float])
    )
    warehouse.put("risk_adjustments", typed([], condition=str, adjustment=str, min_age=int, standard_error=float))
    warehouse.put("study_strata", typed([], stratum_id=int, first_age=int))
    warehouse.put("region_effects", typed([], model_id=int, area_level=str, area_code=str, standard_error=float))
    warehouse.put("base_area_parents", typed([], base_area_code=str, area_level=str, area_code=str, fraction=float))
    [(cases, gradient)] = warehouse.query("select cases, coefficient_errors from target_errors").to_numpy()
    return cases, gradient


def with_one_factor(intercept, effect):
    levels = {"sex": ["f", "m"], "age_band": ["16_64", "65_plus"], "a": ["0", "1"]}
    return levels, {("intercept", "all"): intercept, ("a", "1"): effect}, {"a": {0: [0.5, 0.5]}}, [1.0, 0, 0, 0]


@settings(max_examples=120, deadline=None, derandomize=True)
@given(cases())
@example(with_one_factor(-30.0, 1.0))
@example(with_one_factor(-40.0, 80.0))
# With equal shares, this effect makes the factor's transform vanish at the second wave.
@example(with_one_factor(0.0, np.pi / expit_waves(0, 2).frequency[1]))
def test_sum_and_gradient_equal_enumeration(case):
    prevalence, gradient = by_sql(*case)
    true_prevalence, true_gradient = by_enumeration(*case)
    assert abs(prevalence - true_prevalence) < 1e-9
    np.testing.assert_allclose(gradient, true_gradient, rtol=0, atol=1e-9)


@pytest.mark.parametrize(("cells", "sizes"), [(0, [100]), (50, [100]), (50_000, [40, 40, 20]), (500_000, [10] * 10)])
def test_a_model_with_more_cells_is_built_for_fewer_areas_at_a_time(cells, sizes):
    warehouse = Warehouse()
    warehouse.put("base_areas", pd.DataFrame({"area_code": [f"{number:02}" for number in range(100)]}))
    for name, rows in [("study_conditions", 1), ("forecast_periods", 0), ("risk_cells", cells)]:
        warehouse.put(name, pd.DataFrame({"id": np.arange(rows)}))
    batches = warehouse.query("select * from area_batches order by all").astype(int)
    assert (batches["last_area"] - batches["first_area"] + 1).tolist() == sizes
