"""Two towns in which 2% of the young are ill and 30% of the old, and a survey of them."""

import copy
from itertools import product

import numpy as np
import pandas as pd
import pytest

from prevalence.errors import InputError
from support import write_study
from village import changed
from warehouse import Warehouse

PEOPLE = pd.DataFrame(product(["T1", "T2"], ["female", "male"], ["20-64", "65+"]), columns=["area", "sex", "age"])
PEOPLE["n"] = [3000, 1200, 3100, 1100, 2000, 1600, 1900, 1700]
# 10,000 x 2% and 5,600 x 30%.
CASES = 1880
RATES = {"source": "made up", "rates": {"per": 100, "values": {"all": {"20-64": 2, "65+": 30}}}}
SETTINGS = {
    "areas": {"level": "town", "country": {"code": "ALL", "name": "Both"}},
    "inputs": {"population": {"file": "people.*", "area": "area", "sex": "sex", "age": "age", "people": "n"}},
    "factors": {"sex": {"levels": ["female", "male"]}, "age_band": {"survey": "age", "levels": ["20_64", "65_plus"]}},
    "conditions": {"ill": {"published": RATES}},
    "bootstrap": {"replicates": 0},
    "imputation": {"copies": 0},
}


def towns(folder, files=None, **changes):
    """Files are frames or text. Changes are written as the village's are."""
    files = {"people": PEOPLE} | (files or {})
    texts = {
        name: own if isinstance(own, str) else own.to_csv(index=False) for name, own in files.items() if own is not None
    }
    return Warehouse(write_study(folder, changed(SETTINGS, **changes), **texts))


def respondents(**answers):
    """400, in which each age and sex has the same hundred answers. Each is given as {value: how many}."""
    rows = pd.DataFrame(product(["female", "male"], [40, 70], range(100)), columns=["sex", "age", "place"])
    for name, sizes in answers.items():
        rows[name] = [value for value, size in sizes.items() for _ in range(size)] * 4
    return rows.drop(columns="place")


def drawn(seed, size=2000, ages=(20, 90), **columns):
    random = np.random.default_rng(seed)
    rows = {"sex": random.choice(["female", "male"], size), "age": random.integers(*ages, size)}
    return pd.DataFrame(rows | {"ill": random.binomial(1, 0.2, size)} | columns)


def surveyed(folder, rows, outcome="ill = 1", files=None, **changes):
    """`rows` may be a mapping of waves."""
    waves = rows if isinstance(rows, dict) else {"survey": rows}
    survey = {"waves": {name: {"file": f"{name}.*"} for name in waves}, "design": {}}
    model = {"survey": survey, "conditions__ill": {"outcome": outcome, "terms": ["sex", "age_band"]}}
    return towns(folder, waves | (files or {}), **copy.deepcopy(model) | changes)


def figure(warehouse, column="prevalence", area="ALL"):
    return warehouse.query(f"from prevalence_estimates where area_code = '{area}'")[column].item()


def stops(warehouse, message):
    """At the gate or before it, and so in `prevalence check` too."""
    with pytest.raises(InputError, match=message):
        warehouse.gate()
