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
        self._shares, is_known = {}, np.ones(len(table), dtype=bool)
        for factor in factors:
            rows = marginals.filter(f"factor = '{factor}'").df()
            shares = rows.pivot(index="area_code", columns=["stratum_id", "level"], values="share")
            self._shares[factor] = shares.reindex(table.index)
            for group, own in table.xs("people", axis=1).items():
                is_known &= (own.to_numpy() == 0) | self._of_group(factor, group).notna().any(axis=1).to_numpy()
        # Those whom the figures are for, and those of them whom the condition reports on.
        self.people, self.reported = (pd.DataFrame(table[key]).mul(is_known, axis=0) for key in ("people", "reported"))

    def shares(self, group: int, cells: Sequence[dict[str, str]]) -> Floats:
        """[area, cell]. Within an area, factors are independent."""
        shares = np.ones((len(self.people), len(cells)))
        for factor in cells[0]:
            shares *= self._of_group(factor, group).reindex(columns=[x[factor] for x in cells]).fillna(0).to_numpy()
        return shares

    def _of_group(self, factor: str, group: object) -> pd.DataFrame:
        table = self._shares[factor]
        own: pd.DataFrame = table.loc[:, table.columns.get_level_values(0).isin([0, group])]
        return own.droplevel(0, axis=1)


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
