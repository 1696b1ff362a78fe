"""A study's areas as the nation that a published model's figures describe."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from prevalence.stats import Floats
from prevalence.study import Study
from prevalence.warehouse.tables import Relation


class Nation:
    """One condition's people by area and group, in the areas that have every factor. Group 0 is everyone."""

    def __init__(self, people: Relation, marginals: Relation, factors: Sequence[str]) -> None:
        table = people.df().pivot(index="area_code", columns="stratum_id").fillna(0)
        # By factor, stratum and level. A factor that is known only for everyone has the stratum 0.
        self._shares: dict[tuple[str, int, str], Floats] = {}
        is_known = np.ones(len(table), dtype=bool)
        for factor in factors:
            rows = marginals.filter(f"factor = '{factor}'").select("area_code, stratum_id, level, share").df()
            shares = rows.pivot(index="area_code", columns=["stratum_id", "level"], values="share").reindex(table.index)
            columns = zip(shares.columns.tolist(), shares.fillna(0).to_numpy().T, strict=True)
            self._shares |= {(factor, *key): own for key, own in columns}
            has_data = shares.notna().T.groupby(level=0).any().T
            for group, people_of_group in table.xs("people", axis=1).items():
                is_known &= (people_of_group == 0).to_numpy() | np.asarray(has_data.get(0, has_data.get(group, False)))
        # Those whom the figures are for, and those of them whom the condition reports on.
        self.people, self.reported = (pd.DataFrame(table[key]).mul(is_known, axis=0) for key in ("people", "reported"))

    def shares(self, group: int, cells: Sequence[dict[str, str]]) -> Floats:
        """[area, cell]. Within an area, factors are independent."""
        shares = np.ones((len(self.people), len(cells)), order="F")
        for place, cell in enumerate(cells):
            for factor, level in cell.items():
                shares[:, place] *= self._shares.get((factor, 0, level), self._shares.get((factor, group, level), 0))
        return shares


class Areas(NamedTuple):
    """The tables that a nation is made from."""

    national_shares: pd.DataFrame
    known_areas: Relation
    stratum_populations: Relation
    marginals: Relation

    def nation(self, study: Study, name: str) -> Nation | None:
        """None if the areas are only part of it, or the model's figures are for another population."""
        condition, shares = study.conditions[name], self.national_shares
        factors = study.spread_by(condition)
        if not factors or not set(factors) <= set(shares.loc[shares["is_of_the_areas"], "factor"]):
            return None
        own = self.stratum_populations.filter(f"condition = '{name}'")
        if condition.published and condition.published.rates:
            people = own.select("area_code, stratum_id, estimated_people as people, people as reported")
        else:
            reported = own.aggregate("area_code, sum(people) as reported")
            people = self.known_areas.join(reported, "area_code", "left").select(
                "area_code, 0 as stratum_id, people, reported"
            )
        return Nation(people, self.marginals, factors)
