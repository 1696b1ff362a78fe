"""A made-up country of towns in districts in regions, with a survey that names the last two."""

from itertools import product

import numpy as np
import pandas as pd
from scipy.special import expit

from support import write_study
from warehouse import Warehouse

SEXES, BANDS = ["female", "male"], ["16_44", "45_plus"]
AGES = {"16_44": 30, "45_plus": 60}
COUNTS = {"sex": "sex", "age": "age", "people": "n"}


class Shires:
    """Six regions of four districts of three towns. The survey misses the region R5 and the district D00."""

    def __init__(self, seed=0, respondents=6000):
        random, number = np.random.default_rng(seed), np.arange(72)
        names = {"town": [f"T{n:02}" for n in number], "district": [f"D{n // 3:02}" for n in number]}
        self.towns = pd.DataFrame(names | {"region": [f"R{n // 12}" for n in number]})
        self.towns["poverty"] = (random.normal(15, 4, 24).repeat(3) + random.normal(0, 2, 72)).round(2)
        self.towns["smokers"] = random.integers(10, 40, 72)
        self.towns["others"] = 100 - self.towns["smokers"]
        self.people = pd.DataFrame(product(self.towns["town"], SEXES, BANDS), columns=["town", "sex", "age"])
        self.people["n"] = random.integers(500, 3000, len(self.people))
        effects = random.normal(0, 0.3, 6).repeat(12) + random.normal(0, 0.25, 24).repeat(3)
        towns = self.towns.assign(effect=effects + 0.04 * (self.towns["poverty"] - 15))
        cells = self.people.merge(towns).query("region != 'R5' and district != 'D00'")
        rows = cells.sample(respondents, weights="n", replace=True, random_state=seed).reset_index(drop=True)
        smokes = random.random(respondents) < rows["smokers"] / 100
        log_odds = -2 + 0.2 * (rows["sex"] == "male") + (rows["age"] == "45_plus") + 0.6 * smokes + rows["effect"]
        self.survey = rows[["sex", "town", "district", "region"]].assign(
            age=rows["age"].map(AGES),
            smoking=np.where(smokes, "yes", "no"),
            ill=(random.random(respondents) < expit(log_odds)).astype(int),
            weight=random.integers(5, 25, respondents) / 10,
            id=range(respondents),
        )
        parents = {level: {"code": level} for level in ("district", "region")}
        self.settings = {
            "synthetic": True,
            "areas": {"level": "town", "country": {"code": "ALL", "name": "Everywhere"}},
            "inputs": {
                "population": {"file": "people.csv", "area": "town", **COUNTS},
                "hierarchy": {"file": "towns.csv", "area": "town", "parents": parents},
                "tables": {"towns": {"file": "towns.csv", "area": "town"}},
            },
            "survey": {
                "waves": {"one": {"file": "survey.csv"}},
                "design": {"weight": "weight"},
                "areas": {"district": "district", "region": "region"},
            },
            "bootstrap": {"replicates": 0},
            "factors": {
                "sex": {"levels": SEXES},
                "age_band": {"survey": "age", "levels": BANDS},
                "smoking": {
                    "local": {"table": "towns"},
                    "levels": {"no": {"columns": "others"}, "yes": {"columns": "smokers"}},
                },
            },
            "covariates": {"poverty": {"table": "towns", "value": "poverty"}},
            "conditions": {
                "cough": {
                    "outcome": "ill = 1",
                    "terms": ["sex", "age_band", "smoking"],
                    "multilevel": {"covariates": ["poverty"]},
                }
            },
        }

    @property
    def condition(self):
        return self.settings["conditions"]["cough"]

    @property
    def cells(self):
        """Every town's people by sex, age and smoking."""
        rows = self.people.merge(self.towns).merge(pd.DataFrame({"smoking": ["no", "yes"]}), how="cross")
        shares = np.where(rows["smoking"] == "yes", rows["smokers"], rows["others"]) / 100
        return rows.assign(n=rows["n"] * shares, age=rows["age"].map(AGES), country="ALL")

    def write(self, folder):
        path = write_study(folder, self.settings)
        for name in ("towns", "people", "survey"):
            getattr(self, name).to_csv(folder / f"{name}.csv", index=False)
        return path

    def warehouse(self, folder, validate=False):
        return Warehouse(self.write(folder), validate=validate)


def terms_of(rows):
    return np.column_stack([np.ones(len(rows)), rows["sex"] == "male", rows["age"] > 45, rows["smoking"] == "yes"])


def estimates_of(warehouse):
    return warehouse.query("from prevalence_estimates").set_index("area_code")
