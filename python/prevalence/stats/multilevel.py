"""A multilevel model of a weighted survey with imputed copies."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.sparse import csr_array, hstack
from scipy.special import expit

from prevalence.errors import InputError
from prevalence.stats import Floats, Integers
from prevalence.stats.design import Design
from prevalence.stats.laplace import Cells, Effects, Solution, choose_variances, solve
from prevalence.stats.patterns import Patterns
from prevalence.stats.pooling import Pooled
from prevalence.stats.sample import Sample
from prevalence.stats.terms import Term


class Nesting(NamedTuple):
    """Areas and parents are numbered from 0 without gaps."""

    area_of_row: Integers
    parent_of_area: Integers | None
    # [area, covariate]
    covariates: Floats


class MultilevelFit(NamedTuple):
    # The terms' parameters, and then the covariates.
    pooled: Pooled
    # By level, from the smallest.
    standard_deviations: Floats
    effects: list[Effects]


def fit_multilevel(
    sample: Sample, terms: Sequence[Term], nesting: Nesting, start: Floats, has_prior: bool = True
) -> MultilevelFit:
    """`start` is the terms' ordinary fit. The copies' mean gives the variances, and each copy is fitted at them."""
    patterns, (areas, covariates) = Patterns.of(sample, terms), nesting.covariates.shape
    levels = 1 if nesting.parent_of_area is None else 2
    parents = np.zeros(areas, dtype=np.int64) if nesting.parent_of_area is None else nesting.parent_of_area
    cell_of_row, keys = pd.factorize((patterns.of_row * areas + nesting.area_of_row).ravel(), sort=True)
    matrix = hstack([patterns.matrix[keys // areas], csr_array(nesting.covariates[keys % areas])], format="csr")
    _refuse_collinear(matrix)

    log_odds = (patterns.matrix @ start)[patterns.of_row[0]]
    weights = effective_weights(sample.design, nesting.area_of_row, sample.outcome - expit(log_odds))
    people, cases = (
        np.array([np.bincount(copy, values, len(keys)) for copy in cell_of_row.reshape(patterns.of_row.shape)])
        for values in (weights, weights * sample.outcome)
    )
    cells = Cells(matrix, keys % areas, people.mean(axis=0), cases.mean(axis=0), parents)
    mean = choose_variances(cells, levels, np.pad(start, (0, covariates)), has_prior)
    copies = [
        solve(cells._replace(people=own[0], cases=own[1]), mean.variances, mean.coefficients, mean.offsets)
        for own in zip(people, cases, strict=True)
    ]
    estimates = np.array([copy.coefficients for copy in copies])
    # Only the areas tell of the intercept and the covariates.
    degrees = min(areas - covariates - 1, sample.design.degrees_of_freedom)
    # The design adds much the same to every copy, and finding it takes a pass over the respondents.
    added = _added_by_design(sample, weights, cells, cell_of_row[: len(weights)], copies[0])
    breads = np.array([np.linalg.inv(copy.information) for copy in copies])
    pooled = Pooled.of(estimates, breads + breads @ added @ breads, degrees)
    by_level = list(zip(*(copy.effects() for copy in copies), strict=True))[:levels]
    effects = [_pooled_effects(own, estimates - pooled.estimates) for own in by_level]
    return MultilevelFit(pooled, np.sqrt(mean.variances[:levels]), effects)


def effective_weights(design: Design, area_of_row: Integers, residuals: Floats) -> Floats:
    """Weights that add up to each area's effective sample size: Kish's, less what clustering takes from it."""
    totals, squares = (np.bincount(area_of_row, design.weights**power) for power in (1, 2))
    weights = design.weights * (totals / squares)[area_of_row]
    if design.is_unclustered:
        return np.asarray(weights)
    means = np.bincount(area_of_row, design.weights * residuals) / totals
    parts = weights * (residuals - means[area_of_row])
    members = (area_of_row == area for area in range(len(totals)))
    variance = sum(design.domain(rows).covariance_of_totals(parts[rows, None]).item() for rows in members)
    return np.asarray(weights / max(variance / (float(parts @ parts) or 1), 1))


def _added_by_design(sample: Sample, weights: Floats, cells: Cells, cell_of_row: Integers, fit: Solution) -> Floats:
    """The scores' covariance less the penalised information, for the middle of a sandwich.

    The effective weights suit areas' means, so what those tell stays as the information has it. The scores within areas
    take their variance from the design. In a simple random sample the information is already right.
    """
    design = sample.design
    if design.is_unclustered and np.ptp(design.weights) == 0:
        return np.zeros_like(fit.information)
    risks = expit(cells.matrix @ fit.coefficients + fit.offsets[cells.area])
    spreads = np.bincount(cell_of_row, weights, len(risks)) * risks * (1 - risks)
    by_area = csr_array((spreads, (cells.area, np.arange(len(risks)))))
    within = cells.matrix.toarray() - ((by_area @ cells.matrix).toarray() / by_area.sum(axis=1)[:, None])[cells.area]
    scores = (weights * (sample.outcome - risks[cell_of_row]))[:, None] * within[cell_of_row]
    return np.asarray(design.covariance_of_totals(scores) - (within.T * spreads) @ within)


def _pooled_effects(copies: Sequence[Effects], deviations: Floats) -> Effects:
    """By Rubin's rules, an effect's own error gains whatever the copies' coefficients do not explain of its spread."""
    mean = Effects(*(np.mean(own, axis=0) for own in zip(*copies, strict=True)))
    rest = np.array([copy.estimates for copy in copies]) - mean.estimates - deviations @ mean.loadings.T
    between = (1 + 1 / len(copies)) * np.sum(rest**2, axis=0) / max(len(copies) - 1, 1)
    return mean._replace(errors=np.sqrt(mean.errors**2 + between))


def _refuse_collinear(matrix: csr_array) -> None:
    products = (matrix.T @ matrix).toarray()
    sizes = np.sqrt(np.maximum(np.diag(products), np.finfo(float).tiny))
    if np.linalg.matrix_rank(products / np.outer(sizes, sizes), rtol=1e-11, hermitian=True) < len(sizes):
        raise InputError(
            "a covariate is the same in all the survey's areas, or follows from the other covariates and terms. "
            "Remove it from multilevel.covariates."
        )
