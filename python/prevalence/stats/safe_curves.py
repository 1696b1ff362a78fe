"""How finely models' curves can be drawn. Their steps are totals of outcomes, and can be set against one another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from prevalence.stats import Floats, Integers, Mask
from prevalence.stats.discrimination import Risks, risk_groups, safe_cut_offs
from prevalence.stats.exposure import is_exposed
from prevalence.stats.patterns import Patterns
from prevalence.stats.sample import Sample
from prevalence.stats.terms import Term

# Each one's groups are unions of those before.
_GROUPS = (10, 5, 1)


class Curves(NamedTuple):
    """The number of groups of equal weight in a calibration, and each model's cut-offs for its ROC curve."""

    groups: int
    cut_offs: list[Floats]


def safe_curves(sample: Sample, terms: Sequence[Term], models: Sequence[Risks], steps: int, fewest: int) -> Curves:
    """`terms` has all of the models', and any others by which outcomes are published. One step gives no ROC curve."""
    patterns = Patterns.of(sample, terms)
    people = patterns.totals(np.ones(len(sample.outcome))).mean(axis=1)
    ranks = [np.zeros(len(people), dtype=np.int64) for _ in models]
    for own, model in zip(ranks, models, strict=True):
        own[patterns.of_row] = model.ranks
    margins = list(patterns.columns.T)
    # No choice of curves can mend what the terms alone would tell.
    is_safe_alone = ~is_exposed(people, margins, fewest)

    def exposed_by(groupings: list[Integers]) -> Mask:
        return is_exposed(people, [*margins, *groupings], fewest) & is_safe_alone

    for groups in _GROUPS:
        bins = [risk_groups(sample, model, groups)[own] for model, own in zip(models, ranks, strict=True)]
        if not exposed_by(bins).any():
            break
    risks = [model.values[own] for model, own in zip(models, ranks, strict=True)]
    inner = [safe_cut_offs(sample, model, steps, fewest)[1:-1] for model in models]
    while any(map(len, inner)):
        places = [np.searchsorted(cuts, own, side="right") for cuts, own in zip(inner, risks, strict=True)]
        if not (at_risk := exposed_by([*bins, *places])).any():
            break
        inner = [_without_nearest(cuts, own[at_risk]) for cuts, own in zip(inner, risks, strict=True)]
    return Curves(groups, [np.array([0, *cuts, 1]) for cuts in inner])


def _without_nearest(cut_offs: Floats, risks: Floats) -> Floats:
    return np.delete(cut_offs, np.abs(cut_offs - risks[:, None]).argmin(axis=1)) if len(cut_offs) else cut_offs
