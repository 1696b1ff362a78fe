"""Bootstrap replicates of each local model, and the file that carries the model elsewhere."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from prevalence.build.progress import Progress
from prevalence.build.run import Run
from prevalence.errors import InputError
from prevalence.readers.model_file import FORMAT_VERSION, FORMAT_VERSION_WITH_AREAS, ModelFile, read_model_files
from prevalence.readers.model_parts import Adjustment, Coefficient
from prevalence.stats.bootstrap import bootstrap
from prevalence.stats.sample import Sample
from prevalence.study import AGE, SEX, Study
from prevalence.warehouse.risk.coefficients import model_of, terms_in
from prevalence.warehouse.risk.multilevel_rows import model_in
from prevalence.warehouse.risk.samples import naming, random_for
from prevalence.warehouse.tables import Row

# Rounded before any use, so that a model file is short and still gives exactly the same results.
_DECIMALS = 8


def replicate_rows(run: Run, samples: dict[str, Sample], fits: pd.DataFrame) -> Iterator[Row]:
    """A row for each replicate. One that was dropped has no estimates."""
    study, files, progress = run.study, read_model_files(run.study, run.folder()), Progress()
    for name in (name for name, condition in study.conditions.items() if study.is_bootstrapped(condition)):
        replicates: list[list[float] | None] = []
        if model := files.get(name):
            replicates = [*model.replicates, *[None] * model.dropped_replicates]
        elif name in samples:
            with naming(study, name):
                replicates = _refit(study, name, samples[name], model_of(fits, name, "local"), progress)
        yield from ({"condition": name, "replicate": i, "estimates": row} for i, row in enumerate(replicates, start=1))


def _refit(
    study: Study, name: str, sample: Sample, local: pd.DataFrame, progress: Progress
) -> list[list[float] | None]:
    settings, estimates, random = study.bootstrap, local["estimate"].to_numpy(), random_for(study, name, "bootstrap")
    replicates: list[list[float] | None] = []
    for batch, converged in bootstrap(
        sample, terms_in(local), estimates, settings.replicates, settings.resample, random
    ):
        replicates += [
            row if kept else None for row, kept in zip(batch.round(_DECIMALS).tolist(), converged, strict=True)
        ]
        progress(f"bootstrapping {name}: {len(replicates):,} of {settings.replicates:,} refits")
    if (dropped := replicates.count(None)) > settings.max_dropped * settings.replicates:
        shakiest = local.iloc[1:].sort_values("standard_error").iloc[-1] if len(local) > 1 else local.iloc[0]
        raise InputError(
            f"{dropped:,} of {settings.replicates:,} bootstrap replicates lost a level or did not converge. "
            f'Merge thin levels (the least certain is {shakiest["term"]} "{shakiest["level"]}", or its reference), '
            "raise bootstrap.max_dropped, or set bootstrap.replicates to 0."
        )
    return replicates


def model_file_rows(
    run: Run, fits: pd.DataFrame, replicates: pd.DataFrame, adjustments: pd.DataFrame, multilevel: Sequence[Row]
) -> Iterator[Row]:
    study, carried = run.study, adjustments[adjustments["adjustment"] != "self_report_ratio"].fillna({"min_age": 0})
    records = carried.astype(object).where(carried.notna(), None).to_dict("records")
    for name, condition in study.fitted_conditions.items():
        local = model_of(fits, name, "local")
        terms, ages = terms_in(local), study.ages_of(condition)
        own = replicates[replicates["condition"] == name].sort_values("replicate")["estimates"]
        carries = [Adjustment.model_validate(row) for row in records if row["condition"] == name]
        has_areas = condition.multilevel or any(one.adjustment == "area_variance" for one in carries)
        model = ModelFile(
            format_version=FORMAT_VERSION_WITH_AREAS if has_areas else FORMAT_VERSION,
            study=study.name,
            condition=name,
            is_synthetic=study.synthetic,
            respondents=local["respondents"].iloc[0],
            min_age=ages.first,
            max_age=ages.last,
            levels={factor: study.levels_of(condition, factor) for term in [(SEX, AGE), *terms] for factor in term},
            terms=[":".join(term) for term in terms],
            coefficients=[Coefficient.model_validate(row) for row in local.to_dict("records")],
            covariance=np.stack(list(local["covariances"])).tolist(),
            adjustments=carries,
            dropped_replicates=int(own.isna().sum()),
            replicates=[row.tolist() for row in own.dropna()],
            multilevel=condition.multilevel and model_in([row for row in multilevel if row["condition"] == name]),
        )
        yield {"condition": name, "content": model.to_text()}
