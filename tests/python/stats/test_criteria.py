"""The Irish documents' flowchart, on candidates whose metrics are set by hand."""

import numpy as np
import pytest

from prevalence.errors import InputError
from prevalence.stats.criteria import Candidate, FitTests, choose, failures
from prevalence.stats.groups import share_of_small_groups
from prevalence.study.methods import Criteria
from small_samples import sample_of_cells

FAILING = {
    "A.1": {"cases_per_variable": 5},
    "A.2": {"small_group_share": 0.5},
    "A.3": {"relative_errors": [0.1, 0.1, 0.1, 0.9]},
    "A.4": {"modifiable_variables": 0},
}
LARGER_FITS_BETTER = FitTests(0.001, 0.02, 0.001)
NO_DIFFERENCE = FitTests(0.5, 0.0, None)


def candidate(number, cases=(100,) * 4, relative_errors=(0.1,) * 4, **changes):
    metrics = {"cases_per_variable": 50, "small_group_share": 0, "modifiable_variables": 1} | changes
    return Candidate(number, cases=np.array(cases, float), relative_errors=np.array(relative_errors), **metrics)


def failing(*criteria):
    return [candidate(number, **FAILING.get(own, {})) for number, own in enumerate(criteria, start=1)]


def trail(candidates, tests=LARGER_FITS_BETTER, **limits):
    decisions = choose(candidates, lambda *_: tests, Criteria(**limits))
    return [(one.criterion, one.decision, one.candidate, one.alternative) for one in decisions]


def test_appendix_4_ends_at_model_2_for_the_republic():
    steps = trail(failing("A.4", None, "A.3", "A.3", "A.2", "A.2", "A.2"))

    assert [step[:2] for step in steps if step[1] == "relaxed"] == [("A.4", "relaxed")]
    assert ("C.1", "current_fits_better", 2, 1) in steps
    assert steps[-1] == ("final", "chosen", 2, None)


def test_appendix_4_ends_at_model_3_for_the_north():
    steps = trail(failing("A.4", None, None, "A.2", "A.2"))

    assert [step for step in steps if step[0][0] == "A"] == [
        ("A.4", "eliminated", 1, None),
        ("A.2", "eliminated", 4, None),
        ("A.2", "eliminated", 5, None),
    ]
    assert [step for step in steps if step[0] == "C.1"] == [("C.1", "current_fits_better", 3, 2)]
    assert steps[-1] == ("final", "chosen", 3, None)


@pytest.mark.parametrize(
    ("criterion", "metric", "passes", "fails"),
    [
        ("A.1", "cases_per_variable", 10, 9.99),
        ("A.2", "small_group_share", 1 / 20, 0.0501),
        ("A.3", "relative_errors", [0.1, 0.3], [0.1, 0.3001]),
        ("A.4", "modifiable_variables", 1, 0),
    ],
)
def test_each_absolute_threshold(criterion, metric, passes, fails):
    assert failures(candidate(1, **{metric: passes}), Criteria()) == {}
    assert list(failures(candidate(1, **{metric: fails}), Criteria())) == [criterion]


def test_a_group_is_small_below_five_and_when_it_is_empty():
    sample = sample_of_cells({"00": (2, 3), "01": (2, 2), "10": (9, 9)})
    assert share_of_small_groups(sample, ["a", "b"], 5) == 2 / 4


def test_a3_is_relaxed_only_after_a4():
    steps = trail(failing("A.4", "A.3", "A.1"))
    assert [step[0] for step in steps if step[1] == "relaxed"] == ["A.4", "A.3"]
    assert steps[-1][2] == 2


def test_a_lone_survivor_is_chosen_and_none_is_an_error():
    assert trail(failing(None, "A.2"))[-1] == ("final", "chosen", 1, None)
    with pytest.raises(InputError, match=r"no candidate meets.*5\.0 cases for each variable"):
        trail(failing("A.1", "A.1"))


@pytest.mark.parametrize(
    ("tests", "plots", "decision"),
    [
        (FitTests(0.0499, 0.01, 0.5), [], "current_fits_better"),
        (FitTests(0.05, 0.01, 0.5), [], "no_difference"),
        (FitTests(0.5, 0.01, 0.0499), [], "current_fits_better"),
        (FitTests(0.5, 0.01, 0.05), [], "no_difference"),
        (FitTests(0.5, -0.01, 0.0499), [], "swapped"),
        (FitTests(0.01, -0.01, 0.01), [], "no_difference"),
        # The plots are worth half a point: enough to break a tie, and not to outweigh a test.
        (FitTests(0.01, -0.01, 0.01), [1, 2], "swapped"),
        (NO_DIFFERENCE, [2, 1], "current_fits_better"),
        (FitTests(0.01, 0.01, 0.5), [1, 2], "current_fits_better"),
        (NO_DIFFERENCE, [1], "no_difference"),
    ],
)
def test_c1(tests, plots, decision):
    steps = trail(failing(None, None), tests, residual_plots=plots)
    assert steps[0] == ("C.1", decision, 2, 1)
    assert steps[-1][2] == (1 if decision == "swapped" else 2)


def test_after_a_swap_the_winner_meets_the_next_smaller_model():
    steps = trail(failing(None, None, None), NO_DIFFERENCE, residual_plots=[2, 1, 3])
    assert [step for step in steps if step[0] in ("C.1", "C.2", "final")] == [
        ("C.1", "swapped", 3, 2),
        ("C.2", "no_difference", 2, 3),
        ("C.1", "current_fits_better", 2, 1),
        ("C.2", "no_difference", 2, 1),
        ("final", "chosen", 2, None),
    ]


@pytest.mark.parametrize(("cases", "differs"), [(99, False), (98.99, True), (101, False), (101.01, True)])
def test_c2(cases, differs):
    steps = trail([candidate(1, cases=[100, 100, 100, cases]), candidate(2)])
    assert [step[:2] for step in steps[1:-1]] == (
        [("C.2", "kept")] if differs else [("C.2", "no_difference"), ("C.3", "no_difference")]
    )
    assert steps[-1][2] == 2


@pytest.mark.parametrize(
    ("errors", "decision"),
    [
        ([0.12] * 4, "no_difference"),
        ([0.1201] * 3 + [0.1], "current_is_more_precise"),
        ([0.2] * 2 + [0.1] * 2, "no_difference"),
        ([0.08] * 4, "no_difference"),
        ([0.0799] * 3 + [0.1], "to_be_decided"),
        ([0.05] * 2 + [0.1] * 2, "no_difference"),
    ],
)
def test_c3(errors, decision):
    steps = trail([candidate(1, relative_errors=errors), candidate(2)])
    assert steps[-2:] == [("C.3", decision, 2, 1), ("final", "chosen", 2, None)]


def test_thresholds_are_settings():
    assert trail(failing(None, None, "A.2"))[-1][2] == 2
    assert trail(failing(None, None, "A.2"), small_group_share=0.5)[-1][2] == 3
