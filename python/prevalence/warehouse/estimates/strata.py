"""One condition's strata in every base area, as their log odds are shifted."""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.special import expit, logit

from prevalence.stats import Floats, Mask
from prevalence.study import Study
from prevalence.warehouse.tables import Relation


class Strata:
    def __init__(self, rows: pd.DataFrame, parents: Relation) -> None:
        self.rows, self.parents = rows.reset_index(drop=True), parents
        self.people: Floats = self.rows["people"].to_numpy()
        self.log_odds: Floats = logit(self.rows["risk"].to_numpy())
        self.shifts: dict[str, Floats] = {}

    @property
    def risks(self) -> Floats:
        return np.asarray(expit(self.log_odds))

    def members(self, level: str) -> tuple[pd.Index, csr_array]:
        return members_of(level, self.rows, self.parents)

    def shift(self, kind: str, amounts: Floats) -> None:
        self.shifts[f"{kind}_shift"], self.log_odds = amounts, self.log_odds + amounts

    def allow_for_false_negatives(self, study: Study, name: str, adjustments: pd.DataFrame) -> None:
        first_ages = {key: study.age_bands[band].first for key, (_, band) in study.strata.items()}
        for row in false_negatives_of(name, adjustments).to_dict("records"):
            self.shift(
                "missed", row["estimate"] * (self.rows["stratum_id"].map(first_ages) >= row["min_age"]).to_numpy()
            )

    def has_fewer_cases_than(self, limit: float) -> Mask:
        """For each row, whether its whole area has."""
        return (pd.Series(self.people * self.risks).groupby(self.rows["target_id"]).transform("sum") < limit).to_numpy()


def stratum_rows_of(name: str, risks: Relation) -> pd.DataFrame:
    rows: pd.DataFrame = risks.filter(f"condition = '{name}'").order("area_code, stratum_id").df()
    return rows


def false_negatives_of(name: str, adjustments: pd.DataFrame) -> pd.DataFrame:
    return adjustments[(adjustments["condition"] == name) & (adjustments["adjustment"] == "false_negatives")]


def members_of(level: str, rows: pd.DataFrame, parents: Relation) -> tuple[pd.Index, csr_array]:
    """The areas of a level, and [area, row]: the fraction of each row that counts to each."""
    numbered = pd.DataFrame({"base_area_code": rows["area_code"].to_numpy(), "row": np.arange(len(rows))})
    links = numbered.merge(parents.filter(f"area_level = '{level}'").df())
    place, codes = pd.factorize(links["area_code"], sort=True)
    return pd.Index(codes), csr_array((links["fraction"], (place, links["row"])), (len(codes), len(rows)))
