"""Each area's risks by age and sex, from the survey's respondents raked to the area's shares."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import expit

from prevalence.build.progress import Progress
from prevalence.stats.patterns import Patterns
from prevalence.stats.raking import TOLERANCE, Margin, effective_sizes, rake
from prevalence.stats.sample import Sample
from prevalence.study import AGE, SEX, Study
from prevalence.warehouse.estimates.area_margins import AreaMargins, area_margins
from prevalence.warehouse.risk.coefficients import coefficients_of, terms_in
from prevalence.warehouse.tables import Arrow, Relation, as_lists, typed

_COLUMNS: dict[str, type] = {
    "target_id": int,
    "stratum_id": int,
    "risk": float,
    "sweeps": int,
    "largest_miss": float,
    "is_converged": bool,
    "effective_sample_size": float,
}
# Areas are raked a few at a time, so that their weights stay in the processor's cache.
_AREAS = 128


def raked_conditions(study: Study) -> list[str]:
    return list(study.fitted_conditions) if study.estimation.joint == "raked" else []


def raked_table(
    study: Study, samples: dict[str, Sample], coefficients: pd.DataFrame, strata: Relation, marginals: Relation
) -> Arrow:
    """A row for each target and stratum with people. Where raking is not to be trusted, it has no risk."""
    tables, progress = [typed([], **_COLUMNS, gradients=list[float])], Progress()
    for name, sample in samples.items():
        model = coefficients_of(coefficients, name)
        factors = [one for term in terms_in(model) if (one := term[0]) not in (SEX, AGE) and study.factors[one].local]
        areas = area_margins(study, name, list(dict.fromkeys(factors)), strata, marginals)
        for table in _rake_areas(study, name, sample.copy(0), model, areas):
            progress(f"raking {name} to {len(areas.people):,} areas")
            tables.append(table)
    return pa.concat_tables(tables)


def _rake_areas(study: Study, name: str, sample: Sample, model: pd.DataFrame, areas: AreaMargins) -> Iterator[Arrow]:
    terms, stratum_ids = terms_in(model), np.array(study.strata_of(study.conditions[name]))
    places = {study.strata[key]: place for place, key in enumerate(stratum_ids)}
    stratum_of_cell = np.array([places[sex, band] for sex in sample.levels[SEX] for band in sample.levels[AGE]])
    [stratum_of_row], patterns = stratum_of_cell[sample.cells([SEX, AGE])], Patterns.of(sample, terms)
    # Respondents of one stratum and pattern are raked alike. They come out in order of stratum.
    keys = stratum_of_row * len(patterns.columns) + patterns.of_row[0]
    _, examples, kind = np.unique(keys, return_index=True, return_inverse=True)
    stratum, matrix = stratum_of_row[examples], patterns.matrix[patterns.of_row[0, examples]].toarray()
    start, squares = (np.bincount(kind, sample.design.weights**power).astype(float) for power in (1, 2))
    risk = expit(matrix @ model["estimate"].to_numpy())
    # Summed with the raked weights, these give a stratum's weight, its cases and their gradient.
    summands = np.column_stack([np.ones_like(risk), risk, (risk * (1 - risk))[:, None] * matrix])
    bounds = np.searchsorted(stratum, np.arange(len(stratum_ids) + 1))

    stratum_shares = areas.people / areas.people.sum(axis=1, keepdims=True)
    margins = [Margin(stratum, stratum_shares.T)]
    for factor, shares in areas.shares.items():
        levels = list(study.factors[factor].levels)
        level = np.array([levels.index(one) for one in sample.levels[factor]])[sample.codes[factor][0, examples]]
        if study.is_known_by_stratum(factor):
            level, shares = stratum * len(levels) + level, shares * stratum_shares[..., None]
        margins.append(Margin(level, shares.reshape(len(shares), shares.shape[1] * len(levels)).T))

    for first in range(0, len(areas.people), _AREAS):
        part = slice(first, first + _AREAS)
        raked = rake(start, [Margin(one.cell_of_pattern, one.shares[:, part]) for one in margins])
        is_converged = raked.misses <= TOLERANCE
        weights = raked.weights if is_converged.all() else np.where(is_converged, raked.weights, 0)
        effective = effective_sizes(weights, start, squares)
        sums = np.stack([weights[a:b].T @ summands[a:b] for a, b in pairwise(bounds)], axis=1)
        has_people = areas.people[part] > 0
        is_used = (effective >= study.estimation.fewest_effective) & ((sums[..., 0] > 0) >= has_people).all(axis=1)
        area, place = np.nonzero(has_people)
        means = sums[area, place, 1:] / np.where(is_used[area], sums[area, place, 0], np.nan)[:, None]
        columns = {
            "target_id": areas.target_ids[part][area],
            "stratum_id": stratum_ids[place],
            "risk": means[:, 0],
            "sweeps": raked.sweeps[area],
            "largest_miss": raked.misses[area],
            "is_converged": is_converged[area],
            "effective_sample_size": effective[area],
        }
        yield typed(pd.DataFrame(columns), **_COLUMNS).append_column("gradients", as_lists(means[:, 1:]))
