"""A published model's coefficients, with its intercepts solved and its covariance rebuilt."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from prevalence.errors import InputError
from prevalence.stats import Floats
from prevalence.stats.intercept import solve_intercept, solve_over_areas
from prevalence.stats.printed import Block, error_from_limits, moments, rebuilt_covariance
from prevalence.stats.terms import Parameter, interacting_blocks
from prevalence.study import AGE, SEX, Published, Study
from prevalence.study.published import OddsRatio
from prevalence.warehouse.risk.nation import Nation

# What a rate of 0 becomes. It is well above the error of the factorised sum, which would otherwise set its limits.
_LEAST_RATE, _LEAST_SPREAD_RATE = 1e-9, 1e-7
# Zones are counted in place of people, as the papers count them, only if that puts no more of them at another level.
_ALIKE = 0.05
_MOST_ROUNDS = 10
# By factor and stratum, then by level.
_Shares = dict[tuple[str, int], dict[str, float]]
_Blocks = list[tuple[Block, list[dict[str, str]]]]


class PublishedModel(NamedTuple):
    parameters: list[Parameter]
    estimates: Floats
    covariance: Floats | None
    # Whether that takes some printed figures to be exact. It then serves only for differences within the model.
    is_partial: bool = False


class _Level(NamedTuple):
    """What sets the model's level in each group of people: everyone, or else each stratum."""

    stratum_ids: list[int]
    weights: Floats
    prevalences: Floats | None
    covariance: Floats | None


def published_model(
    study: Study,
    published: Published,
    national_shares: pd.DataFrame,
    rates: pd.DataFrame | None,
    nation: Nation | None = None,
) -> PublishedModel:
    """For the whole of the published sample, whoever the condition reports on. That may be a `nation`."""
    printed = published.coefficients
    level = _of_strata(rates) if published.rates and rates is not None else _of_everyone(published)
    intercepts = [Parameter((SEX, AGE), study.strata[key]) if key else Parameter() for key in level.stratum_ids]
    parameters = [*intercepts, *printed]
    estimates = np.array([published.intercept or 0.0] * len(intercepts) + [math.log(x) for x, *_ in printed.values()])
    if not published.needs_reference_population:
        return PublishedModel(parameters, estimates, None)

    national = _national(study, national_shares)
    groups = [_blocks(parameters, _mix(study, published, national, key)) for key in level.stratum_ids]
    for place, prevalence in enumerate([] if level.prevalences is None else level.prevalences):
        mixes = [(block.design @ estimates, block.shares) for block, _ in groups[place]]
        estimates[place] = solve_intercept(mixes, max(prevalence, _LEAST_RATE))
    if nation and level.prevalences is not None:
        _spread(nation, level, groups, estimates, study.thresholds.withhold_below)
    errors = np.array([_error(ratio) for ratio in printed.values()])
    can_tell_level = level.covariance is not None or (not published.rates and errors.any())
    is_partial = not (published.has_limits and can_tell_level)
    if is_partial and not (published.main_effects_have_limits and errors.any()):
        return PublishedModel(parameters, estimates, None)
    means = [moments([block for block, _ in blocks], estimates) for blocks in groups]
    of_levels = level.covariance if can_tell_level else np.zeros((len(groups),) * 2)
    return PublishedModel(
        parameters, estimates, rebuilt_covariance(means, level.weights, errors, of_levels), is_partial
    )


def _spread(nation: Nation, level: _Level, groups: list[_Blocks], estimates: Floats, withhold_below: int) -> None:
    """Solves each group on the nation's own people. Its total would give back a withheld area, so those stay out."""
    assert level.prevalences is not None
    is_shown = np.ones(len(nation.people), dtype=bool)
    for _ in range(_MOST_ROUNDS):
        cases = np.zeros(len(is_shown))
        for place, (key, prevalence) in enumerate(zip(level.stratum_ids, level.prevalences, strict=True)):
            people = nation.people[key].to_numpy() * is_shown if key in nation.people else np.zeros(1)
            if people.any() and prevalence > _LEAST_SPREAD_RATE:
                estimates[place] = 0
                effects = [block.design @ estimates for block, _ in groups[place]]
                shares = [nation.shares(key, cells) for _, cells in groups[place]]
                estimates[place], risks = solve_over_areas(effects, shares, people, prevalence)
                cases += nation.reported[key].to_numpy() * risks
                for (block, _), own in zip(groups[place], shares, strict=True):
                    block.shares[:] = people @ own / people.sum()
        was_shown, is_shown = is_shown, (cases >= withhold_below) | (withhold_below == 0)
        if (was_shown == is_shown).all():
            return


