"""Choice by criteria: the nested candidates, and the decisions among them."""

from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd

from prevalence.errors import InputError
from prevalence.stats.criteria import Candidate, FitTests, choose, failures
from prevalence.stats.discrimination import Risks, binned_residuals, paired_test, predict, roc_areas
from prevalence.stats.groups import share_of_small_groups
from prevalence.stats.likelihood import likelihood_ratio_p
from prevalence.stats.logistic import Fit, fit_logistic
from prevalence.stats.safe_curves import safe_curves
from prevalence.stats.sample import Sample
from prevalence.stats.terms import Term
from prevalence.study import AGE, SEX, Study
from prevalence.warehouse.risk.coefficients import rows_of_fit, terms_in
from prevalence.warehouse.risk.model_building import complete_terms
from prevalence.warehouse.risk.samples import naming
from prevalence.warehouse.risk.small_terms import with_margins
from prevalence.warehouse.tables import Row


def chosen_by_criteria(study: Study) -> list[str]:
    return [name for name, condition in study.conditions.items() if condition.is_chosen_by_criteria]


def candidate_rows(study: Study, samples: dict[str, Sample], selection: pd.DataFrame) -> Iterator[Row]:
    """The coefficients of each model that forward selection passed through."""
    model_id = 0
    for name, sample in samples.items():
        terms = study.local_terms(complete_terms(selection, name))
        sizes = range(max(len(study.conditions[name].forced_terms), 1), len(terms) + 1)
        with naming(study, name):
            if not terms:
                raise InputError("no candidate is significant, so there is nothing to choose among. Add terms.")
            fit = fit_logistic(sample, [])
            for number, size in enumerate(sizes, start=1):
                fit, model_id = fit_logistic(sample, terms[:size], near=fit), model_id + 1
                about = {"condition": name, "candidate": number, "model_id": model_id}
                yield from (about | row for row in rows_of_fit(fit, sample.levels))


def choice_rows(study: Study, samples: dict[str, Sample], fits: pd.DataFrame, estimates: pd.DataFrame) -> Iterator[Row]:
    """A row for each candidate, with no step, and then one for each decision."""
    for name, sample in samples.items():
        own = fits[fits["condition"] == name].sort_values("parameter")
        models = {int(rows["candidate"].iloc[0]): rows for _, rows in own.groupby("model_id")}
        with naming(study, name):
            yield from ({"condition": name} | row for row in _choose(study, name, sample, models, estimates))


def _choose(
    study: Study, name: str, sample: Sample, models: dict[int, pd.DataFrame], estimates: pd.DataFrame
) -> Iterator[Row]:
    select = study.conditions[name].select
    assert select is not None
    terms = {number: terms_in(rows) for number, rows in models.items()}
    names = {number: [":".join(term) for term in own] for number, own in terms.items()}
    # Candidates are compared on the areas that all of them can estimate.
    own = estimates[estimates["condition"] == name]
    cases, errors = (own.pivot(index="area_code", columns="candidate", values=x).dropna() for x in ("cases", "error"))
    if cases.empty or cases.shape[1] < len(models):
        raise InputError("no area has data for all of the candidates' factors. Check their tables.")
    candidates = [
        _candidate(study, sample, number, own, select.criteria.small_group, cases[number], errors[number])
        for number, own in terms.items()
    ]
    risks: dict[int, Risks] = {n: predict(sample, terms[n], rows["estimate"].to_numpy()) for n, rows in models.items()}
    every_term = with_margins(sample, [term for own in terms.values() for term in own])
    groups = safe_curves(sample, every_term, [*risks.values()], 1, study.thresholds.fewest_respondents).groups

    @cache
    def likelihood_fit(number: int) -> Fit:
        """Estimating equations have no likelihood, so households count here only in the covariance."""
        return fit_logistic(sample.with_correlation(0), terms[number])

    def test_fit(larger: int, smaller: int) -> FitTests:
        gain, _, p_value = paired_test(roc_areas(sample, [risks[larger], risks[smaller]], weighted=False))
        return FitTests(likelihood_ratio_p(sample, likelihood_fit(larger), likelihood_fit(smaller)), gain, p_value)

    for one in candidates:
        bins = binned_residuals(sample, risks[one.number], groups)
        yield {
            **one._asdict(),
            "candidate": one.number,
            "terms": names[one.number],
            "largest_relative_error": one.relative_errors.max(),
            "roc_area": roc_areas(sample, [risks[one.number]], weighted=False).estimates[0],
            "fails": ", ".join(failures(one, select.criteria)) or None,
            **{str(key): own for key, own in bins.to_dict("list").items()},
        }
    for step, decision in enumerate(choose(candidates, test_fit, select.criteria), start=1):
        yield decision._asdict() | {"step": step, "terms": names.get(decision.candidate or 0)}


def _candidate(
    study: Study, sample: Sample, number: int, terms: list[Term], small_group: int, cases: pd.Series, errors: pd.Series
) -> Candidate:
    factors = list(dict.fromkeys(factor for term in terms for factor in term))
    return Candidate(
        number=number,
        cases_per_variable=float(np.sum(sample.outcome)) / len(factors),
        small_group_share=share_of_small_groups(sample, factors, small_group),
        modifiable_variables=sum((study.factors[one].collapses or one) not in (SEX, AGE) for one in factors),
        cases=cases.to_numpy(),
        relative_errors=(errors / cases).to_numpy(),
    )
