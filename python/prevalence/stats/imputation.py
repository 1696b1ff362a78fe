"""Multiple imputation of categorical predictors by chained equations.

Each factor in turn is drawn from a multinomial regression on all the others, the outcome and the log weight,
with coefficients drawn afresh from their approximate posterior. One chain runs on, and gives a copy every few sweeps.
"""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy.linalg import cho_factor, cho_solve, solve_triangular

from prevalence.stats import Floats, Integers, Mask

MISSING = -1
# A weak normal prior keeps a coefficient finite where a level never occurs with some predictor.
_PRIOR_PRECISION = 1 / 3.0**2


def impute(
    codes: Mapping[str, Integers],
    sizes: Mapping[str, int],
    outcome: Floats,
    weights: Floats,
    sweeps: int,
    random: np.random.Generator,
) -> Iterator[dict[str, Integers]]:
    """Endless completed copies of `codes`, in which MISSING marks the gaps."""
    chain = _Chain(codes, sizes, outcome, weights, random)
    for _ in range(sweeps):
        chain.sweep(refit=True)
    while True:
        for _ in range(sweeps):
            chain.sweep(refit=False)
        yield {factor: values.copy() for factor, values in chain.codes.items()}


def choose(weights: Floats, random: np.random.Generator) -> Integers:
    """One column number for each row, in proportion to the row's weights."""
    running = np.cumsum(weights, axis=1)
    return np.asarray((running < random.random((len(weights), 1)) * running[:, -1:]).sum(axis=1))


class _Multinomial:
    """A multinomial regression at its posterior mode. Coefficients are [level after the first, predictor]."""

    def __init__(self, levels: int, predictors: int) -> None:
        self.mode = np.zeros((levels - 1, predictors))
        self._root = np.eye(self.mode.size)

    def probabilities(self, matrix: Floats, coefficients: Floats) -> Floats:
        odds = np.ones((len(coefficients) + 1, len(matrix)))
        odds[1:] = np.exp(np.minimum(coefficients @ matrix.T, 300))
        return np.asarray((odds / odds.sum(axis=0)).T)

    def score(self, matrix: Floats, levels: Integers) -> Floats:
        residuals = -self.probabilities(matrix, self.mode)
        residuals[np.arange(len(levels)), levels] += 1
        return residuals[:, 1:].T @ matrix

    def fit(self, matrix: Floats, levels: Integers) -> None:
        """Newton's method, until the next step is a small part of the posterior's own spread."""
        is_fresh = bool(self.mode.any())
        if not is_fresh:
            tallies = np.bincount(levels, minlength=len(self.mode) + 1) + 0.5
            self.mode[:, 0] = np.log(tallies[1:] / tallies[0])
        for _ in range(100):
            if not is_fresh:
                self._root = self._information_root(matrix)
            score = self.score(matrix, levels)
            step = self._step(score)
            distance = float(np.sum(step * (score - _PRIOR_PRECISION * self.mode)))
            self.mode = self.mode + step / max(np.abs(step).max() / 2, 1)
            if distance < 0.01:
                break
            # Far from the mode the curvature changes, and must be worked out again.
            is_fresh = distance < self.mode.size and np.abs(step).max() < 0.5

    def draw(self, score: Floats, random: np.random.Generator) -> Floats:
        """From the posterior for data with this score at the mode: one Newton step away, with the same curvature."""
        noise = solve_triangular(self._root, random.standard_normal(self.mode.size), check_finite=False)
        return np.asarray(self.mode + self._step(score) + noise.reshape(self.mode.shape))

    def _step(self, score: Floats) -> Floats:
        gradient = (score - _PRIOR_PRECISION * self.mode).ravel()
        return np.asarray(cho_solve((self._root, False), gradient, check_finite=False).reshape(self.mode.shape))

    def _information_root(self, matrix: Floats) -> Floats:
        shares, width = self.probabilities(matrix, self.mode)[:, 1:], matrix.shape[1]
        information = _PRIOR_PRECISION * np.eye(self.mode.size)
        for start in range(0, len(matrix), 2048):
            rows = matrix[start : start + 2048]
            spread = (shares[start : start + 2048, :, None] * rows[:, None, :]).reshape(len(rows), -1)
            information -= spread.T @ spread
            for level, block in enumerate(np.split(spread.T @ rows, len(self.mode))):
                information[level * width : (level + 1) * width, level * width : (level + 1) * width] += block
        return np.asarray(cho_factor(information)[0])


class _Chain:
    """Complete rows never change, so after the burn-in their part of each score is kept and only the rest is redone."""

    def __init__(
        self,
        codes: Mapping[str, Integers],
        sizes: Mapping[str, int],
        outcome: Floats,
        weights: Floats,
        random: np.random.Generator,
    ) -> None:
        self.codes = {factor: values.copy() for factor, values in codes.items()}
        self._random = random
        self._missing = {factor: values == MISSING for factor, values in codes.items() if (values == MISSING).any()}
        self._is_complete: Mask = ~np.any(list(self._missing.values()), axis=0)

        log_weights = np.log(weights) - np.log(weights).mean()
        starts = np.cumsum([3, *(sizes[factor] - 1 for factor in codes)])
        self._columns = {factor: np.arange(starts[i], starts[i + 1]) for i, factor in enumerate(codes)}
        self._matrix = np.zeros((len(outcome), starts[-1]))
        self._matrix[:, :3] = np.column_stack([np.ones_like(outcome), outcome, log_weights])
        for factor, values in codes.items():
            self._set(factor, values != MISSING, values[values != MISSING])
        for factor, missing in self._missing.items():
            self._set(factor, missing, random.choice(codes[factor][~missing], missing.sum()))

        self._models = {f: _Multinomial(sizes[f], starts[-1] - sizes[f] + 1) for f in self._missing if sizes[f] > 1}
        self._complete_scores: dict[str, Floats] = {}

    def sweep(self, refit: bool) -> None:
        for factor, model in self._models.items():
            missing = self._missing[factor]
            if refit:
                model.fit(*self._data(factor, ~missing))
                self._complete_scores[factor] = model.score(*self._data(factor, self._is_complete))
            score = self._complete_scores[factor] + model.score(*self._data(factor, ~missing & ~self._is_complete))
            shares = model.probabilities(self._data(factor, missing)[0], model.draw(score, self._random))
            self._set(factor, missing, choose(shares, self._random))

    def _data(self, factor: str, rows: Mask) -> tuple[Floats, Integers]:
        return np.delete(self._matrix[rows], self._columns[factor], axis=1), self.codes[factor][rows]

    def _set(self, factor: str, rows: Mask, values: Integers) -> None:
        columns = self._columns[factor]
        self.codes[factor][rows] = values
        self._matrix[np.ix_(rows, columns)] = values[:, None] == np.arange(1, len(columns) + 1)
