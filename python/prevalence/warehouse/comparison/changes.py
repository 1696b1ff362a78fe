"""Why each base area's prevalence has moved since the last release."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from prevalence.build.run import Run
from prevalence.release.releases import Releases
from prevalence.stats.drivers import AGE_SEX
from prevalence.study import Study
from prevalence.warehouse.estimates.area_margins import area_margins
from prevalence.warehouse.estimates.drivers import Applied, Mixes
from prevalence.warehouse.tables import Relation, Session


def in_both_releases(study: Study, today: Relation, previous: Relation) -> pd.DataFrame:
    """The base areas of the conditions that have moved at all. Earlier figures could give back a withheld one."""
    earlier = previous.filter(f"area_level = '{study.areas.level}' and {study.thresholds.withhold_below} = 0").select(
        "condition, area_code, prevalence as previous_prevalence, coalesce(population, 1) as previous_people"
    )
    now = today.filter("cases is not null").select(
        f"condition, area_code, target_id, if({study.has_head_counts}, population, 1) as people, "
        "cases / population as prevalence, unshifted_cases / population as unshifted"
    )
    is_same = "abs(prevalence / previous_prevalence - 1) + abs(people / previous_people - 1) < 1e-9"
    rows = now.join(earlier, "condition, area_code", "outer").select(
        f"*, bool_or(({is_same}) is not true) over (partition by condition) as has_moved"
    )
    pairs: pd.DataFrame = rows.filter("has_moved and prevalence is not null and previous_prevalence is not null").df()
    return pairs


def change_frames(run: Run, session: Session, pairs: pd.DataFrame, models: Iterable[Applied]) -> Iterator[pd.DataFrame]:
    """Today's model goes from each area's earlier people to today's. What that leaves of the change is the model's."""
    if pairs.empty:
        return
    strata, marginals = _earlier_tables(run, session, pairs)
    for model in models:
        parts = model.split(_earlier_mixes(run.study, model, strata, marginals))
        rows = pairs.merge(parts[~parts["driver"].isin(model.offsets.columns)])
        # A shift of the log odds scales every part.
        scale = rows["prevalence"] * (1 - rows["prevalence"]) / (rows["unshifted"] * (1 - rows["unshifted"]))
        rows["change"] = rows["shapley_value"] * scale
        left = rows["prevalence"] - rows["previous_prevalence"] - rows.groupby("target_id")["change"].transform("sum")
        yield from (rows, rows.assign(driver="model_change", change=left).drop_duplicates("target_id"))


def _earlier_tables(run: Run, session: Session, pairs: pd.DataFrame) -> tuple[Relation, Relation]:
    """The last release's people and shares, shaped as today's `stratum_estimates` and `marginals` are."""
    folder, key = Releases(run.out_dir).current, ["sex", "age_band"]
    ids = pd.DataFrame([(number, *own) for number, own in run.study.strata.items()], columns=["stratum_id", *key])
    people = pd.read_parquet(
        folder / "prevalence_by_age_sex.parquet",
        columns=["condition", "area_code", *key, "population_share"],
        filters=[("area_level", "=", run.study.areas.level)],
    )
    strata = pairs[["condition", "area_code", "target_id"]].merge(ids, how="cross").merge(people, how="left")
    shares = pd.read_parquet(folder / "area_shares.parquet").merge(ids, how="left")
    shares["stratum_id"] = shares["stratum_id"].mask(shares["sex"].isna(), 0)
    return session.from_df(strata.assign(people=strata["population_share"].fillna(0))), session.from_df(shares)


def _earlier_mixes(study: Study, model: Applied, strata: Relation, marginals: Relation) -> Mixes:
    """Where they were not cut as they are today, they are taken to be today's, and so their part is the model's."""
    mixes = model.own_mixes()
    wanted = strata.filter(f"stratum_id in {study.strata_of(study.conditions[model.condition])}")
    earlier = area_margins(study, model.condition, list(model.areas.shares), wanted, marginals)
    for driver, shares in [(AGE_SEX, earlier.people[..., None]), *earlier.shares.items()]:
        is_known = np.isclose(shares.sum(axis=1 if driver == AGE_SEX else 2, keepdims=True), 1)
        mixes[driver] = np.where(is_known, shares, mixes[driver])
    return mixes
