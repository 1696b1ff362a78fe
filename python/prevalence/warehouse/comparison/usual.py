"""Each register's usual size in each area, and how well that agrees with the registers that it did not see."""

import numpy as np
import pandas as pd

from prevalence.stats.kendall import tau_a
from prevalence.stats.usual import FEWEST_AREAS, held_out
from prevalence.study import Study
from prevalence.warehouse.tables import Relation


def usual_rows(study: Study, bases: Relation, traits: Relation) -> pd.DataFrame:
    areas = traits.select("area_code, fold, traits").df().set_index("area_code").sort_index()
    frames = [pd.DataFrame()]
    for name in study.registered_conditions:
        rows = bases.filter(f"condition = '{name}'").select("area_code, register, list_size, age, base").df()
        table = rows.pivot(index=["area_code", "register", "list_size"], columns="age", values="base").fillna(0)
        own = areas.loc[table.index.get_level_values("area_code")]
        if len(table) >= FEWEST_AREAS and own["fold"].nunique() > 1:
            frames += [frame.assign(condition=name) for frame in _fitted(table, own)]
    return pd.concat(frames)


def _fitted(table: pd.DataFrame, areas: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each area, and one for each age."""
    rows, bases, ages = table.index.to_frame(index=False), table.to_numpy(), table.columns.to_numpy(float)
    registers, lists = rows["register"].to_numpy(), rows["list_size"].to_numpy()
    fit = held_out(registers, bases, ages, np.stack(areas["traits"].tolist()), areas["fold"].to_numpy())
    by_age = fit.by_age.sum(axis=1)
    usual = np.minimum(by_age * fit.multipliers, lists)
    # Rounded, so that areas which are alike stay tied whatever the order of the sums.
    tau = tau_a(registers / lists, np.round(usual / lists, 12)).estimate
    ratios = fit.multipliers @ fit.by_age / np.maximum(bases.sum(axis=0), np.finfo(float).tiny)
    return (
        rows.assign(usual=usual, usual_by_age=by_age, width=fit.widths, held_out_tau=tau),
        pd.DataFrame({"age": ages, "ratio": ratios}),
    )
