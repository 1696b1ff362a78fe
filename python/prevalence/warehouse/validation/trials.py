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
from prevalence.warehouse.risk.adjustments import variance_rows
from prevalence.warehouse.risk.coefficients import coefficients_of, rows_of_fit, terms_in
from prevalence.warehouse.risk.multilevel import fitted_model
from prevalence.warehouse.risk.multilevel_rows import MULTILEVEL_COLUMNS, rows_of_model
from prevalence.warehouse.tables import Relation, Row
from prevalence.warehouse.validation.splits import Split, scored_level, splits_of

INDEPENDENT, RAKED, AREA_EFFECTS = "independent", "raked", "area_effects"
# A trial has the rows of a multilevel model, and then those of `risk_adjustments`. Its first row alone says where it is
# scored. One that is refused has no other rows, and no coefficient.
TRIAL_COLUMNS: dict[str, type] = MULTILEVEL_COLUMNS | {
    "held_out": str,
    "split": int,
    "method": str,
    "refusal": str,
    "adjustment": str,
    "subject": str,
    "areas": int,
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
            fits = _fits(study, study.conditions[name], sample.part(split.is_fitted), terms, covariates)
            for method, (first, *others) in fits:
                rows = [first | {"scored_level": level, "scored_areas": list(split.areas)}, *others]
                about = {"condition": name, "held_out": split.held_out, "split": split.number, "method": method}
                model_id = next(model_ids)
                yield from (row | about | {"model_id": model_id} for row in rows)


def trials_of(fits: pd.DataFrame, name: str, split: Split) -> Iterator[tuple[str, int, pd.DataFrame]]:
    """The method, the id and the rows of each trial of one split."""
    own = fits.groupby(["condition", "held_out", "split"]).get_group((name, split.held_out, split.number))
    for _, rows in own.groupby("model_id"):
        yield rows["method"].iloc[0], rows["model_id"].iloc[0], rows


def _fits(
    study: Study, condition: Condition, sample: Sample, terms: list[Term], covariates: pd.DataFrame
) -> Iterator[tuple[str, list[Row]]]:
    """Households count here as they do in a multilevel model: through the design, and not a working correlation."""
    methods, papers = multilevel_methods(study, condition), [INDEPENDENT, RAKED, AREA_EFFECTS]
    try:
        fit = fit_logistic(sample, terms)
    except InputError as error:
        yield from ((method, [{"refusal": str(error)}]) for method in [*papers, *methods])
        return
    rows, start = rows_of_fit(fit, sample.levels), fit.pooled.estimates
    variances = list(variance_rows(study, sample, pd.DataFrame(rows)))
    yield from ((method, rows + variances) for method in papers)
    for method, settings in methods.items():
        try:
            model = fitted_model(study, sample, terms, start, settings, covariates)
        except InputError as error:
            yield method, [{"refusal": str(error)}]
        else:
            yield method, rows_of_model(model, sample.levels) + variances
