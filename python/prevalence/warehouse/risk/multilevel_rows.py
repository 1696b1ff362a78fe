"""Multilevel models as rows: one for each coefficient, and then one for each effect."""

from collections.abc import Iterator

import pandas as pd

from prevalence.build.progress import Progress
from prevalence.build.run import Run
from prevalence.readers.model_file import read_model_files
from prevalence.readers.model_parts import MultilevelModel
from prevalence.stats.sample import Sample
from prevalence.stats.terms import Levels
from prevalence.study import Study
from prevalence.warehouse.risk.coefficients import COEFFICIENT_COLUMNS, coefficients_of, stored_rows, terms_in
from prevalence.warehouse.risk.multilevel import fitted_model, placed_sample
from prevalence.warehouse.risk.samples import naming
from prevalence.warehouse.risk.small_terms import refuse_small_groups
from prevalence.warehouse.tables import Row

MULTILEVEL_COLUMNS: dict[str, type] = {
    "model_id": int,
    **COEFFICIENT_COLUMNS,
    **dict.fromkeys(["centre", "lowest", "highest", "effect", "error", "parent_loading"], float),
    **dict.fromkeys(["area_level", "area_code", "parent_level", "parent_code"], str),
    "loadings": list[float],
}


def with_multilevel_fits(study: Study) -> list[str]:
    return [name for name, condition in study.fitted_conditions.items() if condition.multilevel]


def multilevel_rows(
    run: Run, samples: dict[str, Sample], coefficients: pd.DataFrame, covariates: pd.DataFrame
) -> Iterator[Row]:
    """Each has the terms and the id of its condition's local model."""
    study, files, progress = run.study, read_model_files(run.study, run.folder()), Progress()
    for name, condition in study.conditions.items():
        if not condition.multilevel:
            continue
        local = coefficients_of(coefficients, name)
        if file := files.get(name):
            assert file.multilevel is not None
            rows = rows_of_model(file.multilevel, file.levels)
        else:
            progress(f"fitting the multilevel model of {name}")
            settings = condition.multilevel.model_copy(update={"levels": study.random_levels(condition)})
            sample, terms = samples[name], terms_in(local)
            with naming(study, name):
                model = fitted_model(study, sample, terms, local["estimate"].to_numpy(), settings, covariates)
                refuse_small_groups(study, placed_sample(study, sample, terms, settings, covariates), terms)
            rows = rows_of_model(model, sample.levels)
        yield from (row | {"condition": name, "model_id": local["model_id"].iloc[0]} for row in rows)


def rows_of_model(model: MultilevelModel, levels: Levels) -> list[Row]:
    coefficients = [*model.coefficients, *model.covariates]
    references = {**levels, **{one.term: ["mean"] for one in model.covariates}}
    rows = stored_rows(coefficients, references, model.covariance)
    return [
        *(row | one.model_dump() for row, one in zip(rows, coefficients, strict=True)),
        *(one.model_dump() for one in model.effects),
    ]


def model_in(rows: list[Row]) -> MultilevelModel:
    coefficients = sorted((row for row in rows if row["parameter"]), key=lambda row: row["parameter"])
    effects = (row for row in rows if row["area_level"])
    return MultilevelModel.model_validate(
        {
            "coefficients": [row for row in coefficients if row["centre"] is None],
            "covariates": [row for row in coefficients if row["centre"] is not None],
            "covariance": [row["covariances"] for row in coefficients],
            "effects": sorted(effects, key=lambda row: (row["area_level"], row["area_code"] or "")),
        }
    )
