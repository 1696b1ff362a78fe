"""What a published model needs from the rest of a study."""

from collections.abc import Collection

from prevalence.errors import listing
from prevalence.stats.terms import Parameter
from prevalence.study.ages import Ages
from prevalence.study.conditions import Condition
from prevalence.study.factors import AGE, SEX
from prevalence.study.method_references import Problems, undeclared
from prevalence.study.published import EVERY_SEX, REFERENCE, Published, Rates
from prevalence.study.study import Study

# A table that stops short of the very oldest still speaks for a band that has no end.
_OLDEST_NEEDED = 89


def published_problems(study: Study, place: str, condition: Condition, published: Published) -> Problems:
    yield from undeclared(f"{place}.reference_shares", published.reference_shares, published.main_effects)
    for factor, ratios in published.main_effects.items():
        levels = study.levels_of(condition, factor)
        shares = published.reference_shares.get(factor)
        if shares is None and factor in (SEX, AGE) and published.needs_reference_population:
            yield f"{place}.reference_shares: add {factor}, as it was in the source's sample."
        for key, values in [("odds_ratios", ratios), ("reference_shares", shares)]:
            if values is None:
                continue
            yield from undeclared(f"{place}.{key}.{factor}", values, study.factors[factor].levels)
            if absent := [level for level in levels if level not in values]:
                yield f"{place}.{key}.{factor}: add a value for {listing(absent)}."
    yield from _interactions(study, f"{place}.odds_ratios", published)
    if published.rates:
        yield from _rates(study, f"{place}.rates", condition, published.rates)


def lack_of_rates(study: Study, condition: Condition, sex: str, bands: Collection[Ages]) -> str | None:
    """What to say if some of the condition's people of this sex have no rate."""
    estimated = study.as_estimated(condition)
    first, last = study.ages_of(estimated)
    oldest_band = max(study.age_bands[band].first for band in study.levels_of(estimated, AGE))
    years = range(first, max(min(last, _OLDEST_NEEDED), oldest_band, first) + 1)
    if not (absent := [year for year in years if not any(band.overlaps(Ages(year, year)) for band in bands)]):
        return None
    cure = "narrow the condition with min_age, max_age or sexes" if estimated is condition else "remove its benchmark"
    return f'no rate covers "{sex}" at age {absent[0]}. Add one, which may be 0, or {cure}.'


def _interactions(study: Study, place: str, published: Published) -> Problems:
    for term, ratios in published.odds_ratios.items():
        for cell, ratio in ratios.items() if ":" in term else []:
            parameter = Parameter.named(term, cell)
            for factor, level in zip(parameter.factors, parameter.levels, strict=True):
                known = published.odds_ratios.get(factor, study.factors[factor].levels)
                yield from undeclared(f"{place}.{term}: {factor} level", [level], known)
                if level == published.reference_of(factor) and ratio != REFERENCE:
                    yield f'{place}.{term}: "{cell}" holds the reference of {factor}, so its ratio is 1. Remove it.'


def _rates(study: Study, place: str, condition: Condition, rates: Rates) -> Problems:
    if rates.table:
        yield from undeclared(f"{place}.table", [rates.table], study.inputs.rates)
        return
    yield from undeclared(f"{place}.values", rates.values, [*study.factors[SEX].levels, EVERY_SEX])
    for sex in study.levels_of(study.as_estimated(condition), SEX):
        if problem := lack_of_rates(study, condition, sex, rates.bands_of(sex)):
            yield f"{place}.values: {problem}"
