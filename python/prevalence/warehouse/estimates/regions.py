"""Area effects: how far each of the survey's regions is moved towards its own result."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from prevalence.errors import InputError
from prevalence.stats.area_effects import fay_herriot
from prevalence.stats.discrimination import predict
from prevalence.stats.sample import Sample
from prevalence.stats.shifts import UnreachableTotalError, shifts_to_totals
from prevalence.study import Study
from prevalence.warehouse.estimates.strata import Strata, stratum_rows_of
from prevalence.warehouse.risk.coefficients import coefficients_of, terms_in
from prevalence.warehouse.risk.cover import covered_areas
from prevalence.warehouse.tables import Relation, Row

_FEWEST_REGIONS = 3


def with_area_effects(study: Study) -> list[str]:
    return list(study.fitted_conditions) if study.estimation.area_effects else []


def surveyed_regions(sample: Sample, model: pd.DataFrame, level: str) -> pd.DataFrame:
    """By region: its respondents' weight, and their mean predicted risk."""
    risks, weights = predict(sample, terms_in(model), model["estimate"].to_numpy()), sample.design.weights
    amounts = pd.DataFrame({"weight": weights, "cases": weights * risks.values[risks.ranks].mean(axis=0)})
    totals = amounts.groupby(np.asarray(sample.areas[level])).sum()
    return totals.assign(risk=totals["cases"] / totals["weight"])


def region_rows(
    study: Study,
    samples: dict[str, Sample],
    coefficients: pd.DataFrame,
    risks: Relation,
    parents: Relation,
    direct: pd.DataFrame,
    adjustments: pd.DataFrame,
) -> Iterator[Row]:
    """A row for each region that has areas.

    A withheld area takes no part, or its region's figures would give its cases back. Whether it is withheld depends
    on the effects, in any condition, so they are worked out again until no more areas fall below the limit.
    """
    level, limit, withheld = study.survey_region, study.thresholds.withhold_below, set[str]()
    if not samples:
        return
    assert level is not None
    models = {name: coefficients_of(coefficients, name) for name in samples}
    surveyed = {name: surveyed_regions(sample, models[name], level) for name, sample in samples.items()}
    rows = {name: stratum_rows_of(name, risks) for name in (study.conditions if limit else samples)}
    while True:
        found, small = list[Row](), set[str]()
        for name, own in rows.items():
            is_withheld = own["area_code"].isin(withheld)
            if is_withheld.all():
                continue
            strata = Strata(own[~is_withheld], parents)
            if name in samples:
                results = direct[(direct["condition"] == name) & (direct["breakdown"] == level)].set_index("level")
                regions = effects_of(study, name, level, strata, results, surveyed[name])
                move_regions(name, strata, regions)
                about: Row = {"condition": name, "model_id": models[name]["model_id"].iloc[0]}
                about["withheld_targets"] = own.loc[is_withheld, "target_id"].unique().tolist()
                found += [about | {str(key): x for key, x in row.items()} for row in regions.to_dict("records")]
            strata.allow_for_false_negatives(study, name, adjustments)
            small |= set(strata.rows.loc[strata.has_fewer_cases_than(limit), "area_code"])
        withheld |= small
        if not small or all(own["area_code"].isin(withheld).all() for own in rows.values()):
            yield from found
            return


def move_regions(name: str, strata: Strata, regions: pd.DataFrame) -> None:
    """A covered region's areas add up to its estimate. Any other's just take its effect."""
    level = regions["area_level"].iloc[0]
    codes, members = strata.members(level)
    regions = regions.set_index("area_code").loc[codes]
    is_covered = regions["is_covered"].to_numpy(bool)
    shifts, covered = members.T @ np.where(is_covered, 0, regions["effect"]), members[np.flatnonzero(is_covered)]
    if is_covered.any():
        totals = regions["prevalence"].to_numpy()[is_covered] * (covered @ strata.people)
        try:
            shifts = shifts + shifts_to_totals(strata.log_odds + shifts, strata.people, covered, totals)
        except UnreachableTotalError as error:
            raise InputError(
                f'estimation.area_effects in study.yml: "{name}" cannot reach its estimate in the {level} '
                f'"{codes[is_covered][error.group]}", whose areas also count towards others. '
                "Raise estimation.least_region_cover, or switch area effects off."
            ) from None
    strata.shift("region", shifts)


def effects_of(
    study: Study, name: str, level: str, strata: Strata, direct: pd.DataFrame, surveyed: pd.DataFrame
) -> pd.DataFrame:
    """A region with no usable direct estimate keeps its synthetic one, and has the whole variance as its error.

    Part of a region says little of what the whole should be, so there the respondents' own predicted risk stands in.
    If only one or two are covered, the areas are some corner of the country, and even those may be mostly outside it.
    """
    codes, members = strata.members(level)
    people = pd.Series(members @ strata.people, index=codes)
    covered = covered_areas(people, surveyed["weight"], study.estimation.least_region_cover)
    if len(covered) < _FEWEST_REGIONS:
        covered = covered[:0]
    partial = surveyed["risk"][codes.intersection(surveyed.index)] if len(covered) else surveyed["risk"]
    synthetic = partial.drop(covered).combine_first(members @ (strata.people * strata.risks) / people)
    effects = _shrunk_to_direct(study, name, level, synthetic, direct, codes)
    return effects.assign(is_covered=codes.isin(covered), area_code=codes, area_level=level)


def _shrunk_to_direct(
    study: Study, name: str, level: str, synthetic: pd.Series, direct: pd.DataFrame, codes: pd.Index
) -> pd.DataFrame:
    """Fay and Herriot's estimates for `codes`. All the regions of `synthetic` tell of the variance."""
    own = direct.reindex(synthetic.index)
    is_usable = (own["standard_error"] > 0) & (own["respondents"] >= study.thresholds.fewest_respondents)
    if (usable := is_usable.sum() if is_usable[codes].any() else 0) < _FEWEST_REGIONS:
        raise InputError(
            f'Only {usable} areas of the level "{level}" have a direct estimate of "{name}", too few for '
            f"estimation.area_effects. Check that the survey's codes for {level} in study.yml are the areas' codes."
        )
    rates, errors = (own[column].where(is_usable) for column in ("prevalence", "standard_error"))
    differences, variances = logit(rates) - logit(synthetic), (errors / (rates * (1 - rates))) ** 2
    fit = fay_herriot(differences[is_usable].to_numpy(), variances[is_usable].to_numpy())
    weights, squared_errors = np.zeros(len(own)), np.full(len(own), fit.variance)
    weights[is_usable], squared_errors[is_usable] = fit.weights, fit.squared_errors
    effects = weights * differences.fillna(0)
    columns = {
        "synthetic_prevalence": synthetic,
        "direct_prevalence": rates,
        "direct_standard_error": errors,
        "direct_weight": weights,
        "effect": effects,
        "standard_error": np.sqrt(squared_errors),
        "prevalence": expit(logit(synthetic) + effects),
        "variance": fit.variance,
    }
    return pd.DataFrame(columns).loc[codes]
