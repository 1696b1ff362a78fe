"""Weighted logistic regression with a design-based covariance, which refuses a fit it cannot trust."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
from scipy.linalg import null_space
from scipy.special import expit

from prevalence.errors import InputError, count, listing
from prevalence.stats import Floats
from prevalence.stats.design import Design
from prevalence.stats.terms import Levels, Parameter, Term, design_matrix, parameters_of

_MERGE = "Merge it with a similar level in study.yml, or drop the term."


@dataclass(frozen=True)
class Fit:
    parameters: list[Parameter]
    estimates: Floats
    covariance: Floats
    degrees_of_freedom: float


def fit_logistic(people: pd.DataFrame, outcome: Floats, terms: Sequence[Term], levels: Levels, design: Design) -> Fit:
    """Fit the design's analysed rows. Every level in `levels` must occur, in a term or not."""
    _refuse_empty_cells(people, outcome, terms, levels)
    parameters = parameters_of(terms, levels)
    matrix = design_matrix(people, parameters)
    _refuse_collinear(matrix, parameters)
    weights = design.weights / design.weights.mean()
    estimates = _maximise(matrix, outcome, weights)

    risk = expit(matrix @ estimates)
    scores = matrix * (weights * (outcome - risk))[:, None]
    bread = np.linalg.pinv(matrix.T @ (matrix * (weights * risk * (1 - risk))[:, None]), hermitian=True)
    _refuse_runaway(parameters, estimates, bread @ scores.sum(axis=0))
    covariance = bread @ design.covariance_of_totals(scores) @ bread
    return Fit(parameters, estimates, covariance, design.degrees_of_freedom)


def _maximise(matrix: Floats, outcome: Floats, weights: Floats) -> Floats:
    # Imported here because it takes a second, and studies with published odds ratios never need it.
    from statsmodels.genmod.families import Binomial
    from statsmodels.genmod.generalized_linear_model import GLM

    with warnings.catch_warnings():
        # Its warnings about separation are unreliable; `_refuse_runaway` decides.
        warnings.simplefilter("ignore")
        model = GLM(outcome, matrix, family=Binomial(), var_weights=weights)
        return np.asarray(model.fit(tol=1e-10, tol_criterion="params", maxiter=30).params)


def _refuse_empty_cells(people: pd.DataFrame, outcome: Floats, terms: Sequence[Term], levels: Levels) -> None:
    problems = []
    for term in dict.fromkeys([*((factor,) for factor in levels), *terms]):
        keys = [people[factor].to_numpy() for factor in term]
        tally = {cell: (len(rows), rows.sum()) for cell, rows in pd.Series(outcome).groupby(keys) if len(rows)}
        for cell in product(*(levels[factor] for factor in term)):
            rows, cases = tally.get(cell, (0, 0))
            if rows == 0:
                problems.append(f"no respondent has {Parameter(term, cell)}, so its risk is unknown")
            elif term in terms and cases in (0, rows):
                lack = "no cases" if cases == 0 else "only cases"
                problems.append(f"{Parameter(term, cell)} has {lack} among its {count(rows, 'respondent')}")
    if problems:
        raise InputError(f"{'; '.join(problems[:5])}. {_MERGE}")


def _refuse_collinear(matrix: Floats, parameters: Sequence[Parameter]) -> None:
    dependencies = null_space(matrix.T @ matrix, rcond=1e-11)
    if dependencies.size:
        involved = np.flatnonzero(np.abs(dependencies).max(axis=1) > 1e-6).tolist()
        raise InputError(
            f"these are collinear, so their effects cannot be told apart: "
            f"{listing(parameters[index] for index in involved)}. Drop one of the terms, or merge levels."
        )


def _refuse_runaway(parameters: Sequence[Parameter], estimates: Floats, next_step: Floats) -> None:
    """At a true maximum another Newton step is nil. Under separation it never shrinks."""
    runaway = np.flatnonzero(~(np.abs(next_step) < 1e-6) | (np.abs(estimates) > 18)).tolist()
    if runaway:
        raise InputError(
            f"the fit does not converge, because these together separate cases from non-cases: "
            f"{listing(parameters[index] for index in runaway)}. Merge levels, or drop a term."
        )
