"""Each practice's true prevalence, by enumerating every combination of risk factors."""

import numpy as np

from prevalence.stats import Floats
from prevalence.synthetic.country import Country
from prevalence.synthetic.people import AGE_BANDS, LEVELS, QUINTILES, SEXES, TRAITS, TRUE_MODELS, true_risk


def true_cases(country: Country) -> dict[str, Floats]:
    """By condition, the expected number of adults with it in each practice."""
    grids = np.meshgrid(*(np.arange(len(LEVELS[name])) for name in TRAITS), indexing="ij")
    cells = {name: grid.reshape(-1, 1, 1, 1) for name, grid in zip(TRAITS, grids, strict=True)}
    cells |= {"sex": np.arange(len(SEXES))[:, None, None], "deprivation": np.arange(len(QUINTILES))[:, None]}
    adult_shares = country.adult_shares
    rates = {condition: np.zeros(len(country.kind)) for condition in TRUE_MODELS}
    effects = {name: np.unique(values, return_inverse=True) for name, values in country.area_effects.items()}

    for band in range(len(AGE_BANDS)):
        weights = _cell_weights(country, band)
        for condition, (sizes, step) in effects.items():
            # [cell, sex, quintile, area effect], then the same by kind of neighbourhood.
            risks = true_risk(condition, cells | {"age_band": np.array(band)}, sizes)
            risks = np.broadcast_to(risks, (weights.shape[1], *risks.shape[1:]))
            by_kind = np.tensordot(weights, risks, axes=1)
            rates[condition] += (by_kind[country.kind, :, country.quintile, step] * adult_shares[..., band]).sum(1)
    return {condition: country.patients @ rate for condition, rate in rates.items()}


def adults(country: Country) -> Floats:
    return np.asarray(country.patients @ country.adult_shares.sum(axis=(1, 2)))


def _cell_weights(country: Country, band: int) -> Floats:
    """[kind, cell]. Factors are independent only once the hidden social position is given."""
    first, *others = (shares[:, band] for shares in country.trait_shares.values())
    for shares in others:
        first = (first[..., :, None] * shares[..., None, :]).reshape(*shares.shape[:2], -1)
    return np.asarray(first.mean(axis=1))
