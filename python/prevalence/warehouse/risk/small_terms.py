"""The terms whose coefficients or tests could tell of the health of a few respondents."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from prevalence.errors import InputError
from prevalence.stats.groups import tally_groups
from prevalence.stats.sample import Sample
from prevalence.stats.terms import Term, parse_term
from prevalence.study import AGE, SEX, Study
from prevalence.warehouse.risk.coefficients import model_of, terms_in
from prevalence.warehouse.tables import Row


def _has_small_group(study: Study, sample: Sample, term: Term) -> bool:
    cells = sample.cells(term)
    sizes = np.bincount(cells.ravel()) / len(cells)
    return bool(sizes[sizes > 0].min() < study.thresholds.fewest_respondents)


def refuse_small_groups(study: Study, sample: Sample, terms: Sequence[Term]) -> None:
    """For a model that gives estimates. Its coefficients follow from those, so they cannot be withheld."""
    for term in (term for term in terms if _has_small_group(study, sample, term)):
        level = ":".join(tally_groups(sample, term).sort_values("respondents").index[0])
        raise InputError(
            f'fewer than {study.thresholds.fewest_respondents} respondents have the level "{level}" of '
            f"{':'.join(term)}, and its odds ratio would tell how many of them are ill. Merge that level with another "
            "in study.yml, drop the term, or lower thresholds.fewest_respondents."
        )


def with_margins(sample: Sample, terms: Sequence[Term]) -> list[Term]:
    """The terms, and the other groups by which outcomes are published."""
    return list(dict.fromkeys([*terms, *((factor,) for factor in (SEX, AGE) if factor in sample.codes)]))


def small_term_rows(
    study: Study, samples: dict[str, Sample], fits: pd.DataFrame, screened: pd.DataFrame
) -> Iterator[Row]:
    """None is in a local model, which `refuse_small_groups` has seen to."""
    for name, sample in samples.items():
        condition, complete = study.conditions[name], terms_in(model_of(fits, name, "complete"))
        tested = map(parse_term, screened.loc[screened["condition"] == name, "term"])
        # A candidate that is not chosen still has its residuals published.
        of_candidates = study.local_terms(complete) if condition.is_chosen_by_criteria else []
        for term in dict.fromkeys([*condition.forced_terms, *condition.candidate_terms, *tested, *of_candidates]):
            if _has_small_group(study, sample, term):
                yield {"condition": name, "term": ":".join(term), "is_in_complete": term in complete}
