"""Bootstrap standard errors and percentile limits for every area."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.sparse import csc_array
from scipy.special import expit, logit

from prevalence.progress import Progress
from prevalence.stats import UPPER_95, Floats
from prevalence.stats.scoring import Block, score_replicates
from prevalence.warehouse.cell_grids import cell_grids
from prevalence.warehouse.tables import Relation


def bootstrap_frame(
    replicates: Relation, cells: Relation, area_cells: Relation, parents: Relation, threads: int
) -> pd.DataFrame:
    kept, all_cells, progress = replicates.filter("estimates is not null").df(), cells.df(), Progress()
    frames = []
    for name, own in kept.sort_values("replicate").groupby("condition"):
        areas = area_cells.filter(f"condition = '{name}'").order("area_code").df()
        if areas.empty:
            continue
        blocks = _blocks(all_cells[all_cells["condition"] == name], np.stack(list(own["estimates"])), areas)
        for frame in _summaries(blocks, areas, parents.df(), threads):
            progress(f"scoring {len(own):,} replicates of {name} in {len(areas):,} areas")
            frames.append(frame.assign(condition=name))
    return pd.concat(frames) if frames else pd.DataFrame()


def _blocks(cells: pd.DataFrame, coefficients: Floats, areas: pd.DataFrame) -> list[Block]:
    cells = cells.sort_values("cell_id").reset_index(drop=True)
    # A last, empty cell fills the gaps in the grids.
    effects = np.column_stack(
        [coefficients[:, np.array(own, dtype=int) - 1].sum(axis=1) for own in [*cells["parameters"], []]]
    )
    shares = np.zeros((len(areas), len(cells) + 1))
    rows = np.repeat(np.arange(len(areas)), areas["cell_ids"].map(len))
    shares[rows, np.concatenate(list(areas["cell_ids"])) - cells["cell_id"][0]] = np.concatenate(list(areas["shares"]))
    return [Block(shares[:, grid], effects[:, grid]) for _, grid in cell_grids(cells)]


def _summaries(blocks: list[Block], areas: pd.DataFrame, parents: pd.DataFrame, threads: int) -> Iterator[pd.DataFrame]:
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

    rolled, done = np.zeros((len(larger), len(blocks[0].effects))), 0
    for prevalence in score_replicates(blocks, threads):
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
