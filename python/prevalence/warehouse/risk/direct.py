"""Direct survey estimates, overall and by group."""

from collections.abc import Iterator

import numpy as np

from prevalence.readers.survey import LEVEL_PREFIX
from prevalence.stats.direct import direct_prevalence
from prevalence.study import AGE, SEX, Study
from prevalence.warehouse.risk.samples import design_of, naming, rows_of
from prevalence.warehouse.tables import Relation, Row


def direct_rows(study: Study, survey: Relation) -> Iterator[Row]:
    """Everyone with the outcome counts, whether or not their risk factors are known."""
    for name in study.surveyed_conditions:
        rows = rows_of(survey, name)
        counted = (rows["exclusion"].isna() | (rows["exclusion"] == "factor_missing")).to_numpy()
        with naming(study, name):
            design = design_of(study, rows, counted)
        people = rows[counted].assign(all="all").reset_index()
        outcome = people["outcome"].to_numpy(float)
        regions = [[study.survey_region]] if study.survey_region else []
        for grouping in [["all"], ["wave"], [SEX], [AGE], [SEX, AGE], *regions]:
            for labels, group in people.groupby(
                [key if key in ("all", "wave") else LEVEL_PREFIX + key for key in grouping]
            ):
                members = np.isin(people.index, group.index)
                estimate = direct_prevalence(design.domain(members), outcome[members])
                names = {"condition": name, "breakdown": ":".join(grouping), "level": ":".join(map(str, labels))}
                yield names | estimate._asdict()
