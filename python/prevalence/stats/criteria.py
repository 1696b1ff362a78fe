"""The Irish technical documents' flowchart for choosing among nested models (their Figure 2 and Appendix 3)."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from prevalence.errors import InputError
from prevalence.stats import Floats

# So that a ratio which is on a threshold is not carried over it by rounding.
_DIGITS = 12


class Thresholds(Protocol):
    @property
    def cases_per_variable(self) -> float: ...
    @property
    def small_group_share(self) -> float: ...
    @property
    def relative_error(self) -> float: ...
    @property
    def modifiable_variables(self) -> int: ...
    @property
    def fit_alpha(self) -> float: ...
    @property
    def similar_cases(self) -> float: ...
    @property
    def similar_precision(self) -> float: ...
    @property
    def residual_plots(self) -> list[int]: ...


class Candidate(NamedTuple):
    """Candidates are numbered from 1, and each holds the terms of those before it."""

    number: int
    cases_per_variable: float
    small_group_share: float
    modifiable_variables: int
    # For each area.
    cases: Floats
    relative_errors: Floats


class FitTests(NamedTuple):
    """Of a larger model against a smaller one."""

    likelihood_ratio_p: float
    roc_area_gain: float
    roc_area_p: float | None


class Decision(NamedTuple):
    criterion: str
    decision: str
    reason: str
    candidate: int | None = None
    alternative: int | None = None


def failures(candidate: Candidate, limits: Thresholds) -> dict[str, str]:
    """The absolute criteria that a candidate fails, each with its reason."""
    cases, small, worst = candidate.cases_per_variable, candidate.small_group_share, candidate.relative_errors.max()
    verdicts = {
        "A.1": (
            cases < limits.cases_per_variable,
            f"It has {cases:.1f} cases for each variable, fewer than {limits.cases_per_variable:g}.",
        ),
        "A.2": (
            small > limits.small_group_share,
            f"{small:.1%} of its risk groups are small, more than {limits.small_group_share:.1%}.",
        ),
        "A.3": (
            worst > limits.relative_error,
            f"Its largest relative standard error is {worst:.1%}, more than {limits.relative_error:.1%}.",
        ),
        "A.4": (
            candidate.modifiable_variables < limits.modifiable_variables,
            f"It has {candidate.modifiable_variables} variables other than age and sex, "
            f"fewer than {limits.modifiable_variables}.",
        ),
    }
    return {criterion: reason for criterion, (fails, reason) in verdicts.items() if fails}


def choose(
    candidates: Sequence[Candidate], test_fit: Callable[[int, int], FitTests], limits: Thresholds
) -> list[Decision]:
    """Every decision in order. The last one names the final model."""
    remaining, decisions = _eliminate(candidates, limits)
    current, *smaller = reversed(remaining)
    for alternative in smaller:
        decisions.append(_compare_fit(current, alternative, test_fit(current.number, alternative.number), limits))
        pair = (alternative, current) if decisions[-1].decision == "swapped" else (current, alternative)
        decisions += _compare_estimates(*pair, limits)
        current = pair[0]
    reason = "No smaller model remains." if smaller else "It is the only model that meets A.1 and A.2."
    return [*decisions, Decision("final", "chosen", reason, current.number)]


def _eliminate(candidates: Sequence[Candidate], limits: Thresholds) -> tuple[list[Candidate], list[Decision]]:
    failed = {one.number: failures(one, limits) for one in candidates}
    decisions = [Decision(key, "eliminated", why, number) for number, own in failed.items() for key, why in own.items()]
    relaxed: set[str] = set()

    def remaining() -> list[Candidate]:
        return [one for one in candidates if set(failed[one.number]) <= relaxed]

    for criterion in ("A.4", "A.3"):
        if len(before := remaining()) < 2:
            relaxed.add(criterion)
            reason = (
                f"Comparing takes two models. With this criterion {len(before)} remain, without {len(remaining())}."
            )
            decisions.append(Decision(criterion, "relaxed", reason))
    if not remaining():
        reason = next(why for key, why in failed[candidates[0].number].items() if key not in relaxed)
        raise InputError(
            f"no candidate meets the criteria A.1 and A.2, not even the smallest. {reason} "
            "Merge levels, or change select.criteria."
        )
    return remaining(), decisions


def _compare_fit(larger: Candidate, smaller: Candidate, tests: FitTests, limits: Thresholds) -> Decision:
    points = {larger.number: float(tests.likelihood_ratio_p < limits.fit_alpha), smaller.number: 0.0}
    if tests.roc_area_p is not None and tests.roc_area_p < limits.fit_alpha:
        points[larger.number if tests.roc_area_gain > 0 else smaller.number] += 1
    plots = "are inconclusive"
    if set(points) <= set(limits.residual_plots):
        favoured = min(points, key=limits.residual_plots.index)
        points[favoured] += 0.5
        plots = f"favour model {favoured}"
    lead = points[larger.number] - points[smaller.number]
    roc = (
        "are the same"
        if tests.roc_area_p is None
        else f"differ by {tests.roc_area_gain:.3f} (p = {tests.roc_area_p:.2g})"
    )
    reason = (
        f"Model {larger.number} scores {points[larger.number]:g} and model {smaller.number} scores "
        f"{points[smaller.number]:g}: the likelihood ratio has p = {tests.likelihood_ratio_p:.2g}, "
        f"the ROC areas {roc}, and the residual plots {plots}."
    )
    decision = "current_fits_better" if lead > 0 else "swapped" if lead < 0 else "no_difference"
    return Decision("C.1", decision, reason, larger.number, smaller.number)


def _compare_estimates(current: Candidate, alternative: Candidate, limits: Thresholds) -> Iterator[Decision]:
    pair = current.number, alternative.number
    changes = np.round(alternative.cases / current.cases - 1, _DIGITS)
    reason = f"The alternative's cases are {1 + changes.min():.1%} to {1 + changes.max():.1%} of the current model's."
    if np.abs(changes).max() > limits.similar_cases:
        yield Decision("C.2", "kept", f"{reason} That matters, so the better fit decides.", *pair)
        return
    yield Decision("C.2", "no_difference", reason, *pair)
    changes = np.round(alternative.relative_errors / current.relative_errors - 1, _DIGITS)
    worse, better = np.mean(changes > limits.similar_precision), np.mean(changes < -limits.similar_precision)
    reason = f"The alternative is clearly less precise in {worse:.0%} of areas, and clearly more in {better:.0%}."
    decision = "current_is_more_precise" if worse > 0.5 else "to_be_decided" if better > 0.5 else "no_difference"
    yield Decision("C.3", decision, reason, *pair)
