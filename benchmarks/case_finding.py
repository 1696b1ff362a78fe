"""How fair the signals of `england-registers` are, how long they last, and how much planted under-recording they find.

python benchmarks/case_finding.py FOLDER...
"""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from simulation import Warehouse

from prevalence.study import find_study

UNDER_RECORDERS, LARGE_LIST, SHORTFALLS, PLANTINGS = 0.05, 10_000, (0.2, 0.4, 0.6), 3
SIGNALS = "select *, signal like '%low' as is_low from case_finding where signal is not null"


def signals(warehouse: Warehouse) -> pd.DataFrame:
    return warehouse.query(f"""
        select finding.*, score as deprivation, young.share as young, 1 - white.share as minority
        from ({SIGNALS}) as finding
        join mean_scores using (area_code)
        join (from adult_mixes where trait = 'young') as young using (area_code)
        join (from marginals where level = 'white') as white using (area_code)
    """)


def fairness(warehouse: Warehouse) -> pd.DataFrame:
    """Spearman's correlations of the z-score, beside each register's held-out agreement and spread."""
    traits = ["deprivation", "young"]
    correlations = signals(warehouse).groupby("condition")[["z_score", *traits]].corr("spearman")
    fits = warehouse.query("select condition, held_out_tau, spread from register_fits").set_index("condition")
    return fits.join(correlations.xs("z_score", level=1)[traits])


def lasting(warehouse: Warehouse) -> pd.DataFrame:
    """The share that were low in each earlier year, of today's low signals and of the others."""
    rows = warehouse.query(f"""
        select finding.is_low, scores.period, scores.z < -1.959964 as was_low
        from ({SIGNALS}) as finding join funnel_scores as scores using (condition, area_code) where not is_latest
    """)
    return rows.groupby(["is_low", "period"])["was_low"].agg(["mean", "size"])


def planted(warehouse: Warehouse, shortfall: float, seed: int) -> pd.DataFrame:
    """Signals once some practices, drawn afresh for each register, have lost each case with this chance."""
    random, real = np.random.default_rng(seed), warehouse.query("from stg_registers order by all")
    is_short = real["is_latest"] & (random.random(len(real)) < UNDER_RECORDERS)
    rows = real.assign(register=random.binomial(real["register"].astype(int), 1 - shortfall * is_short))
    _put_registers(warehouse, rows)
    found = warehouse.query(SIGNALS).merge(
        real[["condition", "area_code"]].assign(is_short=is_short)[real["is_latest"]]
    )
    _put_registers(warehouse, real)
    return found.assign(shortfall=shortfall, is_large=found["list_size"] >= LARGE_LIST)


def _put_registers(warehouse: Warehouse, rows: pd.DataFrame) -> None:
    """In place, so that the estimates are not made again."""
    warehouse.connection.register("planted", rows)
    warehouse.connection.execute("delete from stg_registers; insert into stg_registers from planted")
    warehouse.forget("register_lists")


def main(folders: list[str]) -> None:
    with tempfile.TemporaryDirectory() as work:
        warehouse = Warehouse(find_study("england-registers"), json.dumps(folders), Path(work) / "work")
        rows = signals(warehouse)
        print(fairness(warehouse).round(3), lasting(warehouse).round(3), sep="\n\n")
        print(rows.dropna(subset="has_lasted").groupby("condition")["has_lasted"].agg(["sum", "size"]))
        copd = rows[rows["condition"] == "copd"].eval("is_high = z_score > 1.959964")
        by_minority = copd.groupby(pd.cut(copd["minority"], [0, 0.05, 0.3, 0.7, 1]))
        print(by_minority.agg({"is_low": "mean", "is_high": "mean", "relative_ratio": ["median", "std", "size"]}))
        trials = pd.concat(planted(warehouse, one, seed) for one in SHORTFALLS for seed in range(PLANTINGS))
    for name, own in [("All", trials), ("Large", trials[trials["is_large"]])]:
        print(f"\n{name} practices: percentages with a low signal")
        print((100 * own.pivot_table("is_low", "condition", ["is_short", "shortfall"])).round(1).to_string())


if __name__ == "__main__":
    main(sys.argv[1:])
