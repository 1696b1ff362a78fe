"""Stepwise selection of terms by Wald tests, with a record of every test."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Literal, NamedTuple

from prevalence.errors import InputError
from prevalence.stats.likelihood import deviance
from prevalence.stats.logistic import Fit, fit_logistic
from prevalence.stats.sample import Sample
from prevalence.stats.terms import Term, parts_of
from prevalence.stats.wald import WaldTest, wald_test


class Trial(NamedTuple):
    """A term's test within a model, or the reason that there is none."""

    term: Term
    fit: Fit | None
    test: WaldTest | None
    refusal: str | None


class Step(NamedTuple):
    direction: Literal["add", "remove"]
    trials: list[Trial]
    chosen: Term | None


def try_within(fit: Fit, term: Term) -> Trial:
    try:
        return Trial(term, fit, wald_test(fit.of_term(term)), None)
    except InputError as error:
        return Trial(term, fit, None, str(error))


def try_adding(sample: Sample, fit: Fit, term: Term) -> Trial:
    try:
        return try_within(fit_logistic(sample, [*fit.terms, term], near=fit), term)
    except InputError as error:
        return Trial(term, None, None, str(error))


def forward(
    sample: Sample, forced: Sequence[Term], candidates: Sequence[Term], alpha: float, on_step: Callable[[Step], None]
) -> list[Term]:
    """The terms in their order of entry. None leaves again, so each model holds all those before it.

    Of the significant terms, the one that explains most enters, by Akaike's criterion. With few PSUs, the smallest
    p-value would instead go to whichever term has the fewest levels.
    """
    fit = fit_logistic(sample, forced, near=fit_logistic(sample, []))
    while trials := _additions(sample, fit, candidates):
        fits = [one.fit for one in trials if one.fit and one.test and one.test.adjusted_p_value < alpha]
        best = min(fits, key=lambda own: deviance(sample, own) + 2 * len(own.parameters), default=None)
        on_step(Step("add", trials, best.terms[-1] if best else None))
        if best is None:
            break
        fit = best
    return fit.terms


def stepwise(
    sample: Sample,
    forced: Sequence[Term],
    candidates: Sequence[Term],
    method: Literal["forward", "backward"],
    alpha: float,
    on_step: Callable[[Step], None] = lambda _: None,
) -> list[Term]:
    """Remove the weakest term while any is not significant, else add the strongest that is, until neither can be.

    Forward starts from the forced terms, and backward from all. An interaction needs its parts in the model.
    """
    fit = fit_logistic(sample, [*forced, *(candidates if method == "backward" else [])], near=fit_logistic(sample, []))
    seen = {frozenset(fit.terms)}

    def steps() -> Iterator[Step]:
        yield _removal(fit, candidates, alpha)
        yield _addition(sample, fit, candidates, alpha, seen)

    while True:
        for step in steps():
            if step.trials:
                on_step(step)
            if step.chosen:
                break
        else:
            return [term for term in [*forced, *candidates] if term in fit.terms]
        [trial] = (trial for trial in step.trials if trial.term == step.chosen)
        if step.direction == "add" and trial.fit:
            fit = trial.fit
        else:
            fit = fit_logistic(sample, [term for term in fit.terms if term != step.chosen], near=fit)
        seen.add(frozenset(fit.terms))


def _removal(fit: Fit, candidates: Sequence[Term], alpha: float) -> Step:
    needed = {part for term in fit.terms for part in parts_of(term)}
    trials = [try_within(fit, term) for term in fit.terms if term in candidates and frozenset(term) not in needed]
    weak = [(trial.test.adjusted_p_value, trial.term) for trial in trials if trial.test]
    return Step("remove", trials, max(weak)[1] if weak and max(weak)[0] >= alpha else None)


def _additions(sample: Sample, fit: Fit, candidates: Sequence[Term]) -> list[Trial]:
    present = {frozenset(term) for term in fit.terms}
    addable = [term for term in candidates if term not in fit.terms and present >= parts_of(term)]
    return [try_adding(sample, fit, term) for term in addable]


def _addition(
    sample: Sample, fit: Fit, candidates: Sequence[Term], alpha: float, seen: Collection[frozenset[Term]]
) -> Step:
    trials = _additions(sample, fit, candidates)
    # Very small p-values underflow to zero, so the statistic breaks ties. A model seen before is not revisited.
    strong = [
        (trial.test.adjusted_p_value, -trial.test.f_statistic, trial.term)
        for trial in trials
        if trial.test and frozenset([*fit.terms, trial.term]) not in seen
    ]
    return Step("add", trials, min(strong)[2] if strong and min(strong)[0] < alpha else None)
