"""A model's design matrix, with one row for each combination of levels that the sample holds.

Respondents who share a pattern share a risk, so their weights can be added before fitting. Each row has one
entry for each term, which makes the information matrix a sparse product for any number of weightings at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from prevalence.stats import Floats, Integers
from prevalence.stats.sample import Sample
from prevalence.stats.terms import Term

_REFERENCE = -1


@dataclass(frozen=True)
class Patterns:
    # [copy, row]
    of_row: Integers
    # [pattern, term]: the parameter that the term contributes, in the order of `parameters_of`.
    columns: Integers
    parameters: int

    @classmethod
    def of(cls, sample: Sample, terms: Sequence[Term]) -> Self:
        factors = list(dict.fromkeys(factor for term in terms for factor in term))
        cells = sample.cells(factors)
        of_row, distinct = pd.factorize(cells.ravel())
        levels = dict(zip(factors, np.unravel_index(distinct, sample.shape(factors)), strict=True)) if factors else {}

        columns, parameters = [np.zeros_like(distinct)], 1
        for term in terms:
            sizes = [size - 1 for size in sample.shape(term)]
            lookup = np.full(sample.shape(term), _REFERENCE)
            lookup[(slice(1, None),) * len(term)] = parameters + np.arange(np.prod(sizes)).reshape(sizes)
            columns.append(lookup[tuple(levels[factor] for factor in term)])
            parameters += int(np.prod(sizes))
        return cls(of_row.reshape(cells.shape), np.column_stack(columns), parameters)

    @cached_property
    def matrix(self) -> csr_array:
        return _indicators(self.columns, self.columns != _REFERENCE, self.parameters)

    @cached_property
    def _pairs(self) -> csr_array:
        columns = self.columns.astype(np.int32)
        first, second = (columns.take(terms, axis=1) for terms in np.triu_indices(columns.shape[1]))
        present = (first != _REFERENCE) & (second != _REFERENCE)
        return _indicators(first * self.parameters + second, present, self.parameters**2)

    def cross_products(self, weights: Floats) -> Floats:
        """X' diag(w) X for each column w of `weights`, as [column, parameter, parameter]."""
        upper = (self._pairs.T @ weights).T.reshape(-1, self.parameters, self.parameters)
        return np.asarray(upper + np.triu(upper, 1).transpose(0, 2, 1))

    def totals(self, values: Floats) -> Floats:
        """[pattern, copy]: the sum of the rows' values."""
        return np.column_stack([np.bincount(rows, values, len(self.columns)) for rows in self.of_row]).astype(float)

    def totals_by(self, groups: Integers, values: Floats, size: int) -> csr_array:
        """[pattern, group]: the sum of the rows' values, in a single copy."""
        [rows] = self.of_row
        return csr_array((values, (rows, groups)), shape=(len(self.columns), size))

    def column_totals(self, groups: Integers, values: Floats, size: int) -> Floats:
        """[copy, group, parameter]: `values`, as [copy, row], summed over the rows with that parameter."""
        copies, width = len(values), self.parameters + 1
        # A reference level's -1 lands in a spare first column.
        starts = ((np.arange(copies)[:, None] * size + groups) * width + 1).ravel()
        totals = np.zeros(copies * size * width)
        for columns in self.columns.T.copy():
            np.add.at(totals, starts + columns[self.of_row.ravel()], values.ravel())
        return totals.reshape(copies, size, width)[..., 1:]


def _indicators(columns: Integers, present: np.ndarray, width: int) -> csr_array:
    starts = np.concatenate([[0], np.cumsum(present.sum(axis=1))])
    return csr_array((np.ones(starts[-1]), columns[present], starts), shape=(len(columns), width))
