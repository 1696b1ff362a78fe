"""What areas with the same kind of people register, from areas' totals alone.

usual = (sum over age bands of ratio x base) x exp(traits . slopes), where the base is expected cases or else people.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from prevalence.stats import Floats, Integers

FEWEST_AREAS = 30
# Residuals are taken to follow Student's t on these degrees of freedom, so that a wild register has little say.
_TAILS = 4
# The squared scale of that t when it is fitted to normal errors of variance 1, such as chance's.
_CHANCE = 0.69
# A trait counts up to this many standard deviations from its mean. Too few areas lie beyond to say what is usual there.
_FURTHEST = 4
# Prior standard deviations for each decade of age: of the log ratio's slope, and of the change in that slope.
_AGE_SLOPE, _AGE_BEND = 1.0, 0.2
# Those of the traits' slopes are estimated, from this start.
_FIRST_SD = 0.02
# The prior mean and standard deviation of the log of the variance between areas.
_LOG_VARIANCE, _VARIANCE_SD = -4.0, 3.0
# Fewer areas than this cannot say which kinds of area scatter more.
_AREAS_FOR_WIDTHS = 1000
# A fixed number of rounds makes the fit a smooth function of its data, so that two builds agree.
_ROUNDS, _LONGEST_STEP = 12, 2


class Usual(NamedTuple):
    # [area, band]: the register that ages alone would give.
    by_age: Floats
    # What each area's traits multiply that by.
    multipliers: Floats
    # How widely areas like it scatter beyond chance, against a typical area.
    widths: Floats


def held_out(registers: Floats, bases: Floats, ages: Floats, traits: Floats, folds: Integers) -> Usual:
    """Each area's figures rest on the registers of the other folds alone. `bases` is [area, band], youngest first."""
    terms, smoothness = _with_squares(traits), _smoothness(ages)
    width_terms = terms if len(terms) >= _AREAS_FOR_WIDTHS else terms[:, :0]
    usual = Usual(np.empty_like(bases), np.empty(len(bases)), np.empty(len(bases)))
    for fold in np.unique(folds):
        out = folds == fold
        ratios, slopes, widening = _fit(registers[~out], bases[~out], smoothness, terms[~out], width_terms[~out])
        usual.by_age[out] = bases[out] * ratios
        usual.multipliers[out] = np.exp(terms[out] @ slopes)
        usual.widths[out] = np.exp(width_terms[out] @ widening / 2)
    return usual


def _with_squares(traits: Floats) -> Floats:
    """Standardised, so that one prior suits them all. A trait that varies only by rounding is left out."""
    traits = traits[:, traits.std(axis=0) > 1e-9 * np.maximum(np.abs(traits).max(axis=0), 1)]
    scores = np.clip((traits - traits.mean(axis=0)) / traits.std(axis=0), -_FURTHEST, _FURTHEST)
    terms = np.hstack([scores, scores**2 / 2])
    return np.asarray(terms - terms.mean(axis=0))


def _smoothness(ages: Floats) -> Floats:
    """The prior precision of the log ratios. It does not depend on how finely the ages are cut."""
    decades = np.diff(ages)[:, None] / 10
    slopes = np.diff(np.eye(len(ages)), axis=0) / decades
    bends = np.diff(slopes, axis=0) / np.sqrt((decades[1:] + decades[:-1]) / 2)
    roughness = np.vstack([slopes * np.sqrt(decades / decades.sum()) / _AGE_SLOPE, bends / _AGE_BEND])
    return np.asarray(roughness.T @ roughness)


def _fit(
    registers: Floats, bases: Floats, smoothness: Floats, terms: Floats, width_terms: Floats
) -> tuple[Floats, Floats, Floats]:
    """Fisher scoring on the funnel's scale, where a variance is chance's plus a part that size does not shrink."""
    bands, level = bases.shape[1], np.log(np.median((registers + 0.5) / bases.sum(axis=1)))
    mean, ridge = np.append(np.full(bands, level), np.zeros(terms.shape[1])), np.full(terms.shape[1], _FIRST_SD**-2)
    widening, width_ridge = np.zeros(1 + width_terms.shape[1]), np.full(width_terms.shape[1], _FIRST_SD**-2)
    width_terms = np.column_stack([np.ones(len(terms)), width_terms])
    for _ in range(_ROUNDS):
        parts = bases * np.exp(mean[:bands])
        totals = parts.sum(axis=1)
        usual, between = totals * np.exp(terms @ mean[bands:]), np.exp(_LOG_VARIANCE + width_terms @ widening)
        misses, variances = 2 * (np.sqrt(registers / usual) - 1), _CHANCE / usual + between
        weights = (_TAILS + 1) / (_TAILS * variances + misses**2)
        design, prior = np.hstack([parts / totals[:, None], terms]), block_diag(smoothness, np.diag(ridge))
        mean, errors = _step(mean, design, weights * misses, weights, prior)
        ridge = _evidence_ridge(mean[bands:], errors[bands:], ridge)
        share = between / variances
        scores, information = share * (weights * misses**2 - 1) / 2, share**2 * _TAILS / (_TAILS + 3) / 2
        widening, errors = _step(widening, width_terms, scores, information, np.diag([_VARIANCE_SD**-2, *width_ridge]))
        width_ridge = _evidence_ridge(widening[1:], errors[1:], width_ridge)
    return np.exp(mean[:bands]), mean[bands:], widening[1:]


def _step(start: Floats, design: Floats, scores: Floats, information: Floats, prior: Floats) -> tuple[Floats, Floats]:
    """Better coefficients, and their variances."""
    weighted = design * np.sqrt(information)[:, None]
    covariance = np.linalg.inv(weighted.T @ weighted + prior)
    step = covariance @ (scores @ design - prior @ start)
    return start + step / max(1, np.abs(step).max() / _LONGEST_STEP), np.diag(covariance)


def _evidence_ridge(slopes: Floats, variances: Floats, ridge: Floats) -> Floats:
    """Empirical Bayes, for the traits and for their squares. The ridge is light with many areas, and heavy with few."""
    measured, size = (1 - ridge * variances).reshape(2, -1).sum(axis=1), (slopes**2).reshape(2, -1).sum(axis=1)
    return np.repeat((measured + 1) / (size + (_FIRST_SD / 2) ** 2), len(slopes) // 2)
