"""The real rows on which R checks multilevel fits and replicate weights.

`python tests/python/helpers/r_answers.py` renews r_answers.json. It needs R with lme4, survey and jsonlite.
"""

import json
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.linalg import hadamard

from support import SHARED

ANSWERS = Path(__file__).with_suffix(".json")
BANDS = ["18_24", "25_34", "35_44", "45_54", "55_64", "65_74", "75_plus"]


def answers():
    return json.loads(ANSWERS.read_text())


def acs(table):
    path = SHARED / f"data/us/ACS_16_5YR_{table}_with_ann.csv.gz"
    return pd.read_csv(path, encoding="latin-1", skiprows=[1], index_col="GEO.id2")


def brfss_tenth():
    """Complete cases, with their states' poverty as the mean over people of their counties'."""
    rows = pd.read_csv(SHARED / "data/us/brfss2016.csv.gz").rename(columns=lambda name: name.strip("_").lower())
    rows = rows.query("seqno % 10 == 0 and sex < 9 and race < 9 and educag < 9 and diabete3 < 7")
    poor, people = acs("B17001"), acs("B01001")["HD01_VD01"]
    poverty = (100 * poor["HD01_VD02"] / poor["HD01_VD01"] * people).groupby(lambda code: code // 1000).sum()
    poverty = (poverty / people.groupby(lambda code: code // 1000).sum())[rows["state"].unique()]
    return rows[["state", "ststr"]].assign(
        ill=(rows["diabete3"] == 1).astype(int),
        sex=2 - rows["sex"],
        age_band=np.searchsorted([25, 35, 45, 55, 65, 75], rows["age80"], side="right"),
        race=rows["race"].map({1: 0, 2: 1, 8: 2}).fillna(3).astype(int),
        education=4 - rows["educag"],
        poverty=rows["state"].map(poverty - poverty.mean()),
    )


@cache
def nhanes_with(kind):
    """NHANES's complete cases, with replicate weights from its 15 strata of two PSUs."""
    rows = pd.read_csv(SHARED / "reference/analysis.csv").query("complete == 1").reset_index(drop=True)
    stratum, unit = (rows.groupby(keys).ngroup().to_numpy() for keys in ("stratum", ["stratum", "psu"]))
    halves = hadamard(16)[1:][stratum] * (2 * (unit % 2) - 1)[:, None]
    is_dropped, shares_stratum = unit[:, None] == np.arange(30), stratum[:, None] == np.arange(30) // 2
    multipliers = {
        "bootstrap": pd.read_csv(SHARED / "reference/f_multipliers_masked.csv").filter(like="rep").to_numpy()[unit],
        "brr": 1 + halves,
        "fay": 1 + 0.7 * halves,
        "jackknife": ~is_dropped * 30 / 29,
        "stratified_jackknife": ~is_dropped * (1 + shares_stratum),
    }[kind]
    weights = pd.DataFrame(multipliers * rows[["weight"]].to_numpy()).rename(columns=lambda n: f"weight{n + 1}")
    return rows[["htn_diagnosed", "sex", "age", "age_band", "limiting_illness", "weight"]].join(weights)


KINDS = ("bootstrap", "brr", "fay", "jackknife", "stratified_jackknife")

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        brfss_tenth().to_csv(f"{folder}/brfss.csv", index=False)
        for kind in KINDS:
            nhanes_with(kind).to_csv(f"{folder}/{kind}.csv", index=False)
        subprocess.run(
            ["Rscript", Path(__file__).with_suffix(".R").resolve(), ANSWERS.resolve()], cwd=folder, check=True
        )
