"""The terms whose coefficients or tests could tell of the health of a few respondents."""

from collections.abc import Iterator

import pandas as pd

from prevalence.stats.groups import tally_groups
from prevalence.stats.sample import Sample
from prevalence.stats.terms import parse_term
from prevalence.study import Study
from prevalence.warehouse.risk.coefficients import model_of, terms_in
from prevalence.warehouse.tables import Row


def small_term_rows(
    study: Study, samples: dict[str, Sample], fits: pd.DataFrame, screened: pd.DataFrame
) -> Iterator[Row]:
    """A term that spans its model has all of the model's factors, so each group's risk is just its own rate."""
    for name, sample in samples.items():
        condition = study.conditions[name]
        models = {model: terms_in(model_of(fits, name, model)) for model in ("complete", "local")}
        tested = map(parse_term, screened.loc[screened["condition"] == name, "term"])
        # A candidate that is not chosen still has its residuals published.
        of_candidates = study.local_terms(models["complete"]) if condition.is_chosen_by_criteria else []
        terms_in_use = [*condition.forced_terms, *condition.candidate_terms, *models["local"], *tested, *of_candidates]
        for term in dict.fromkeys(terms_in_use):
            if tally_groups(sample, term)["respondents"].min() < study.thresholds.fewest_respondents:
                row: Row = {"condition": name, "term": ":".join(term)}
                for model, terms in models.items():
                    row[f"is_in_{model}"] = term in terms
                    row[f"spans_{model}"] = term in terms and set(term) == set().union(*terms)
                yield row
