"""Bootstrap standard errors and percentile limits for every area."""

from collections.abc import Collection, Hashable, Iterator

import numpy as np
import pandas as pd
from duckdb import ColumnExpression, ConstantExpression
from scipy.sparse import csc_array
from scipy.special import expit, logit

from prevalence.build.progress import Progress
from prevalence.stats import UPPER_95, Floats, Integers
from prevalence.stats.scoring import Block, score_replicates
from prevalence.warehouse.estimates.cell_grids import cell_grids
from prevalence.warehouse.tables import Relation

# The shares of so many areas x cells are read at a time. DuckDB cannot spill a list.
_SHARES_AT_ONCE = 4_000_000


def bootstrap_frame(
    replicates: Relation,
    cells: Relation,
    area_cells: Relation,
    parents: Relation,
    threads: int,
    by_stratum: Collection[str],
) -> pd.DataFrame:
    """`by_stratum` names the factors whose shares differ by age and sex. Knowing them makes large blocks quicker."""
    kept, all_cells, progress = replicates.filter("estimates is not null").df(), cells.df(), Progress()
    frames = []
    for name, own in kept.sort_values("replicate").groupby("condition"):
        own_areas = area_cells.filter(f"condition = '{name}'")
        areas = own_areas.select("area_level, area_code, population, shift").order("area_code").df()
        if areas.empty:
            continue
        own_cells = all_cells[all_cells["condition"] == name].sort_values("cell_id").reset_index(drop=True)
        runs = _blocks(own_cells, np.stack(list(own["estimates"])), own_areas, areas["area_code"].tolist())
        kinds = [_kinds(own_cells, grid, by_stratum) for _, grid in cell_grids(own_cells)]
        scores = (prevalence for blocks in runs for prevalence in score_replicates(blocks, threads, kinds))
        for frame in _summaries(scores, len(own), areas, parents.df()):
            progress(f"scoring {len(own):,} replicates of {name} in {len(areas):,} areas")
            frames.append(frame.assign(condition=name))
    return pd.concat(frames) if frames else pd.DataFrame()


def _blocks(cells: pd.DataFrame, coefficients: Floats, area_cells: Relation, codes: list[str]) -> Iterator[list[Block]]:
    """For one run of areas after another."""
    # A last, empty cell fills the gaps in the grids.
    effects = np.column_stack(
        [coefficients[:, np.array(own, dtype=int) - 1].sum(axis=1) for own in [*cells["parameters"], []]]
    )
    grids = [(grid, effects[:, grid]) for _, grid in cell_grids(cells)]
    step = max(_SHARES_AT_ONCE // len(cells), 1)
    for first in range(0, len(codes), step):
        ends = map(ConstantExpression, [codes[first], codes[first : first + step][-1]])
        areas = area_cells.filter(ColumnExpression("area_code").between(*ends)).order("area_code").df()
        rows = np.repeat(np.arange(len(areas)), areas["cell_ids"].map(len))
        columns = np.concatenate(list(areas["cell_ids"])) - cells["cell_id"][0]
        shares = np.zeros((len(areas), len(cells) + 1))
        shares[rows, columns] = np.concatenate(list(areas["shares"]))
        yield [Block(shares[:, grid], own) for grid, own in grids]


def _kinds(cells: pd.DataFrame, grid: Integers, by_stratum: Collection[str]) -> Integers:
    """Cells are of one kind if they agree in all that differs between strata: shares, risk groups and parameters."""
    rows = [*cells[["factors", "levels", "group_levels", "parameters"]].fillna("").to_numpy(), ([], [], "", [])]

    def differences(cell: int, in_first_stratum: int) -> Hashable:
        factors, levels, group, parameters = rows[cell]
        own = tuple(level for factor, level in zip(factors, levels, strict=True) if factor in by_stratum)
        now, first = frozenset(parameters), frozenset(rows[in_first_stratum][-1])
        return own, group, now - first, first - now

    numbers: dict[Hashable, int] = {}
    keys = (tuple(differences(cell, column[0]) for cell in column) for column in grid.T)
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])


def _summaries(
    scores: Iterator[Floats], replicates: int, areas: pd.DataFrame, parents: pd.DataFrame
) -> Iterator[pd.DataFrame]:
    """Larger areas sum each replicate's cases, never their base areas' limits."""
    links = parents.assign(base=pd.Index(areas["area_code"]).get_indexer(pd.Index(parents["base_area_code"])))
    links = links[links["base"] >= 0]
    names = areas[["area_level", "area_code"]]
    links = links[links["area_level"] != names["area_level"].iloc[0]]
    larger = links[["area_level", "area_code"]].drop_duplicates()
    row = links.groupby(["area_level", "area_code"], sort=False).ngroup()
    people = links["fraction"] * areas["population"].to_numpy()[links["base"]]
    roll_up = csc_array(
        (people / people.groupby(row).transform("sum"), (row, links["base"])), (len(larger), len(areas))
    )

    rolled, done = np.zeros((len(larger), replicates)), 0
    for prevalence in scores:
        rows = slice(done, done + len(prevalence))
        # Replicates are scored by the papers' method. Raking or a shift moves them all as it moved the estimate.
        if (shifts := areas["shift"].to_numpy()[rows, None]).any():
            prevalence = expit(logit(prevalence.clip(1e-15, 1 - 1e-15)) + shifts)
        rolled += roll_up[:, rows] @ prevalence
        done = rows.stop
        yield _summary(names[rows], prevalence)
    yield _summary(larger, rolled)


def _summary(names: pd.DataFrame, prevalence: Floats) -> pd.DataFrame:
    # Sorting first is quicker than leaving it to np.quantile.
    lower, upper = np.quantile(np.sort(prevalence), [1 - UPPER_95, UPPER_95], axis=1).clip(0, 1)
    return names.assign(standard_error=prevalence.std(axis=1, ddof=1), lower_95=lower, upper_95=upper)
