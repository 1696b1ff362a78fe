"""Each condition's ratio of registered to expected cases by age, up to a common factor."""

from collections.abc import Iterator

import numpy as np

from prevalence.errors import count
from prevalence.stats.recording import FEWEST_AREAS, Recording, recording_by_age
from prevalence.study import Study
from prevalence.study.ages import OLDEST, Ages
from prevalence.warehouse.tables import Relation, Row

# People in a band with no end are taken to be this many years into it.
_YEARS_INTO_OPEN_BAND = 5
# The curve is flat from here. Lists differ too little in their oldest people to say where it would go.
_OLDEST_TOLD_APART = 80


def ratio_rows(study: Study, expected: Relation) -> Iterator[Row]:
    for name in (name for name, condition in study.conditions.items() if condition.qof_group):
        rows = expected.filter(f"condition = '{name}'").df()
        cases = rows.pivot(index=["area_code", "register"], columns="age_band", values="expected_cases").fillna(0)
        recording, is_asked = Recording(np.ones(cases.shape[1]), 0), study.case_finding.allow_for_age
        if is_asked:
            ages = np.array([min(_middle(study.age_bands[band]), _OLDEST_TOLD_APART) for band in cases.columns])
            recording = recording_by_age(cases.index.get_level_values(1).to_numpy(), cases.to_numpy(), ages)
        about = {
            "condition": name,
            "is_age_adjusted": recording.degree > 0,
            "lacks_areas": is_asked and len(cases) < FEWEST_AREAS and cases.shape[1] > 1,
            "note": _note(recording, is_asked, len(cases)),
        }
        yield from (about | {"age_band": x, "ratio": own} for x, own in zip(cases, recording.ratios, strict=True))


def _middle(band: Ages) -> float:
    return band.first + _YEARS_INTO_OPEN_BAND if band.last == OLDEST else (band.first + band.last + 1) / 2


def _note(recording: Recording, is_asked: bool, areas: int) -> str:
    if recording.degree:
        shape = "a straight line" if recording.degree == 1 else "a curve"
        return f"The log of the ratio of registered to expected cases is {shape} in age, fitted on {areas:,} areas."
    if not is_asked:
        reason = "case_finding.allow_for_age is false"
    elif areas < FEWEST_AREAS:
        reason = f"allowing for age takes {FEWEST_AREAS} areas and it has {count(areas, 'area')}"
    else:
        reason = f"{areas:,} areas show no clear effect of age"
    return f"One ratio of registered to expected cases serves all ages, since {reason}."
