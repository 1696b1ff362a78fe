"""A build's inputs as the plain matrices that the peers start from.

python benchmarks/work.py OUT
"""

import sys
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from prevalence.stats.bootstrap import BATCH, rao_wu
from prevalence.warehouse import Run
from prevalence.warehouse.risk.samples import random_for, samples_of

CONDITION = "hypertension_diagnosed"
# Age and sex are one factor here.
_SHARES = """
    select 'age_sex' as factor, area_code, concat('sex=', sex, ' age_band=', age_band) as level, share
    from target_strata join study_strata using (stratum_id)
    union all
    select factor, area_code, concat(factor, '=', level), share
    from marginals where factor in (select term from risk_coefficients)
"""


def write_matrices(out: Path) -> None:
    warehouse = duckdb.connect(out / "work/warehouse.duckdb", read_only=True)
    study = Run.of(warehouse.table("study")).study
    model = warehouse.sql("from risk_coefficients order by parameter").df()
    parameters = (model["term"] + "=" + model["level"]).tolist()
    sample = samples_of(study, warehouse.table("stg_survey"), warehouse.table("risk_imputations"))[CONDITION]
    design, random = sample.design, random_for(study, CONDITION, "bootstrap")
    columns = [
        sample.codes[x][0] == sample.levels[x].index(level) for x, level in model[["term", "level"]].to_numpy()[1:]
    ]
    matrices = {
        "x": np.column_stack([np.ones(len(sample.outcome)), *columns]),
        "people": np.column_stack(
            [sample.outcome, design.weights, design.stratum_of_psu[design.psu_of_row], design.psu_of_row]
        ),
        # The very draws that the build makes.
        "multipliers": np.hstack([rao_wu(design, BATCH, random) for _ in range(study.bootstrap.replicates // BATCH)]),
        "estimates": model[["estimate"]],
        "replicates": np.stack(warehouse.sql("from risk_replicates order by replicate").df()["estimates"]),
    }
    for number, (_, rows) in enumerate(warehouse.sql(_SHARES).df().groupby("factor")):
        shares = rows.pivot(index="area_code", columns="level", values="share").fillna(0)
        matrices[f"shares_{number}"] = shares
        # The first factor takes the intercept.
        matrices[f"levels_{number}"] = [
            [number == 0, *(name in level.split() for name in parameters[1:])] for level in shares
        ]
    (out / "matrices").mkdir(exist_ok=True)
    for name, matrix in matrices.items():
        pd.DataFrame(matrix).astype(float).to_csv(out / f"matrices/{name}.csv", header=False, index=False)
    cells = np.prod([np.shape(matrix)[1] for name, matrix in matrices.items() if name.startswith("shares")])
    print(f"{len(sample.outcome):,} respondents in {design.psus:,} PSUs, {len(shares):,} areas, {cells:,} cells")


if __name__ == "__main__":
    write_matrices(Path(sys.argv[1]))
