"""How well predicted risks tell cases from non-cases."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import expit, ndtr

from prevalence.stats import Floats, Integers
from prevalence.stats.patterns import Patterns
from prevalence.stats.pooling import Pooled
from prevalence.stats.sample import Sample
from prevalence.stats.terms import Term


class Risks(NamedTuple):
    # The distinct risks, in rising order.
    values: Floats
    # [copy, row]: each row's place among them.
    ranks: Integers

    def totals(self, amounts: Floats) -> Floats:
        """The rows' amounts, summed at each risk and averaged over the copies."""
        return np.asarray(np.mean([np.bincount(ranks, amounts, len(self.values)) for ranks in self.ranks], axis=0))


def predict(sample: Sample, terms: Sequence[Term], estimates: Floats) -> Risks:
    patterns = Patterns.of(sample, terms)
    values, ranks = np.unique(expit(patterns.matrix @ estimates), return_inverse=True)
    return Risks(values, ranks[patterns.of_row])


def roc_areas(sample: Sample, models: Sequence[Risks], weighted: bool) -> Pooled:
    """The models' areas under the ROC curve, and their covariance.

    Unweighted, this is DeLong's method, which ignores the design. Weighted, the same placements are
    totalled over the design.
    """
    is_case, weights = sample.outcome == 1, _weights(sample, weighted)
    shares = weights / np.where(is_case, weights[is_case].sum(), weights[~is_case].sum())
    sizes = np.where(is_case, is_case.sum(), (~is_case).sum())
    areas, covariances = [], []
    for ranks in zip(*np.broadcast_arrays(*(model.ranks for model in models)), strict=True):
        placements = np.array([_placements(rank, is_case, shares) for rank in ranks])
        areas.append(placements @ (shares * is_case))
        influence = shares * (placements - areas[-1][:, None])
        if weighted:
            covariances.append(sample.design.covariance_of_totals(influence.T))
        else:
            covariances.append(influence * (sizes / np.maximum(sizes - 1, 1)) @ influence.T)
    degrees = sample.design.degrees_of_freedom if weighted else len(is_case) - 1
    return Pooled.of(np.array(areas), np.array(covariances), degrees)


def paired_test(areas: Pooled) -> tuple[float, float | None, float | None]:
    """The first of two areas less the second, with its standard error and p-value."""
    loss = areas.contrasts(np.array([[1.0, -1.0]]))
    [difference], [[variance]] = loss.estimates, loss.covariance
    # Models that rank everyone alike leave nothing to test.
    if variance < 1e-18:
        return difference, None, None
    return difference, np.sqrt(variance), 2 * ndtr(-abs(difference) / np.sqrt(variance))


def _weights(sample: Sample, weighted: bool) -> Floats:
    return sample.design.weights if weighted else np.ones(len(sample.outcome))


def _placements(rank: Integers, is_case: np.ndarray, shares: Floats) -> Floats:
    """For a case, the share of non-cases below it; for a non-case, of cases above it. Ties count half."""
    cases, others = (np.bincount(rank, shares * group) for group in (is_case, ~is_case))
    return np.where(is_case, (np.cumsum(others) - others / 2)[rank], 1 - (np.cumsum(cases) - cases / 2)[rank])


def safe_cut_offs(sample: Sample, risks: Risks, steps: int, fewest: int) -> Floats:
    """Evenly spaced cut-offs from 0 to 1, thinned until each step holds this many cases and this many non-cases.

    A step with one respondent in it would tell that person's risk factors and outcome.
    """
    grid = np.arange(steps + 1) / steps
    counts = np.array(_below(sample, risks, _weights(sample, weighted=False), grid)).T
    kept = [0]
    for step in range(1, steps):
        if min(*(counts[step] - counts[kept[-1]]), *(counts[-1] - counts[step])) >= fewest:
            kept.append(step)
    return grid[[*kept, steps]]


