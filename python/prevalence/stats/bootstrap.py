"""Bootstrap refits of a model."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from prevalence.stats import Floats, Integers, Mask
from prevalence.stats.design import Design
from prevalence.stats.gee import Equations
from prevalence.stats.patterns import Patterns
from prevalence.stats.refit import refit
from prevalence.stats.sample import Sample
from prevalence.stats.terms import Term

# Replicates are refitted in batches that stay in the processor's cache.
BATCH = 50


def bootstrap(
    sample: Sample,
    terms: Sequence[Term],
    estimates: Floats,
    replicates: int,
    resample: Literal["psus", "people"],
    random: np.random.Generator,
) -> Iterator[tuple[Floats, Mask]]:
    """Batches of coefficients, and which converged. Replicates are shared evenly among the imputed copies."""
    design, people = sample.design, len(sample.outcome)
    copies = max((len(sample.codes[factor]) for term in terms for factor in term), default=1)
    for copy in range(copies):
        patterns = Patterns.of(sample.copy(copy), terms)
        own = len(range(copy, replicates, copies))
        for done in range(0, own, BATCH):
            size = min(BATCH, own - done)
            if resample == "psus":
                units, multipliers = design.psu_of_row, rao_wu(design, size, random)
            else:
                units, multipliers = (
                    np.arange(people),
                    _times_drawn(random.integers(people, size=(people, size)), people),
                )
            yield refit_replicates(sample, patterns, estimates, units, multipliers)


def refit_replicates(
    sample: Sample, patterns: Patterns, estimates: Floats, unit_of_row: Integers, multipliers: Floats
) -> tuple[Floats, Mask]:
    """`multipliers` is [unit, replicate], and scales the weights of the unit's rows."""
    weights = sample.design.weights
    people, cases = (
        patterns.totals_by(unit_of_row, values, len(multipliers)) @ multipliers
        for values in (weights, weights * sample.outcome)
    )
    replicates, converged = refit(patterns, people, cases, estimates)
    if sample.is_correlated:
        equations = Equations(sample, patterns)
        for one in np.flatnonzero(converged):
            replicates[one], converged[one] = equations.solve(weights * multipliers[unit_of_row, one], replicates[one])
    return replicates, converged


def rao_wu(design: Design, replicates: int, random: np.random.Generator) -> Floats:
    """[PSU, replicate]: draw n - 1 of each stratum's n PSUs, and scale the times drawn by n / (n - 1)."""
    sizes = design.stratum_sizes
    stratum_of_draw = np.repeat(np.arange(sizes.size), sizes - 1)
    first_psu = (np.cumsum(sizes) - sizes)[stratum_of_draw, None]
    draws = first_psu + random.integers(sizes[stratum_of_draw, None], size=(stratum_of_draw.size, replicates))
    multipliers = _times_drawn(draws, design.psus) * (sizes / np.maximum(sizes - 1, 1))[design.stratum_of_psu, None]
    # A lone PSU is doubled or dropped under "adjust", which gives it the variance that the sandwich does.
    is_lone = sizes[design.stratum_of_psu] == 1
    shape = (int(is_lone.sum()), replicates)
    multipliers[is_lone] = 2 * random.integers(2, size=shape) if design.lonely_psu == "adjust" else 1
    return np.asarray(multipliers)


def _times_drawn(draws: Integers, units: int) -> Floats:
    replicates = draws.shape[1]
    counts = np.bincount((draws * replicates + np.arange(replicates)).ravel(), minlength=units * replicates)
    return counts.reshape(units, replicates).astype(float)
