"""Weighted logistic regression with a design-based covariance, which refuses a fit it cannot trust."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import null_space
from scipy.sparse import coo_array
from scipy.special import expit

from prevalence.errors import InputError, count, listing
from prevalence.stats import Floats
from prevalence.stats.bootstrap import refit_replicates
from prevalence.stats.design import Design
from prevalence.stats.gee import Equations
from prevalence.stats.patterns import Patterns
from prevalence.stats.pooling import Pooled
from prevalence.stats.refit import refit
from prevalence.stats.sample import Sample
from prevalence.stats.terms import Parameter, Term, parameters_of


@dataclass(frozen=True)
class Fit:
    terms: list[Term]
    parameters: list[Parameter]
    pooled: Pooled

    def of_term(self, term: Term) -> Pooled:
        return self.pooled.contrasts(np.eye(len(self.parameters))[[one.factors == term for one in self.parameters]])


def fit_logistic(sample: Sample, terms: Sequence[Term], near: Fit | None = None) -> Fit:
    """statsmodels fits the mean of the copies, unless a similar model is `near`. Each copy is refitted from there."""
    parameters, design = parameters_of(terms, sample.levels), sample.design
    _refuse_empty_cells(sample, terms)
    patterns = Patterns.of(sample, terms)
    people, cases = patterns.totals(design.weights), patterns.totals(design.weights * sample.outcome)
    _refuse_collinear(patterns, parameters)
    mean_people, mean_cases = people.mean(axis=1, keepdims=True), cases.mean(axis=1, keepdims=True)
    if near:
        [start], _ = refit(patterns, mean_people, mean_cases, _carry_over(near, parameters))
    else:
        start = _fit_glm(patterns, mean_people[:, 0], mean_cases[:, 0])
    estimates, converged = refit(patterns, people, cases, start)
    if not converged.all():
        sizes = np.abs(estimates[~converged][0])
        raise InputError(
            "the fit does not converge, because these together separate cases from non-cases: "
            f"{listing(np.array(parameters)[sizes >= min(10, sizes.max())])}. Merge levels, or drop a term."
        )
    if sample.is_correlated:
        estimates, covariances = _within_households(sample, patterns, estimates)
    elif design.replicates:
        covariances = np.array([_replicated(sample.copy(copy), terms, own) for copy, own in enumerate(estimates)])
    else:
        covariances = _sandwiches(sample, patterns, people, estimates)
    return Fit(list(terms), parameters, Pooled.of(estimates, covariances, design.degrees_of_freedom))


def _fit_glm(patterns: Patterns, people: Floats, cases: Floats) -> Floats:
    # Imported here because it takes a second, and studies with no survey never need it.
    from statsmodels.genmod.families import Binomial
    from statsmodels.genmod.generalized_linear_model import GLM

    with warnings.catch_warnings():
        # Its warnings about separation are unreliable, so `refit` has the last word on convergence.
        warnings.simplefilter("ignore")
        model = GLM(cases / people, patterns.matrix.toarray(), family=Binomial(), var_weights=people)
        # Left to find its own start, it spends longer on that than on the fit.
        zeros = np.zeros(patterns.parameters)
        fitted = model.fit(zeros, method="newton", maxiter=20, tol=1e-6, disp=False, skip_hessian=True)
    return np.asarray(np.nan_to_num(fitted.params).clip(-30, 30))


def _carry_over(near: Fit, parameters: Sequence[Parameter]) -> Floats:
    known = dict(zip(near.parameters, near.pooled.estimates, strict=True))
    return np.array([known.get(parameter, 0.0) for parameter in parameters])


def _sandwiches(sample: Sample, patterns: Patterns, people: Floats, estimates: Floats) -> Floats:
    design, risk = sample.design, expit(patterns.matrix @ estimates.T)
    residuals = design.weights * (sample.outcome - np.take_along_axis(risk.T, patterns.of_row, axis=1))
    if design.is_unclustered:
        fillings = _score_covariances_of_people(design, patterns, residuals)
    else:
        scores = patterns.column_totals(design.psu_of_row, residuals, design.psus)
        fillings = np.array([design.covariance_of_psu_totals(totals) for totals in scores])
    bread = np.linalg.inv(patterns.cross_products(people * risk * (1 - risk)))
    return np.asarray(bread @ fillings @ bread)


def _score_covariances_of_people(design: Design, patterns: Patterns, residuals: Floats) -> Floats:
    """Sums of squares less those of the strata's totals, which needs no array of people x parameters.

    The scores add up to zero, so a lone PSU that is set against the grand mean just counts in full.
    """
    sizes, strata = design.stratum_sizes, design.stratum_of_psu[design.psu_of_row]
    per_total = (sizes > 1) / np.maximum(sizes - 1, 1)
    per_square = np.where(sizes > 1, sizes * per_total, design.lonely_psu == "adjust")[strata]
    fillings = []
    for rows, own in zip(patterns.of_row, residuals, strict=True):
        by_pattern = np.bincount(rows, per_square * own**2, len(patterns.columns)).astype(float)
        [squares] = patterns.cross_products(by_pattern[:, None])
        totals = (coo_array((own, (strata, rows)), (len(sizes), len(patterns.columns))) @ patterns.matrix).toarray()
        fillings.append(squares - totals.T @ (per_total[:, None] * totals))
    return np.array(fillings)


def _replicated(sample: Sample, terms: Sequence[Term], estimates: Floats) -> Floats:
    """The covariance of one copy's refits on each of the survey's replicate weights."""
    replicates, rows = sample.design.replicates, np.arange(len(sample.outcome))
    assert replicates is not None
    refits, converged = refit_replicates(sample, Patterns.of(sample, terms), estimates, rows, replicates.multipliers)
    if not converged.all():
        raise InputError(
            f"the fit loses a level, or does not converge, with {count(int((~converged).sum()), 'replicate weight')}. "
            "Merge thin levels, or drop a term."
        )
    return replicates.covariance(refits, estimates)


def _within_households(sample: Sample, patterns: Patterns, starts: Floats) -> tuple[Floats, Floats]:
    estimates, covariances = [], []
    for copy, start in enumerate(starts):
        equations = Equations(sample, patterns, copy)
        solution, converged = equations.solve(sample.design.weights, start)
        if not converged:
            raise InputError("the fit within households does not converge. Merge thin levels, or drop a term.")
        estimates.append(solution)
        covariances.append(equations.sandwich(solution))
    return np.array(estimates), np.array(covariances)


def _refuse_empty_cells(sample: Sample, terms: Sequence[Term]) -> None:
    """A cell must have cases and non-cases in every copy."""
    problems = []
    for term in terms:
        shape = sample.shape(term)
        cells = 2 * sample.cells(term) + sample.outcome.astype(int)
        tallies = np.array([np.bincount(copy, minlength=2 * math.prod(shape)) for copy in cells])
        others, cases = tallies.min(axis=0).reshape(-1, 2).T
        for cell in np.flatnonzero((cases == 0) | (others == 0)):
            numbers = np.unravel_index(cell, shape)
            name = Parameter(term, tuple(sample.levels[factor][int(numbers[i])] for i, factor in enumerate(term)))
            rows, lack = int(cases[cell] + others[cell]), "no cases" if cases[cell] == 0 else "only cases"
            problems.append(
                f"{name} has {lack} among its {count(rows, 'respondent')}"
                if rows
                else f"no respondent has {name}, so its risk is unknown"
            )
    if problems:
        raise InputError(f"{'; '.join(problems[:5])}. Merge it with a similar level in study.yml, or drop the term.")


def _refuse_collinear(patterns: Patterns, parameters: Sequence[Parameter]) -> None:
    dependencies = null_space(patterns.cross_products(np.ones((len(patterns.columns), 1)))[0], rcond=1e-11)
    if dependencies.size:
        involved = np.array(parameters)[np.abs(dependencies).max(axis=1) > 1e-6]
        raise InputError(
            f"these are collinear, so their effects cannot be told apart: {listing(involved)}. "
            "Drop one of the terms, or merge levels."
        )
