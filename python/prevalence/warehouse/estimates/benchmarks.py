"""Benchmarks: the shifts that bring a condition's areas to trusted figures."""

import numpy as np
import pandas as pd

from prevalence.errors import InputError, suggestion
from prevalence.stats.shifts import UnreachableTotalError, shifts_to_totals
from prevalence.study.methods import Benchmark
from prevalence.warehouse.estimates.strata import Strata, members_of


def move_to_benchmark(name: str, benchmark: Benchmark, strata: Strata, populations: pd.DataFrame) -> None:
    """`populations` has the strata of all base areas, those with no estimate included."""
    place, column = (
        f"conditions.{name}.benchmark in study.yml",
        "estimated_people" if benchmark.among == "everyone" else "people",
    )
    codes, keys = pd.Index(list(benchmark.prevalence or benchmark.cases)), ["area_code", "stratum_id"]
    people = strata.rows[keys].merge(populations, how="left", on=keys)[column].to_numpy()
    areas, members = strata.members(benchmark.level)
    known = areas[members @ people > 0]
    if absent := [code for code in codes if code not in known]:
        raise InputError(f'{place}: no {benchmark.level} "{absent[0]}" has an estimate. {suggestion(absent[0], known)}')
    members, prevalences = members[areas.get_indexer(codes)], np.array(list(benchmark.prevalence.values()))
    if benchmark.cases:
        # Cases are shared among all of an area's people, so those with no estimate keep their part.
        every_area, everyone = members_of(benchmark.level, populations, strata.parents)
        totals = (everyone @ populations[column].to_numpy())[every_area.get_indexer(codes)]
        prevalences = np.array(list(benchmark.cases.values())) / totals
    try:
        shifts = shifts_to_totals(strata.log_odds, people, members, prevalences * (members @ people))
    except UnreachableTotalError as error:
        cause = (
            "is at or above its area's population. Correct it"
            if prevalences[error.group] >= 1
            else "cannot be met with the others, since they share base areas. Benchmark a level that does not"
        )
        raise InputError(f'{place}: the figure for {benchmark.level} "{codes[error.group]}" {cause}.') from None
    strata.shift("benchmark", shifts)
