"""Fitting a multilevel model to the areas that a survey names."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from prevalence.errors import InputError, count, listing
from prevalence.readers.model_parts import AreaEffect, Coefficient, MultilevelModel, Slope
from prevalence.stats import Floats, Integers
from prevalence.stats.exposure import is_exposed
from prevalence.stats.multilevel import MultilevelFit, Nesting, fit_multilevel
from prevalence.stats.sample import Sample
from prevalence.stats.terms import Term, parameters_of
from prevalence.study import Study
from prevalence.study.methods import Multilevel
from prevalence.warehouse.risk.cover import covered_areas

# Beyond one for each covariate. With fewer, a variance under the prior has no peak.
_FEWEST_AREAS = 3
# A covariate is refused if the areas that the study barely covers hold more of the survey's weight than this.
_MOST_UNCOVERED = 0.25


def fitted_model(
    study: Study,
    sample: Sample,
    terms: Sequence[Term],
    start: Floats,
    settings: Multilevel,
    covariates: pd.DataFrame | None = None,
) -> MultilevelModel:
    """`settings` lists its levels from the smallest. `covariates` is the table `covariate_values`."""
    levels, fewest = settings.levels, study.thresholds.fewest_respondents
    sample = placed_sample(study, sample, terms, settings, covariates)
    named = [sample.areas[level].remove_unused_categories() for level in levels]
    _refuse_too_few(named, settings)
    area_of_row, codes = named[0].codes.astype(np.int64), named[0].categories
    weights = pd.Series(np.bincount(area_of_row, sample.design.weights), codes)
    values = pd.DataFrame({name: _values(study, name, levels[0], weights, covariates) for name in settings.covariates})
    # Means of equal values differ in their last digits, and a slope would be fitted to that.
    centred = (values - values.mean()) * (values.std() > 1e-10 * values.abs().max())
    nesting = Nesting(area_of_row, _parents(named, levels), centred.reindex(codes).to_numpy(float))
    fit = fit_multilevel(sample, terms, nesting, start, settings.prior)

    parameters = parameters_of(terms, sample.levels)
    figures = [
        {"estimate": estimate, "degrees_of_freedom": degrees}
        for estimate, degrees in zip(fit.pooled.estimates, fit.pooled.degrees_of_freedom, strict=True)
    ]
    return MultilevelModel(
        coefficients=[
            Coefficient(term=one.term, level=one.level, **own) for one, own in zip(parameters, figures, strict=False)
        ],
        covariates=[
            Slope(term=name, level="per_unit", centre=x.mean(), lowest=x.min(), highest=x.max(), **own)
            for (name, x), own in zip(values.items(), figures[len(parameters) :], strict=True)
        ],
        covariance=fit.pooled.covariance.tolist(),
        effects=_effects(fit, named, levels, nesting, fewest),
    )


def placed_sample(
    study: Study, sample: Sample, terms: Sequence[Term], settings: Multilevel, covariates: pd.DataFrame | None
) -> Sample:
    """The respondents whose areas are known.

    A very small area's effect is not shown. But effects add up to a known figure within each parent, and so do they
    when weighted by a covariate, or by a term that holds for whole areas. So its respondents stay only if those sums
    cannot be solved for a few people.
    """
    levels, fewest = settings.levels, study.thresholds.fewest_respondents
    rows = pd.DataFrame({level: sample.areas[level].codes for level in levels}).assign(everywhere=0)
    rows = rows[(rows >= 0).all(axis=1)]
    sizes = rows[levels[0]].value_counts()
    small = rows[rows[levels[0]].map(sizes) < fewest]
    cells = [small.iloc[:, 1].to_numpy(), *(sample.cells(term)[0, small.index] for term in terms)]
    by_area = pd.DataFrame(np.column_stack(cells)).groupby(small[levels[0]].to_numpy())
    areas = by_area.first().loc[:, (by_area.nunique() == 1).all()]
    values = pd.DataFrame(index=sample.areas[levels[0]].categories)
    for name in settings.covariates:
        values[name] = _rows_of(name, levels[0], covariates)["value"]
    amounts = values.fillna(0).to_numpy(float)
    while len(areas):
        known = amounts[areas.index] if settings.covariates else None
        at_risk = is_exposed(np.asarray(sizes[areas.index], dtype=float), list(areas.to_numpy().T), fewest, known)
        if not at_risk.any():
            break
        areas = areas[~at_risk]
    left_out = small.index[~small[levels[0]].isin(areas.index)]
    return sample.part(np.isin(np.arange(len(sample.outcome)), rows.index.difference(left_out)))


def _refuse_too_few(named: list[pd.Categorical], settings: Multilevel) -> None:
    sizes, levels = [len(areas.categories) for areas in named], settings.levels
    for level, size, needed in zip(
        levels, sizes, [_FEWEST_AREAS + len(settings.covariates), _FEWEST_AREAS], strict=False
    ):
        if size < needed:
            raise InputError(
                f'its respondents are in {count(size, "area")} of the level "{level}", and this multilevel model needs '
                f"{needed}. Use a smaller level under multilevel.levels, or fewer covariates."
            )
    if len(set(sizes)) < len(sizes):
        raise InputError(
            f"the survey has as many areas of {levels[0]} as of {levels[1]}, so their effects cannot be told apart. "
            "List one of them under multilevel.levels."
        )


def _parents(named: list[pd.Categorical], levels: list[str]) -> Integers | None:
    if len(named) == 1:
        return None
    areas, parents = named
    parent_of_area = np.zeros(len(areas.categories), dtype=np.int64)
    parent_of_area[areas.codes] = parents.codes
    for row in np.flatnonzero(parent_of_area[areas.codes] != parents.codes)[:1]:
        raise InputError(
            f'the {levels[0]} "{areas[row]}" has respondents in more than one {levels[1]}, so the levels are not '
            "nested. Correct the survey, or list one of them under multilevel.levels."
        )
    return parent_of_area


def _rows_of(name: str, level: str, covariates: pd.DataFrame | None) -> pd.DataFrame:
    assert covariates is not None
    return covariates[(covariates["covariate"] == name) & (covariates["area_level"] == level)].set_index("area_code")


def _values(study: Study, name: str, level: str, weights: pd.Series, covariates: pd.DataFrame | None) -> pd.Series:
    own = _rows_of(name, level, covariates)
    cure = "Give it a table by that level, or fit the model on all the survey's areas and apply its model file."
    if len(unknown := weights.index.difference(own.index)):
        raise InputError(f"covariates.{name} has no value for the {level} {listing(unknown, 5)} in the survey. {cure}")
    own = own.loc[weights.index]
    averaged = own["people"].notna()
    thin = own.index[averaged].difference(covered_areas(own["people"], weights, study.estimation.least_region_cover))
    if weights[thin].sum() > _MOST_UNCOVERED * weights.sum():
        raise InputError(
            f"the study's areas cover little of the {level} {listing(thin, 5)}, so they do not give its value of "
            f"covariates.{name}. {cure} If they do cover it, lower estimation.least_region_cover."
        )
    return own["value"]


def _effects(
    fit: MultilevelFit, named: list[pd.Categorical], levels: list[str], nesting: Nesting, fewest: int
) -> list[AreaEffect]:
    """An effect that rests on a few respondents would tell of their health, so their area counts as having none."""
    effects, zeros = [], [0.0] * len(fit.pooled.estimates)
    for level, areas, spread, own in zip(levels, named, fit.standard_deviations, fit.effects, strict=True):
        sizes = np.bincount(areas.codes)
        effects.append(AreaEffect(area_level=level, error=spread, loadings=zeros, respondents=sizes.sum()))
        parents = nesting.parent_of_area if level == levels[0] else None
        effects += [
            AreaEffect(
                area_level=level,
                area_code=areas.categories[area],
                effect=own.estimates[area],
                error=own.errors[area],
                loadings=own.loadings[area].tolist(),
                parent_level=None if parents is None else levels[1],
                parent_code=None if parents is None else named[1].categories[parents[area]],
                parent_loading=own.parent_loadings[area],
                respondents=sizes[area],
            )
            for area in np.flatnonzero(sizes >= fewest).tolist()
        ]
    return effects


def variances_between_areas(study: Study, sample: Sample, terms: Sequence[Term], start: Floats) -> dict[str, float]:
    """What the terms leave unexplained at each level. If two cannot be fitted together, the smaller stands alone."""
    levels = study.surveyed_levels
    for size in range(len(levels), 0, -1):
        with suppress(InputError):
            model = fitted_model(study, sample.copy(0), terms, start, Multilevel(levels=levels[:size]))
            return {one.area_level: one.error**2 for one in model.effects if one.area_code is None}
    return {}
