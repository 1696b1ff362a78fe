"""Raking and area effects in validation's trials, by the functions that a build uses."""

from collections.abc import Iterator

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from prevalence.errors import InputError
from prevalence.stats.sample import Sample
from prevalence.study import Study
from prevalence.warehouse.estimates.raking import raked_table
from prevalence.warehouse.estimates.regions import effects_of, move_regions, surveyed_regions
from prevalence.warehouse.estimates.strata import Strata
from prevalence.warehouse.tables import Arrow, Relation, typed
from prevalence.warehouse.validation.splits import direct_by_area, scored_level, splits_of
from prevalence.warehouse.validation.trials import AREA_EFFECTS, RAKED, trials_of

# A row is of a base area's stratum, of a region, or of a trial that is refused.
_COLUMNS: dict[str, type] = {
    "model_id": int,
    "area_code": str,
    "stratum_id": int,
    "risk": float,
    "gradients": list[float],
    "area_level": str,
    "variance": float,
    "standard_error": float,
    "refusal": str,
}


def move_table(
    study: Study,
    survey: Relation,
    samples: dict[str, Sample],
    fits: pd.DataFrame,
    risks: Relation,
    strata: Relation,
    marginals: Relation,
    parents: Relation,
) -> Arrow:
    tables = [typed([], **_COLUMNS)]
    for name, sample in samples.items():
        for split in splits_of(study, name, survey, sample):
            fitted = sample.part(split.is_fitted)
            for method, model_id, rows in trials_of(fits, name, split):
                model = rows.dropna(subset="parameter").sort_values("parameter")
                if method == RAKED and len(model):
                    tables.append(_raked(study, name, fitted, model, strata, marginals))
                elif method == AREA_EFFECTS and len(model):
                    own = Strata(risks.filter(f"model_id = {model_id}").order("area_code, stratum_id").df(), parents)
                    frames = _with_area_effects(study, name, fitted, model, own)
                    tables += [typed(frame.assign(model_id=model_id), **_COLUMNS) for frame in frames]
    return pa.concat_tables(tables, promote_options="default")


def _raked(
    study: Study, name: str, fitted: Sample, model: pd.DataFrame, strata: Relation, marginals: Relation
) -> Arrow:
    """Base areas that cannot be raked have no rows, and so keep the papers' risks."""
    raked = raked_table(study, {name: fitted}, model, strata, marginals).filter(pc.field("risk").is_valid())
    codes = strata.select("target_id, area_code").distinct().df().set_index("target_id")["area_code"]
    keys = pd.DataFrame({"area_code": codes[raked["target_id"].to_numpy()], "model_id": model["model_id"].iloc[0]})
    table = typed(keys, model_id=int, area_code=str)
    for column in ("stratum_id", "risk", "gradients"):
        table = table.append_column(column, raked[column])
    return table


def _with_area_effects(
    study: Study, name: str, fitted: Sample, model: pd.DataFrame, strata: Strata
) -> Iterator[pd.DataFrame]:
    level = scored_level(study)
    try:
        direct, surveyed = direct_by_area(study, fitted), surveyed_regions(fitted, model, level)
        regions = effects_of(study, name, level, strata, direct, surveyed)
        move_regions(name, strata, regions)
    except InputError as error:
        yield pd.DataFrame({"refusal": [str(error)]})
    else:
        yield regions
        yield strata.rows.assign(risk=strata.risks)
