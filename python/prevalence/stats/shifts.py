"""Shifts of log odds that bring estimates to given totals."""

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.special import expit, logit

from prevalence.errors import InputError
from prevalence.stats import Floats, Mask
from prevalence.stats.design import Design


class UnreachableTotalError(InputError):
    """`group` is the number of the group that stays furthest from its total."""

    def __init__(self, group: int) -> None:
        super().__init__("no shift of the log odds gives these totals.")
        self.group = group


def shifts_to_totals(log_odds: Floats, people: Floats, members: csr_array, totals: Floats) -> Floats:
    """Each row's shift, such that the cases of each group add up to its total.

    `members` is [group, row]: the fraction of a row that counts to a group, and so takes that group's shift.
    """
    if (is_too_many := totals >= members @ people).any():
        raise UnreachableTotalError(int(is_too_many.argmax()))
    shifts = np.zeros(len(totals))
    for _ in range(100):
        risks = expit(log_odds + members.T @ shifts)
        excess = members @ (people * risks) - totals
        if np.abs(excess / totals).max() < 1e-13:
            return np.asarray(members.T @ shifts)
        slopes = (members @ diags_array(people * risks * (1 - risks)) @ members.T).toarray()
        step = np.linalg.lstsq(slopes, excess, rcond=None)[0]
        shifts -= step / max(np.abs(step).max(), 1)
    raise UnreachableTotalError(int(np.abs(excess / totals).argmax()))


def false_negative_shift(design: Design, reported: Mask, has_evidence: Mask) -> tuple[float, float]:
    """The log odds of reporting a condition or showing evidence of it, less those of reporting it; and its error."""
    shares = design.weights / design.weights.sum()
    outcomes = np.column_stack([reported | has_evidence, reported]).astype(float)
    rates = shares @ outcomes
    if not (rates[1] > 0 and rates[0] < 1):
        raise InputError("the subsample for false negatives needs both cases and non-cases. Check its weight and age.")
    influence = shares[:, None] * (outcomes - rates) / (rates * (1 - rates)) @ np.array([[1.0], [-1.0]])
    return float(logit(rates[0]) - logit(rates[1])), float(np.sqrt(design.covariance_of_totals(influence)[0, 0]))
