"""Times a stage by building its models again in a build's working database, from the SQL that dbt ran.

python benchmarks/product.py STAGE OUT RESULT
"""

import runpy
import statistics
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import duckdb
import numpy as np
from measure import write_result

from prevalence.build.plugin import share_the_cores, use_small_row_groups
from prevalence.project import PROJECT_DIR
from prevalence.stats.waves import _waves

_ESTIMATES = ["risk_waves", "block_shares", "block_products", "stratum_risks"]
_FIT = ["risk_fits", "risk_coefficients", "risk_cells"]
MODELS = {
    "estimates": _ESTIMATES,
    "intervals": [*_FIT, *_ESTIMATES, "stratum_estimates", "target_errors", "area_totals"],
    "refits": ["risk_replicates"],
    "scoring": ["bootstrap_estimates"],
}
_PRACTICES = "where area_level = 'practice' order by area_code"
ANSWERS = {
    "estimates": """
        select weighted_avg(risk, people) as prevalence from stratum_risks group by area_code order by area_code
    """,
    "intervals": f"""
        select cases / people as prevalence, sqrt(model_variance) / people as standard_error
        from area_totals {_PRACTICES}
    """,
    "refits": "select estimates as replicates from risk_replicates order by replicate",
    "scoring": f"select standard_error, lower_95, upper_95 from bootstrap_estimates {_PRACTICES}",
}


def rebuild(warehouse: duckdb.DuckDBPyConnection, out: Path, name: str) -> None:
    [source] = PROJECT_DIR.glob(f"models/**/{name}.*")
    if source.suffix == ".sql":
        warehouse.execute(f"drop table {name}")
        warehouse.execute((out / "work/target/run/prevalence" / source.relative_to(PROJECT_DIR)).read_text())
        return
    warehouse.register("made", runpy.run_path(str(source))["model"](SimpleNamespace(ref=warehouse.table), warehouse))
    warehouse.execute(f"create or replace table {name} as from made")


def main(stage: str, out: str, result: str) -> None:
    share_the_cores()
    warehouse, times = duckdb.connect(Path(out, "work", "warehouse.duckdb"), config={"memory_limit": "1GB"}), []
    use_small_row_groups(warehouse)
    for _ in range(5):
        # A build has to fit its waves.
        _waves.cache_clear()
        started = time.perf_counter()
        for name in MODELS[stage]:
            rebuild(warehouse, Path(out), name)
        times.append(time.perf_counter() - started)
    answers = {name: np.stack(values) for name, values in warehouse.sql(ANSWERS[stage]).df().items()}
    if stage == "refits":
        answers["standard_errors"] = answers["replicates"].std(axis=0)
    write_result(result, statistics.median(times), 1, answers)


if __name__ == "__main__":
    main(*sys.argv[1:])