def _below(sample: Sample, risks: Risks, weights: Floats, cut_offs: Floats) -> list[Floats]:
    """The weight of the cases, and of the non-cases, whose risk is below each cut-off."""
    places = np.searchsorted(risks.values, cut_offs)
    return [np.cumsum([0, *risks.totals(weights * y)])[places] for y in (sample.outcome, 1 - sample.outcome)]


def roc_points(sample: Sample, risks: Risks, weighted: bool, cut_offs: Floats) -> pd.DataFrame:
    """Sensitivity and specificity when a risk at or above the cut-off counts as positive. The last cut-off is 1."""
    cases, others = _below(sample, risks, _weights(sample, weighted), cut_offs)
    return pd.DataFrame({"cut_off": cut_offs, "sensitivity": 1 - cases / cases[-1], "specificity": others / others[-1]})


def crossing_point(points: pd.DataFrame) -> tuple[float, float]:
    """The cut-off at which sensitivity equals specificity, and their value there, between the nearest two points."""
    lead = (points["specificity"] - points["sensitivity"]).to_numpy()
    after = int(np.argmax(lead >= 0))
    cut_off, value = (
        np.interp(0, lead[after - 1 : after + 1], points[column][after - 1 : after + 1])
        for column in ("cut_off", "sensitivity")
    )
    return float(cut_off), float(value)


def calibration(sample: Sample, risks: Risks, groups: int = 10) -> pd.DataFrame:
    """Weighted predicted and observed prevalence in groups of equal weight, by rising risk. Ties stay together."""
    weights = risks.totals(sample.design.weights)
    at_each_risk = {
        "respondents": risks.totals(_weights(sample, weighted=False)),
        "weight": weights,
        "predicted": weights * risks.values,
        "observed": risks.totals(sample.design.weights * sample.outcome),
    }
    totals = pd.DataFrame(at_each_risk).groupby(risk_groups(sample, risks, groups)).sum()
    rates = totals[["predicted", "observed"]].div(totals["weight"], axis=0)
    return rates.assign(risk_group=totals.index + 1, respondents=totals["respondents"].round())


def risk_groups(sample: Sample, risks: Risks, groups: int) -> Integers:
    """The group of each distinct risk, numbered from 0 with no gaps."""
    weights = risks.totals(sample.design.weights)
    places = ((np.cumsum(weights) - weights / 2) / weights.sum() * groups).astype(int)
    return np.unique(places, return_inverse=True)[1]


def binned_residuals(sample: Sample, risks: Risks, groups: int = 10) -> pd.DataFrame:
    """The groups of `calibration`, with the design's error of observed less predicted. Risks are taken as known."""
    bins, weights = calibration(sample, risks, groups), sample.design.weights
    group, residuals = risk_groups(sample, risks, groups), (bins["observed"] - bins["predicted"]).to_numpy()
    influence = np.zeros((len(weights), len(bins)))
    for ranks in risks.ranks:
        own = group[ranks]
        influence[np.arange(len(weights)), own] += weights * (sample.outcome - risks.values[ranks] - residuals[own])
    influence /= len(risks.ranks) * np.bincount(group, risks.totals(weights))
    return bins.assign(standard_error=np.sqrt(np.diag(sample.design.covariance_of_totals(influence))))


def risk_percentiles(sample: Sample, risks: Risks, percents: Sequence[int], fewest: int) -> Floats:
    """[non-cases then cases, percent], unweighted. A group of under five times the `fewest` has none.

    Each is the mean risk of the nearest 2% of the group, and of at least the `fewest`. The percentile itself would be
    one respondent's risk, which could tell their risk factors and outcome.
    """
    percentiles = np.full((2, len(percents)), np.nan)
    for outcome in (0, 1):
        people = risks.totals((sample.outcome == outcome).astype(float))
        counts, sums = np.cumsum([0, *people]), np.cumsum([0, *(people * risks.values)])
        if round(counts[-1]) >= 5 * fewest:
            middles, width = np.divide(percents, 100) * counts[-1], max(0.02 * counts[-1], fewest)
            below, above = (np.interp(middles + side * width / 2, counts, sums) for side in (-1, 1))
            percentiles[outcome] = (above - below) / width
    return percentiles
