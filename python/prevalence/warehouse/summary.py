"""The few lines that end a build, read back from what it published."""

from pathlib import Path

import duckdb

from prevalence.warehouse.publish import DATABASE

_HEADLINES = """
    select condition, area_level, count(*), sum(cases) / sum(population), is_synthetic
    from prevalence_estimates inner join areas using (area_level, area_code, is_synthetic)
    where areas.placement = 'base' group by all order by condition
"""


def summarise(release: Path) -> str:
    with duckdb.connect(release / DATABASE, read_only=True) as database:
        headlines = database.sql(_HEADLINES).fetchall()
        warnings = database.sql("select message from data_quality where outcome = 'warning'").fetchall()
    lines = [f"Warning: {message}" for (message,) in warnings]
    for condition, level, areas, prevalence, is_synthetic in headlines:
        overall = "" if prevalence is None else f", {prevalence:.2%} overall"
        mark = " (SYNTHETIC)" if is_synthetic else ""
        lines.append(f"{condition}: {areas:,} estimates at {level} level{overall}{mark}")
    return "\n".join([*lines, f"Published {release}"])
