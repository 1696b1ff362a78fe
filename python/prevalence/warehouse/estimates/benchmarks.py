"""Benchmarks: the shifts that bring a condition's areas to trusted figures."""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.special import logit

from prevalence.errors import InputError, suggestion
from prevalence.stats import Floats
from prevalence.stats.shifts import UnreachableTotalError, shifts_to_totals
from prevalence.study.methods import Benchmark
from prevalence.warehouse.estimates.strata import Strata, members_of

# In log odds. A figure that suits everyone this much better than those reported on was probably meant for everyone.
_CLEARLY_NEARER = 0.1


def move_to_benchmark(name: str, benchmark: Benchmark, strata: Strata, populations: pd.DataFrame) -> None:
    """`populations` has the strata of all base areas, those with no estimate included."""
    place = f"conditions.{name}.benchmark in study.yml"
    own = _Figures(benchmark, strata, populations, "estimated_people" if benchmark.among == "everyone" else "people")
    if absent := [code for code in own.codes if code not in own.known]:
        raise InputError(
            f'{place}: no {benchmark.level} "{absent[0]}" has an estimate. {suggestion(absent[0], own.known)}'
        )
    if not benchmark.among and "estimated_people" in populations:
        everyone = _Figures(benchmark, strata, populations, "estimated_people")
        if own.distance() > everyone.distance() + _CLEARLY_NEARER:
            raise InputError(
                f"{place}: the condition reports on only some ages or sexes, and these figures look more like "
                'everyone\'s. Add "among: everyone" to the benchmark, or "among: reported" if they are not.'
            )
    try:
        shifts = shifts_to_totals(strata.log_odds, own.people, own.members(), own.prevalences() * own.totals())
    except UnreachableTotalError as error:
        cause = (
            "is at or above its area's population. Correct it"
            if own.prevalences()[error.group] >= 1
            else "cannot be met with the others, since they share base areas. Benchmark a level that does not"
        )
        raise InputError(f'{place}: the figure for {benchmark.level} "{own.codes[error.group]}" {cause}.') from None
    strata.shift("benchmark", shifts)


class _Figures:
    """A benchmark, taken to be for the people in one column of the populations."""

    def __init__(self, benchmark: Benchmark, strata: Strata, populations: pd.DataFrame, column: str) -> None:
        self._benchmark, self._strata, self._populations, self._column = benchmark, strata, populations, column
        self.codes = pd.Index(list(benchmark.prevalence or benchmark.cases))
        keys = ["area_code", "stratum_id"]
        self.people: Floats = strata.rows[keys].merge(populations, how="left", on=keys)[column].to_numpy()
        self._areas, self._members = strata.members(benchmark.level)
        self.known = self._areas[self._members @ self.people > 0]

    def members(self) -> csr_array:
        return self._members[self._areas.get_indexer(self.codes)]

    def totals(self) -> Floats:
        return np.asarray(self.members() @ self.people)

    def prevalences(self) -> Floats:
        """Cases are shared among all of an area's people, so those with no estimate keep their part."""
        if self._benchmark.prevalence:
            return np.array(list(self._benchmark.prevalence.values()))
        areas, members = members_of(self._benchmark.level, self._populations, self._strata.parents)
        people = members @ self._populations[self._column].to_numpy()
        return np.asarray(np.array(list(self._benchmark.cases.values())) / people[areas.get_indexer(self.codes)])

    def distance(self) -> float:
        """How far the model is from the figures, in log odds."""
        modelled = self.members() @ (self.people * self._strata.risks) / self.totals()
        return float(np.abs(logit(self.prevalences().clip(max=1)) - logit(modelled)).mean())
