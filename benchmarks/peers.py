"""Other ways to do each stage, in the fastest form that we found for them.

python benchmarks/peers.py PEER OUT RESULT
"""

import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np
from measure import write_result
from numpy.typing import NDArray
from scipy.special import expit

Matrices = dict[str, NDArray[np.float64]]
# Seconds for the whole work, the part of it that was run, and the answers by name.
Result = tuple[float, float, dict[str, Any]]


def cell_join(work: Matrices) -> Result:
    """A table for each factor, joined smallest first on integer keys, with the areas shared among the cores."""
    import duckdb

    database, factors = duckdb.connect(), _factors(work)
    for number, (shares, levels) in enumerate(factors):
        area, level = np.indices(shares.shape).reshape(2, -1)
        effect = (levels @ work["estimates"])[level, 0]
        database.register("given", {"area": area.astype(np.int32), "share": shares.ravel(), "effect": effect})
        database.execute(f"create table f{number} as from given")
    tables = [f"f{number}" for number in sorted(range(len(factors)), key=lambda own: len(factors[own][1]))]
    weight, log_odds = (sign.join(f"{x}.{name}" for x in tables) for sign, name in (("*", "share"), ("+", "effect")))
    joins = " ".join(f"join {table} using (area)" for table in tables[1:])
    sql = f"select sum({weight} / (1 + exp(-({log_odds})))) from {tables[0]} {joins} where area between ? and ?"
    database.execute("set disabled_optimizers = 'join_order,build_side_probe_side'")

    def part(areas: NDArray[np.int64]) -> list[tuple[float]]:
        return database.cursor().execute(f"{sql} group by area order by area", areas[[0, -1]].tolist()).fetchall()

    started = time.perf_counter()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        parts = list(pool.map(part, np.array_split(np.arange(len(factors[0][0])), os.cpu_count() or 1)))
    return time.perf_counter() - started, 1, {"prevalence": np.concatenate(parts)}


def svy_refits(work: Matrices) -> Result:
    import polars
    import svy

    outcome, weights, _, psu = work["people"].T
    terms = {f"x{number}": column for number, column in enumerate(work["x"].T[1:])}
    replicates = {f"rep{i}": weights * own[psu.astype(int)] for i, own in enumerate(work["multipliers"].T, start=1)}
    design = svy.Design(wgt="w", rep_wgts=svy.BootstrapWgts(prefix="rep", n_reps=len(replicates)))
    sample = svy.Sample(polars.DataFrame({"y": outcome, "w": weights} | terms | replicates), design)
    started = time.perf_counter()
    fit = sample.glm.fit("y", x=list(terms), family="binomial", method="replication")
    return time.perf_counter() - started, 1, {"standard_errors": [one.se for one in fit.coefs]}


def statsmodels_refits(work: Matrices, replicates: int = 100) -> Result:
    """Newton's method, from the full fit's solution."""
    from statsmodels.api import GLM, families

    outcome, weights, _, psu = work["people"].T
    started, fits = time.perf_counter(), []
    for multipliers in work["multipliers"].T[:replicates, psu.astype(int)]:
        rows = multipliers > 0
        model = GLM(outcome[rows], work["x"][rows], families.Binomial(), var_weights=(weights * multipliers)[rows])
        fits.append(model.fit(work["estimates"][:, 0], method="newton", max_start_irls=0, skip_hessian=True).params)
    part = replicates / work["multipliers"].shape[1]
    return (time.perf_counter() - started) / part, part, {"replicates": fits}


def dense_scoring(work: Matrices, areas: int = 1500, step: int = 500) -> Result:
    """[area, cell] weights times [cell, replicate] risks. The risks are needed once, however many areas there are."""
    factors, started = _factors(work), time.perf_counter()
    log_odds = reduce(_each_with_each(np.add), (work["replicates"] @ levels.T for _, levels in factors))
    risks = expit(log_odds, out=log_odds)
    once, parts = time.perf_counter() - started, []
    for first in range(0, areas, step):
        weights = reduce(_each_with_each(np.multiply), (shares[first : first + step] for shares, _ in factors))
        parts.append(weights @ risks.T)
    prevalence, part = np.concatenate(parts), areas / len(factors[0][0])
    lower, upper = np.quantile(prevalence, [0.025, 0.975], axis=1)
    answers = {"standard_error": prevalence.std(axis=1, ddof=1), "lower_95": lower, "upper_95": upper}
    return once + (time.perf_counter() - started - once) / part, part, answers


def _factors(work: Matrices) -> list[tuple[NDArray[np.float64], NDArray[np.float64]]]:
    """Each factor's [area, level] shares and [level, parameter] indicators, with the most levels last."""
    pairs = [(work[name], work[name.replace("shares", "levels")]) for name in work if name.startswith("shares")]
    return sorted(pairs, key=lambda pair: len(pair[1]))


def _each_with_each(operation: np.ufunc) -> Any:
    return lambda left, right: operation(left[:, :, None], right[:, None, :]).reshape(len(left), -1)


def main(peer: str, out: str, result: str) -> None:
    work = {path.stem: np.loadtxt(path, delimiter=",", ndmin=2) for path in sorted(Path(out).glob("matrices/*.csv"))}
    write_result(result, *globals()[peer](work))


if __name__ == "__main__":
    main(*sys.argv[1:])