def _error(ratio: OddsRatio) -> float:
    _, lower, upper = ratio
    return error_from_limits(math.log(lower), math.log(upper)) if lower and upper else 0.0


def _of_everyone(published: Published) -> _Level:
    prevalence, limits = published.prevalence, published.prevalence_limits
    covariance = np.array([[error_from_limits(*limits) ** 2]]) if limits else None
    return _Level([0], np.ones(1), np.array([prevalence]) if prevalence else None, covariance)


def _of_strata(rates: pd.DataFrame) -> _Level:
    """Strata that share a band of the rates share its error."""
    people = rates.pivot(index="stratum_id", columns="band", values="people").fillna(0)
    bands = rates.groupby("band")[["rate", "variance"]].first().loc[people.columns]
    weights, variances = people.sum(axis=1).to_numpy(), bands["variance"].to_numpy(float)
    shares = people.to_numpy() / weights[:, None]
    covariance = None if np.isnan(variances).any() else (shares * variances) @ shares.T
    return _Level(people.index.tolist(), weights, shares @ bands["rate"].to_numpy(), covariance)


def _mix(study: Study, published: Published, national: _Shares, stratum_id: int) -> dict[str, dict[str, float]]:
    """Each factor's shares in one group of the reference population."""
    mix = {factor: {level: 1.0} for factor, level in zip((SEX, AGE), study.strata.get(stratum_id, ()), strict=False)}
    for factor, ratios in published.main_effects.items():
        wanted = stratum_id if study.is_known_by_stratum(factor) else 0
        shares = published.reference_shares.get(factor) or national.get((factor, wanted), {})
        if not (total := sum(shares.get(level, 0.0) for level in ratios)) > 0:
            raise InputError(
                f'The national shares of "{factor}" are unknown, since its table has no counts to add up. Give the '
                "table a row with the code of areas.country, or set them under published.reference_shares in study.yml."
            )
        mix[factor] = {level: shares.get(level, 0.0) / total for level in ratios}
    return mix


def _national(study: Study, national_shares: pd.DataFrame) -> _Shares:
    shares: _Shares = {}
    for row in national_shares.to_dict("records"):
        local = study.factors[row["factor"]].local
        if local and local.is_scored and row["is_of_the_areas"] and row["distance"] > _ALIKE:
            own = row["people_share"]
        else:
            own = row["share"]
        shares.setdefault((row["factor"], row["stratum_id"]), {})[row["level"]] = 0 if pd.isna(own) else own
    by_rank = {name: one for name, one in study.factors.items() if one.local and one.local.is_cut_by_rank}
    return shares | {(name, 0): dict.fromkeys(one.levels, 1.0) for name, one in by_rank.items()}


def _blocks(parameters: list[Parameter], mix: dict[str, dict[str, float]]) -> _Blocks:
    """Each with its cells. Factors with one level, as age and sex have in a stratum, join no others in a block."""
    fixed = {factor: next(iter(shares)) for factor, shares in mix.items() if len(shares) == 1}
    varying = [tuple(factor for factor in one.factors if factor not in fixed) for one in parameters]
    blocks = []
    for factors in [(), *interacting_blocks(varying)]:
        is_own = [bool(set(own) & set(factors)) if factors else not own for own in varying]
        cells = [dict(zip(factors, levels, strict=True)) for levels in product(*(mix[x] for x in factors))]
        shares = [math.prod(mix[factor][level] for factor, level in cell.items()) for cell in cells]
        design = [
            [own and x.applies_to(fixed | cell) for own, x in zip(is_own, parameters, strict=True)] for cell in cells
        ]
        blocks.append((Block(np.array(shares, dtype=float), np.array(design, dtype=float)), cells))
    return blocks
