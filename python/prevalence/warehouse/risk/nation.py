"""A study's areas as the nation that a published model's figures describe."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from prevalence.stats import Floats
from prevalence.study import Study
from prevalence.warehouse.tables import Relation


class Nation:
    """The people of one condition, by area and group, in the areas that have every factor. Group 0 is everyone."""

    def __init__(self, people: Relation, marginals: Relation, factors: Sequence[str]) -> None:
        self.people: pd.DataFrame = (
            people.df().pivot(index="area_code", columns="stratum_id", values="people").fillna(0)
        )
        self._shares = {}
        is_known = np.ones(len(self.people), dtype=bool)
        for factor in factors:
            rows = marginals.filter(f"factor = '{factor}'").df()
            table = rows.pivot(index="area_code", columns=["stratum_id", "level"], values="share")
            self._shares[factor] = table.reindex(self.people.index)
            for group, own in self.people.items():
                is_known &= (own.to_numpy() == 0) | self._of_group(factor, group).notna().any(axis=1).to_numpy()
        self.people = self.people.mul(is_known, axis=0)

    def shares(self, group: int, cells: Sequence[dict[str, str]]) -> Floats:
        """[area, cell]. Within an area, factors are independent."""
        shares = np.ones((len(self.people), len(cells)))
        for factor in cells[0]:
            own = self._of_group(factor, group).reindex(columns=[cell[factor] for cell in cells])
            shares *= own.fillna(0).to_numpy()
        return shares

    def _of_group(self, factor: str, group: object) -> pd.DataFrame:
        table = self._shares[factor]
        return table.loc[:, table.columns.get_level_values(0).isin([0, group])].droplevel(0, axis=1)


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
        if condition.published and condition.published.rates:
            own = self.stratum_populations.filter(f"condition = '{name}'")
            people = own.select("area_code, stratum_id, estimated_people as people")
        else:
            people = self.known_areas.select("area_code, 0 as stratum_id, people")
        return Nation(people, self.marginals, factors)
