"""What a survey says beyond its model's coefficients: corrections, and the variation that is left."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from prevalence.build.run import Run
from prevalence.readers.model_file import read_model_files
from prevalence.readers.survey import LEVEL_PREFIX, RATIO_PREFIX
from prevalence.stats.area_effects import cluster_variance, predictive_variance
from prevalence.stats.discrimination import predict
from prevalence.stats.sample import Sample
from prevalence.stats.shifts import false_negative_shift
from prevalence.study import AGE, SEX, Study
from prevalence.warehouse.risk.coefficients import model_of, terms_in
from prevalence.warehouse.risk.multilevel import variances_between_areas
from prevalence.warehouse.risk.samples import design_of, naming, rows_of
from prevalence.warehouse.tables import Relation, Row


def adjustment_rows(run: Run, survey: Relation, samples: dict[str, Sample], fits: pd.DataFrame) -> Iterator[Row]:
    study = run.study
    for name, model in read_model_files(study, run.folder()).items():
        yield from ({"condition": name} | one.model_dump() for one in model.adjustments)
    for name, sample in samples.items():
        rows = rows_of(survey, name)
        with naming(study, name):
            found = [*_self_reports(study, rows), *_false_negatives(study, name, rows)]
        local = model_of(fits, name, "local")
        yield from ({"condition": name} | row for row in [*found, *variance_rows(study, sample, local)])


def _self_reports(study: Study, rows: pd.DataFrame) -> Iterator[Row]:
    for column in (name for name in rows.columns if name.startswith(RATIO_PREFIX)):
        for (wave, sex, band), ratios in rows.groupby(["wave", LEVEL_PREFIX + SEX, LEVEL_PREFIX + AGE])[column]:
            if ratios.count() >= study.thresholds.fewest_respondents:
                subject = ":".join(map(str, [column.removeprefix(RATIO_PREFIX), wave, sex, band]))
                row = {"adjustment": "self_report_ratio", "subject": subject}
                yield row | {"estimate": ratios.max(), "respondents": ratios.count()}


def _false_negatives(study: Study, name: str, rows: pd.DataFrame) -> Iterator[Row]:
    if (check := study.conditions[name].false_negatives) is None:
        return
    bands = [band for band, ages in study.age_bands.items() if ages.first >= check.min_age]
    is_checked = rows["exclusion"].isna() | (rows["exclusion"] == "factor_missing")
    is_checked &= rows[LEVEL_PREFIX + AGE].isin(bands) & (rows["evidence_weight"] > 0) & rows["has_evidence"].notna()
    design = design_of(study, rows.assign(weight=rows["evidence_weight"]), is_checked.to_numpy())
    reported, has_evidence = (rows.loc[is_checked, column].to_numpy(bool) for column in ("outcome", "has_evidence"))
    shift, error = false_negative_shift(design, reported, has_evidence)
    row = {"adjustment": "false_negatives", "subject": f"{check.min_age}+", "min_age": check.min_age}
    yield row | {"estimate": shift, "standard_error": error, "respondents": len(reported)}


def variance_rows(study: Study, sample: Sample, model: pd.DataFrame) -> Iterator[Row]:
    """What the model leaves unexplained between the survey's clusters, and between the areas that it names."""
    terms, estimates, about = terms_in(model), model["estimate"].to_numpy(), {"respondents": len(sample.outcome)}
    risks = predict(sample, terms, estimates)
    if (found := cluster_variance(sample, np.mean(risks.values[risks.ranks], axis=0))) and found[1] > 0:
        row = {"adjustment": "cluster_variance", "subject": "all"}
        yield about | row | {"estimate": predictive_variance(*found), "standard_error": found[1]}
    for level, variance in variances_between_areas(study, sample, terms, estimates).items():
        row = {"adjustment": "area_variance", "subject": level}
        yield about | row | {"estimate": variance, "areas": len(sample.areas[level].dropna().unique())}
