"""Validation's trials: each method's model, fitted to what a split leaves."""

from collections.abc import Iterator
from itertools import count

import pandas as pd

from prevalence.build.progress import Progress
from prevalence.errors import InputError
from prevalence.stats.logistic import fit_logistic
from prevalence.stats.sample import Sample
from prevalence.stats.terms import Term
from prevalence.study import Condition, Study
from prevalence.study.methods import Multilevel
from prevalence.warehouse.risk.coefficients import coefficients_of, rows_of_fit, terms_in
from prevalence.warehouse.risk.multilevel import fitted_model, variances_between_areas
from prevalence.warehouse.risk.multilevel_rows import MULTILEVEL_COLUMNS, rows_of_model
from prevalence.warehouse.tables import Relation, Row
from prevalence.warehouse.validation.splits import scored_level, splits_of

INDEPENDENT = "independent"
# A trial's first row alone has the last three. One that is refused has no other rows, and no coefficient.
TRIAL_COLUMNS: dict[str, type] = MULTILEVEL_COLUMNS | {
    "held_out": str,
    "split": int,
    "method": str,
    "refusal": str,
    "area_variance": float,
    "scored_level": str,
    "scored_areas": list[str],
}


def multilevel_methods(study: Study, condition: Condition) -> dict[str, Multilevel]:
    """The condition's own settings where it has them. Otherwise the scored level, and all the study's covariates."""
    own = condition.multilevel or Multilevel()
    plain = Multilevel(levels=study.random_levels(condition) or [scored_level(study)], prior=own.prior)
    covariates = own.covariates or list(study.covariates)
    with_covariates = {"multilevel_with_covariates": plain.model_copy(update={"covariates": covariates})}
    return {"multilevel": plain} | (with_covariates if covariates else {})


def trial_rows(
    study: Study, survey: Relation, samples: dict[str, Sample], coefficients: pd.DataFrame, covariates: pd.DataFrame
) -> Iterator[Row]:
    """Every trial has the terms of its condition's local model."""
    model_ids, progress = count(1), Progress()
    for name, sample in samples.items():
        level = scored_level(study)
        terms = terms_in(coefficients_of(coefficients, name))
        for split in splits_of(study, name, survey, sample):
            progress(f"validating {name}: fitting without {split.held_out}, split {split.number + 1}")
            for method, rows in _fits(study, study.conditions[name], sample.part(split.is_fitted), terms, covariates):
                # Area effects are measured against the papers' estimates for the areas that were fitted.
                areas = sample.areas[level].categories if method == INDEPENDENT else split.areas
                rows[0] |= {"scored_level": level, "scored_areas": list(areas)}
                about = {"condition": name, "held_out": split.held_out, "split": split.number, "method": method}
                model_id = next(model_ids)
                yield from (row | about | {"model_id": model_id} for row in rows)


def _fits(
    study: Study, condition: Condition, sample: Sample, terms: list[Term], covariates: pd.DataFrame
) -> Iterator[tuple[str, list[Row]]]:
    """Households count here as they do in a multilevel model: through the design, and not a working correlation."""
    methods, level = multilevel_methods(study, condition), scored_level(study)
    try:
        fit = fit_logistic(sample, terms)
    except InputError as error:
        yield from ((method, [{"refusal": str(error)}]) for method in [INDEPENDENT, *methods])
        return
    rows, start = rows_of_fit(fit, sample.levels), fit.pooled.estimates
    rows[0]["area_variance"] = variances_between_areas(study, sample, terms, start, [level]).get(level)
    yield INDEPENDENT, rows
    for method, settings in methods.items():
        try:
            model = fitted_model(study, sample, terms, start, settings, covariates)
        except InputError as error:
            yield method, [{"refusal": str(error)}]
        else:
            yield method, rows_of_model(model, sample.levels)
