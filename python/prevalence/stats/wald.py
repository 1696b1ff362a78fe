"""Design-based Wald tests of a term, pooled over imputed copies by the D1 rule."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import fdtrc

from prevalence.errors import InputError
from prevalence.stats.pooling import Pooled, small_sample_df


class WaldTest(NamedTuple):
    f_statistic: float
    term_df: int
    denominator_df: float
    # As R's regTermTest gives it. With few PSUs it is too small for a term of several levels.
    p_value: float
    # With Korn and Graubard's correction for that, as Stata gives it. Decisions use this one.
    adjusted_p_value: float


def wald_test(term: Pooled) -> WaldTest:
    """Test that all of these estimates are zero. An `InputError` says why that cannot be done."""
    size = len(term.estimates)
    if size == 0:
        raise InputError("the term has one level, so there is nothing to test.")
    if size > term.design_df or np.linalg.matrix_rank(term.within, rtol=1e-10, hermitian=True) < size:
        raise _too_few(term)
    inverse = np.linalg.inv(term.within)
    increase = float(np.trace(term.between @ inverse)) / size
    statistic = float(term.estimates @ inverse @ term.estimates) / (size * (1 + increase))
    denominator = _denominator_df(term, increase)
    reduced = replace(term, design_df=term.design_df - size + 1)
    adjusted = fdtrc(size, _denominator_df(reduced, increase), statistic * reduced.design_df / term.design_df)
    return WaldTest(statistic, size, denominator, float(fdtrc(size, denominator, statistic)), float(adjusted))


def _denominator_df(term: Pooled, increase: float) -> float:
    """Reiter's (2007) small-sample degrees of freedom, in his notation."""
    size = len(term.estimates)
    if term.copies == 1 or size == 1:
        return float(term.degrees_of_freedom[0])
    t = size * (term.copies - 1)
    a = increase * t / (t - 2)
    c1, c2 = (small_sample_df(term.design_df) - k * (1 + a) for k in (2, 4))
    if c2 <= 0:
        raise _too_few(term)
    rest = c1 / ((1 + a) ** 2 * c2) + (8 * c1 / c2**2 + 4 / c2) / (1 + a) + 4 / (c2 * c1) + 16 * c1 / c2**3 + 8 / c2**2
    return 4 + 1 / (1 / c2 + a**2 * rest / (t - 4))


def _too_few(term: Pooled) -> InputError:
    return InputError(
        f"the design has too few degrees of freedom to test {len(term.estimates)} coefficients together. "
        "Merge levels, or pool more waves."
    )
