from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import expit

from prevalence.stats import scoring
from prevalence.stats.bootstrap import bootstrap, rao_wu, refit_replicates
from prevalence.stats.logistic import fit_logistic
from prevalence.stats.patterns import Patterns
from prevalence.stats.scoring import Block, score_replicates
from small_samples import sample_from, sample_of_cells


@pytest.mark.parametrize("lonely", ["adjust", "certainty"])
def test_rao_wu_gives_a_total_its_design_variance(lonely):
    random = np.random.default_rng(0)
    design = sample_from([0] * 8, strata=[1, 1, 2, 2, 2, 2, 2, 3], lonely=lonely).design
    totals = np.array([1.0, -2, 3, 0, -1, 2, 1, -4])
    multipliers = rao_wu(design, 100_000, random)
    # By hand: 2 x 4.5 for the pair, 5/4 x 10 for the five, and 16 or nothing for the lone PSU.
    assert np.var(totals @ multipliers) == pytest.approx(9 + 12.5 + 16 * (lonely == "adjust"), rel=0.02)
    assert multipliers.mean(axis=1) == pytest.approx(1, abs=0.02)


def test_only_resampling_psus_sees_the_clustering():
    random = np.random.default_rng(0)
    psus = np.arange(4000) // 40
    sample = sample_from(random.random(4000) < random.beta(2, 2, 100)[psus], psus=psus)
    fit = fit_logistic(sample, []).pooled
    spreads = {
        unit: np.concatenate([batch for batch, _ in bootstrap(sample, [], fit.estimates, 1000, unit, random)]).std()
        for unit in ("psus", "people")
    }
    assert spreads == pytest.approx({"psus": fit.standard_errors[0], "people": (4000 * 0.25) ** -0.5}, rel=0.08)


def test_replicates_cycle_through_the_copies():
    outcome, a = np.tile([1, 1, 1, 0, 1, 0, 0, 0], 200), np.tile([0, 0, 0, 0, 1, 1, 1, 1], 200)
    sample = sample_from(outcome, a=np.array([a, 1 - a]))
    batches = bootstrap(sample, [("a",)], np.zeros(2), 101, "psus", np.random.default_rng(0))
    effects = np.concatenate([batch[:, 1] for batch, _ in batches])
    assert ((effects < 0).sum(), (effects > 0).sum()) == (51, 50)


@pytest.mark.parametrize("lost", [[0], [3], [0, 1, 2], [3, 4, 5]], ids=str)
def test_a_replicate_that_loses_a_level_or_its_cases_is_dropped(lost):
    sample = sample_of_cells({"00": (1, 2), "10": (1, 2)})
    multipliers = np.ones((6, 2))
    multipliers[lost, 0] = 0
    start = np.array([np.log(0.5), 0])
    _, converged = refit_replicates(sample, Patterns.of(sample, [("a",)]), start, np.arange(6), multipliers)
    assert converged.tolist() == [False, True]


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    st.lists(st.tuples(st.integers(1, 5), st.booleans()), max_size=5),
    st.sampled_from([0, 0.1, 1, 4]),
    st.integers(0, 99),
)
def test_scoring_equals_enumeration(shapes, spread, seed):
    random, areas, replicates, strata = np.random.default_rng(seed), 3, 4, 2
    blocks = [Block(random.dirichlet(np.ones(strata), areas)[..., None], random.normal(-2, 2, (replicates, strata, 1)))]
    for cells, by_stratum in shapes:
        own = strata if by_stratum else 1
        blocks.append(
            Block(
                random.dirichlet(np.full(cells, 0.3), (areas, own)), random.normal(0, spread, (replicates, own, cells))
            )
        )
    np.testing.assert_allclose(np.concatenate(list(score_replicates(blocks))), enumerated(blocks), rtol=0, atol=1e-8)


def enumerated(blocks):
    truth = 0
    for stratum, *cells in product(range(blocks[0].shares.shape[1]), *(range(one.shares.shape[2]) for one in blocks)):
        picks = [(block, stratum % block.shares.shape[1], cell) for block, cell in zip(blocks, cells, strict=True)]
        weight = np.prod([block.shares[:, own, cell] for block, own, cell in picks], axis=0)
        truth += np.outer(weight, expit(sum(block.effects[:, own, cell] for block, own, cell in picks)))
    return truth


@pytest.mark.parametrize("fixed_cells", [0, 20, 1000])
def test_scoring_by_kind_and_by_stratum_equals_enumeration(monkeypatch, fixed_cells):
    random, areas, replicates, strata, kinds, within = np.random.default_rng(1), 3, 4, 5, 3, 6
    of_kind, of_cell = (random.dirichlet(np.ones(kinds), (areas, strata)), random.dirichlet(np.ones(within), areas))
    of_kind[0, :] = [0, 0.5, 0.5]
    effects = random.normal(size=(replicates, strata, kinds, 1)) + random.normal(size=(replicates, 1, kinds, within))
    shares = of_kind[..., None] * of_cell[:, None, None]
    blocks = [
        Block(random.dirichlet(np.ones(strata), areas)[..., None], random.normal(-2, 1, (replicates, strata, 1))),
        Block(shares.reshape(areas, strata, -1), effects.reshape(replicates, strata, -1)),
        Block(random.dirichlet(np.ones(4), (areas, strata)), random.normal(size=(replicates, strata, 4))),
    ]
    monkeypatch.setattr(scoring, "_FIXED_CELLS", fixed_cells)
    [scores] = score_replicates(blocks, kinds=[np.zeros(1), np.repeat(np.arange(kinds), within), np.arange(4)])
    np.testing.assert_allclose(scores, enumerated(blocks), rtol=0, atol=1e-8)


def test_scoring_in_pieces_changes_nothing(monkeypatch):
    random = np.random.default_rng(0)
    blocks = [Block(np.ones((600, 1, 1)), random.normal(size=(5, 1, 1)))]
    blocks += [Block(random.dirichlet(np.ones(4), (600, 1)), random.normal(size=(5, 1, 4))) for _ in range(3)]
    [whole] = score_replicates(blocks)
    monkeypatch.setattr(scoring, "_ROOM", 100)
    pieces = list(score_replicates(blocks))
    assert len(pieces) == 3
    np.testing.assert_allclose(np.concatenate(pieces), whole, rtol=0, atol=1e-13)
