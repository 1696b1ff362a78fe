"""From a condition's candidates to its complete and local models."""

from collections.abc import Iterator
from itertools import combinations

import pandas as pd

from prevalence.build.progress import Progress
from prevalence.stats.discrimination import predict, roc_areas
from prevalence.stats.gee import household_correlation
from prevalence.stats.inflation import variance_inflation
from prevalence.stats.logistic import Fit, fit_logistic
from prevalence.stats.patterns import Patterns
from prevalence.stats.sample import Sample
from prevalence.stats.selection import Step, Trial, forward, stepwise, try_adding, try_within
from prevalence.stats.terms import Term, parse_term
from prevalence.study import Study
from prevalence.warehouse.risk.coefficients import rows_of_fit
from prevalence.warehouse.risk.samples import naming
from prevalence.warehouse.risk.small_terms import refuse_small_groups
from prevalence.warehouse.tables import Row

TEST_COLUMNS: dict[str, type] = {
    "f_statistic": float,
    "term_df": int,
    "denominator_df": float,
    "p_value": float,
    "adjusted_p_value": float,
    "refusal": str,
}


def selection_rows(study: Study, samples: dict[str, Sample]) -> Iterator[Row]:
    """Every test of every step, and then the terms that stay."""
    for name, sample in samples.items():
        with naming(study, name):
            yield from ({"condition": name} | row for row in _select(study, name, sample))


def _select(study: Study, name: str, sample: Sample) -> Iterator[Row]:
    condition, progress = study.conditions[name], Progress()
    steps: list[Step] = []

    def record(step: Step) -> None:
        steps.append(step)
        progress(f"selecting terms for {name}: step {len(steps)}")

    terms = forced = condition.forced_terms
    if (select := condition.select) and select.method == "criteria":
        terms = forward(sample, forced, condition.candidate_terms, select.alpha, record)
    elif select and select.method != "criteria":
        terms = stepwise(sample, forced, condition.candidate_terms, select.method, select.alpha, record)
    for number, step in enumerate(steps, start=1):
        taken, left = ("added", "left_out") if step.direction == "add" else ("removed", "kept")
        for trial in step.trials:
            decision = taken if trial.term == step.chosen else left if trial.test else "refused"
            yield {"step": number, "action": step.direction, "decision": decision} | _test_row(trial)
    for position, term in enumerate(terms):
        row = {"step": len(steps) + 1, "action": "final", "term": ":".join(term), "position": position}
        yield row | {"decision": "forced" if term in forced else "selected"}


def correlation_rows(study: Study, samples: dict[str, Sample], selection: pd.DataFrame) -> Iterator[Row]:
    """The complete model's, which serves all of a condition's models."""
    for name, sample in samples.items():
        terms, first = complete_terms(selection, name), sample.copy(0)
        with naming(study, name):
            start = fit_logistic(first, terms).pooled.estimates
            yield {"condition": name, "correlation": household_correlation(first, Patterns.of(first, terms), start)}


def fit_rows(study: Study, samples: dict[str, Sample], selection: pd.DataFrame, choices: pd.DataFrame) -> Iterator[Row]:
    """Each coefficient of the complete and local models, with its term's test."""
    progress, chosen = Progress(), choices[choices["criterion"] == "final"].set_index("condition")["terms"]
    for name, sample in samples.items():
        progress(f"fitting {name}")
        terms = complete_terms(selection, name)
        local_terms = list(map(parse_term, chosen[name])) if name in chosen else study.local_terms(terms)
        with naming(study, name):
            complete = fit_logistic(sample, terms)
            local = complete if local_terms == terms else fit_logistic(sample, local_terms, near=complete)
            refuse_small_groups(study, sample, local_terms)
        for model, fit in [("complete", complete), ("local", local)]:
            yield from _rows(name, model, sample, fit, variance_inflation(sample, fit))


def univariable_rows(study: Study, samples: dict[str, Sample]) -> Iterator[Row]:
    """The same for each factor on its own, or the reason why it cannot be fitted."""
    for name, sample in samples.items():
        with naming(study, name):
            empty = fit_logistic(sample, [])
        for factor in study.conditions[name].factors:
            trial = try_adding(sample, empty, (factor,))
            if trial.fit:
                yield from list(_rows(name, "univariable", sample, trial.fit, {}))[1:]
            else:
                yield {"condition": name, "model": "univariable", "term": factor, "refusal": trial.refusal}


def screening_rows(study: Study, samples: dict[str, Sample], selection: pd.DataFrame) -> Iterator[Row]:
    """Each interaction, added to the complete model on its own."""
    progress = Progress()
    for name, sample in samples.items():
        if not (wanted := study.conditions[name].screen):
            continue
        with naming(study, name):
            complete = fit_logistic(sample, complete_terms(selection, name), near=fit_logistic(sample, []))
        factors = [term[0] for term in complete.terms if len(term) == 1]
        named = dict.fromkeys(parse_term(term) for term in wanted)
        pairs: list[Term] = list(combinations(factors, 2) if "all" in wanted else named)
        for number, pair in enumerate(pairs, start=1):
            progress(f"screening interactions for {name}: {number} of {len(pairs)}")
            if present := [term for term in complete.terms if set(term) == set(pair)]:
                trial = try_within(complete, present[0])
            elif set(pair) <= set(factors):
                trial = try_adding(sample, complete, pair)
            else:
                trial = Trial(pair, None, None, "selection left one of its factors out of the model.")
            row = {"condition": name} | _test_row(trial)
            if trial.fit:
                risks = predict(sample, trial.fit.terms, trial.fit.pooled.estimates)
                row["roc_area"] = roc_areas(sample, [risks], weighted=False).estimates[0]
            yield row


def complete_terms(selection: pd.DataFrame, name: str) -> list[Term]:
    final = selection[(selection["condition"] == name) & (selection["action"] == "final")]
    return [parse_term(term) for term in final.sort_values("position")["term"]]


def _test_row(trial: Trial) -> Row:
    return {"term": ":".join(trial.term), "refusal": trial.refusal} | (trial.test._asdict() if trial.test else {})


def _rows(name: str, model: str, sample: Sample, fit: Fit, inflation: dict[Term, float]) -> Iterator[Row]:
    tests = {term: _test_row(try_within(fit, term)) | {"inflation": inflation.get(term)} for term in fit.terms}
    for parameter, row in zip(fit.parameters, rows_of_fit(fit, sample.levels), strict=True):
        about = {"condition": name, "model": model, "respondents": len(sample.outcome), "copies": fit.pooled.copies}
        yield about | row | tests.get(parameter.factors, {})
