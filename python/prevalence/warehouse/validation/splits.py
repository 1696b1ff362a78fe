"""The ways in which validation parts a survey into the rows that are fitted and the rows that are held out."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from prevalence.build.run import Run
from prevalence.errors import InputError
from prevalence.stats import Integers, Mask
from prevalence.stats.direct import Direct, direct_prevalence
from prevalence.stats.sample import Sample
from prevalence.study import Study
from prevalence.warehouse.risk.samples import random_for, rows_of
from prevalence.warehouse.tables import Relation


class Split(NamedTuple):
    held_out: str
    number: int
    is_fitted: Mask
    # The areas whose held-out respondents are the yardstick.
    areas: pd.Index


def validated_conditions(run: Run) -> list[str]:
    return list(run.study.fitted_conditions) if run.validates else []


def scored_level(study: Study) -> str:
    level = study.validation.level or study.survey_region
    assert level is not None
    return level


def splits_of(study: Study, name: str, survey: Relation, sample: Sample) -> Iterator[Split]:
    """Fit on one part and hold out the other respondents; and then hold out each group of areas."""
    settings, areas, parts = study.validation, sample.areas[scored_level(study)], _parts(study, name, survey, sample)
    for part in range(min(settings.repeats, settings.parts)):
        if not 0 < (parts == part).sum() < len(parts):
            raise InputError(
                f'validation: part {part} holds nobody, or everyone, for "{name}". '
                "Check validation.split_by in study.yml, or lower validation.parts."
            )
        yield Split("respondents", part, parts == part, areas.categories)
    groups = random_for(study, name, "held-out areas").permutation(len(areas.categories)) % settings.area_groups
    for group in np.unique(groups).tolist():
        held_out = areas.categories[groups == group]
        yield Split("areas", group, ~areas.isin(held_out), held_out)


def _parts(study: Study, name: str, survey: Relation, sample: Sample) -> Integers:
    """Unless the study says otherwise, PSUs stay whole, or the two sides would share their clusters' quirks."""
    if study.validation.split_by:
        rows = rows_of(survey, name)
        return np.asarray(rows.loc[rows["exclusion"].isna(), "part"], dtype=np.int64)
    psus, psu_of_row = np.unique(sample.design.psu_of_row, return_inverse=True)
    places = random_for(study, name, "held-out respondents").permutation(len(psus))
    return np.asarray(places[psu_of_row] % study.validation.parts)


def direct_by_area(study: Study, sample: Sample) -> pd.DataFrame:
    areas, rows = sample.areas[scored_level(study)].remove_unused_categories(), []
    for number in range(len(areas.categories)):
        design = sample.design.domain(own := areas.codes == number)
        rows.append((*direct_prevalence(design, sample.outcome[own]), design.degrees_of_freedom))
    return pd.DataFrame(rows, areas.categories, [*Direct._fields, "degrees_of_freedom"], dtype=float)
