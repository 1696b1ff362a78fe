"""A fitted condition's sample, put together from the warehouse's tables."""

import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice

import numpy as np
import pandas as pd
from scipy.linalg import block_diag

from prevalence.build.progress import Progress
from prevalence.errors import InputError
from prevalence.readers.survey import LEVEL_PREFIX
from prevalence.readers.survey_design import cannot_be_fitted, stratified_design
from prevalence.stats import Integers, Mask
from prevalence.stats.design import Design
from prevalence.stats.imputation import MISSING, impute
from prevalence.stats.replication import Replicates
from prevalence.stats.sample import Households, Sample
from prevalence.study import AGE, SEX, Study
from prevalence.study.survey import ReplicateWeights
from prevalence.warehouse.tables import Relation, Row


def random_for(study: Study, condition: str, purpose: str) -> np.random.Generator:
    """A stream of its own, so that no other condition or step can change these draws."""
    return np.random.default_rng([study.seed, zlib.crc32(f"{condition} {purpose}".encode())])


@contextmanager
def naming(study: Study, condition: str) -> Iterator[None]:
    """Add the files and the condition to an error from the statistics, which know of neither."""
    try:
        yield
    except InputError as error:
        raise cannot_be_fitted(study, condition, error) from None


def rows_of(survey: Relation, condition: str) -> pd.DataFrame:
    own = survey.filter(f"condition = '{condition}' and stratum is not null and psu is not null")
    rows: pd.DataFrame = own.order("wave, respondent").to_arrow_table().to_pandas()
    return rows


def design_of(study: Study, rows: pd.DataFrame, analysed: Mask) -> Design:
    assert study.survey is not None
    design, settings = stratified_design(study, rows, analysed), study.survey.design.replicates
    return replace(design, replicates=_replicates(settings, rows[analysed])) if settings else design


def _replicates(settings: ReplicateWeights, rows: pd.DataFrame) -> Replicates:
    """Waves are independent, so each replicate varies one of them and leaves the rest as they are."""
    if rows["multipliers"].isna().any():
        raise InputError("some respondents have its weight but not survey.design.weight, which the replicates vary.")
    waves = [np.stack(list(own)) for _, own in rows.groupby("wave", sort=False)["multipliers"]]
    multipliers = 1 + block_diag(*(own - 1 for own in waves))
    scales = np.concatenate([settings.scales(own.shape[1]) for own in waves])
    wave_of_row = np.repeat(np.arange(len(waves)), [len(own) for own in waves])
    wave_of_replicate = np.repeat(np.arange(len(waves)), [own.shape[1] for own in waves])
    is_centred = settings.centre == "mean"
    return Replicates(multipliers, scales, is_centred, wave_of_row, wave_of_replicate, settings.degrees_of_freedom)


def imputation_rows(study: Study, survey: Relation) -> Iterator[Row]:
    """For each factor, the level numbers that fill its gaps: copy after copy, in row order."""
    progress = Progress()
    for name in study.fitted_conditions:
        sample = _observed(study, name, survey)
        codes = {factor: values for factor, [values] in sample.codes.items()}
        gaps = {factor: values == MISSING for factor, values in codes.items() if (values == MISSING).any()}
        if not gaps:
            continue
        sizes = {factor: len(sample.levels[factor]) for factor in codes}
        random = random_for(study, name, "imputation")
        copies = impute(codes, sizes, sample.outcome, sample.design.weights, study.imputation.sweeps, random)
        fills: dict[str, list[int]] = {factor: [] for factor in gaps}
        for copy, filled in enumerate(islice(copies, study.imputation.copies), start=1):
            progress(f"imputing {name}: copy {copy} of {study.imputation.copies}")
            for factor, missing in gaps.items():
                fills[factor] += filled[factor][missing].tolist()
        yield from ({"condition": name, "factor": factor, "levels": levels} for factor, levels in fills.items())


def samples_of(
    study: Study, survey: Relation, imputations: Relation, names: Iterable[str] | None = None
) -> dict[str, Sample]:
    """For every fitted condition, unless some are named."""
    imputed, samples = imputations.df(), {}
    for name in study.fitted_conditions if names is None else names:
        sample, gaps = _observed(study, name, survey), imputed[imputed["condition"] == name]
        codes = dict(sample.codes)
        for factor, fills in zip(gaps["factor"], gaps["levels"], strict=True):
            codes[factor] = np.repeat(codes[factor], study.imputation.copies, axis=0)
            codes[factor][codes[factor] == MISSING] = fills
        samples[name] = _with_collapsed(study, name, replace(sample, codes=codes))
    return samples


def correlated(samples: dict[str, Sample], correlations: Relation) -> dict[str, Sample]:
    known = dict(correlations.fetchall())
    return {name: sample.with_correlation(known.get(name, 0)) for name, sample in samples.items()}


def _with_collapsed(study: Study, name: str, sample: Sample) -> Sample:
    levels, codes = dict(sample.levels), dict(sample.codes)
    for coarse, factor in study.factors.items():
        if (fine := factor.collapses) and fine in sample.levels:
            levels[coarse] = study.levels_of(study.conditions[name], coarse)
            codes[coarse] = np.take([levels[coarse].index(factor.merged_levels[x]) for x in levels[fine]], codes[fine])
    return replace(sample, levels=levels, codes=codes)


def _observed(study: Study, name: str, survey: Relation) -> Sample:
    """One copy, with its gaps still in it."""
    condition, rows = study.conditions[name], rows_of(survey, name)
    analysed = rows["exclusion"].isna().to_numpy()
    levels = {factor: study.levels_of(condition, factor) for factor in study.survey_factors(condition)}
    codes = {factor: _numbered(rows[LEVEL_PREFIX + factor], names)[None, analysed] for factor, names in levels.items()}
    with naming(study, name):
        # Ages and sexes must occur even if they are not terms, since the model will be applied to them.
        for factor in levels:
            unseen = [level for number, level in enumerate(levels[factor]) if number not in codes[factor]]
            if unseen and (factor in (SEX, AGE, *condition.factors) or unseen == levels[factor]):
                raise InputError(
                    f'no respondent has {factor} "{unseen[0]}", so its risk is unknown. Merge it with a similar '
                    "level in study.yml, or set the condition's ages and sexes to those of the survey."
                )
        design, outcome = design_of(study, rows, analysed), rows["outcome"][analysed].to_numpy(float)
    areas = {level: pd.Categorical(rows[LEVEL_PREFIX + level][analysed]) for level in study.surveyed_levels}
    return Sample(design, outcome, levels, codes, _households(design, rows["household"][analysed]), areas)


def _numbered(answers: pd.Series, levels: list[str]) -> Integers:
    # Only the distinct answers are looked up. A gap is -1 in `numbers`, and so takes the last entry.
    numbers, distinct = pd.factorize(answers)
    return np.append(pd.Index(levels).get_indexer(distinct), MISSING).astype(np.int64)[numbers]


def _households(design: Design, names: pd.Series) -> Households | None:
    """Households are nested in PSUs: the same label in two PSUs is two households."""
    if names.isna().any():
        return None
    return Households(np.unique(design.psu_of_row * len(names) + pd.factorize(names)[0], return_inverse=True)[1])
