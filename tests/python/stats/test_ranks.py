import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.special import expit, ndtr

from prevalence.stats.ranks import drawn_ranks

# Two rivals a tenth apart on the log odds, far above eight others.
PREVALENCE = expit(np.r_[0.1, 0, -5 - np.arange(8)])
NOTHING, RIVALS = np.zeros(10), np.r_[1.0, 1, np.zeros(8)]


@pytest.mark.parametrize(
    ("shared", "own", "chance", "difference_sd"),
    [
        (0.3 * RIVALS, NOTHING, NOTHING, 1e-9),
        (np.r_[0.2, np.zeros(9)], NOTHING, NOTHING, 0.2),
        (0.3 * RIVALS, 0.1 * RIVALS, NOTHING, 0.1 * 2**0.5),
        # Counts of 400 people, each with a variance of 4 / 400 on the log odds.
        (NOTHING, NOTHING, RIVALS / 400, 0.1 * 2**0.5),
    ],
    ids=["shared alike", "shared unevenly", "their own", "chance"],
)
def test_only_errors_that_differ_between_areas_change_their_order(shared, own, chance, difference_sd):
    ranks = drawn_ranks(PREVALENCE, csr_array(shared[:, None]), own, chance, seed=1)
    assert ranks.rank.tolist() == list(range(1, 11))
    assert ranks.chance_in_highest_tenth[0] == pytest.approx(ndtr(0.1 / difference_sd), abs=0.04)
    assert ranks.rank_upper_95[0] == (1 if difference_sd < 0.01 else 2)
    assert (ranks.rank_lower_95[2:] == ranks.rank_upper_95[2:]).all()


def test_areas_that_the_model_cannot_tell_apart_could_be_anywhere():
    ranks = drawn_ranks(np.full(400, 0.1), csr_array((400, 0)), np.full(400, 0.25), np.zeros(400), seed=1)
    assert set(ranks.rank) == {1}
    assert np.median(ranks.rank_upper_95) == pytest.approx(390, abs=2)
    assert ranks.chance_in_highest_tenth == pytest.approx(0.1, abs=0.04)
