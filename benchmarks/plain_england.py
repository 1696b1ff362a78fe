"""The three estimates of `england` for each practice, as an analyst would script them: no intervals, checks or report.

python benchmarks/plain_england.py DATA RESULT
"""

import sys
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.sparse import csr_array
from scipy.special import expit

STUDY = yaml.safe_load((Path(__file__).parents[1] / "studies/england/study.yml").read_text())
CENSUS = {"ethnicity": "ts021", "illness": "ts038", "occupation": "ts062", "qualification": "ts067"}
LOOKUP = ["LSOA11CD", "LSOA21CD", "LAD22CD"]


def read(data: Path, pattern: str, columns: list[str] | None = None) -> pd.DataFrame:
    return pd.read_csv(next(data.glob(pattern)), usecols=columns, engine="pyarrow")


def census(data: Path, factor: str) -> pd.DataFrame:
    table = read(data, f"*{CENSUS[factor]}*").set_index("geography code")
    table = table[table.index.str.startswith("E")].rename(columns=lambda name: name.split(": ")[-1])
    levels = STUDY["factors"][factor]["levels"].items()
    return pd.DataFrame({name: table[np.ravel(level["columns"])].sum(axis=1) for name, level in levels})


def quintiles(data: Path) -> pd.DataFrame:
    scores = read(data, "imd2019*").set_index("lsoa11_code")["IMD_score"]
    return pd.get_dummies(pd.qcut(scores, 5, STUDY["factors"]["deprivation"]["levels"]), dtype=float)


def weight_groups(data: Path) -> pd.DataFrame:
    rows = read(data, "overweight*").query("period == '2021/22'").drop_duplicates("area_code")
    recode = STUDY["inputs"]["tables"]["excess_weight"]["recode"]
    inherited = rows.assign(area_code=rows["area_code"].map(recode)).explode("area_code").dropna(subset="area_code")
    rows = pd.concat([rows, inherited]).drop_duplicates("area_code").set_index("area_code")
    return pd.DataFrame({name: rows.eval(own["amount"]) for name, own in STUDY["factors"]["bmi"]["levels"].items()})


def people_by_stratum(data: Path) -> pd.DataFrame:
    rows = read(data, "*quin-age*", ["ORG_TYPE", "ORG_CODE", "SEX", "AGE_GROUP_5", "NUMBER_OF_PATIENTS"])
    rows = rows.query("ORG_TYPE == 'GP' and AGE_GROUP_5 != 'ALL'")
    age = rows["AGE_GROUP_5"].str.extract(r"(\d+)", expand=False).astype(int)
    bands = pd.cut(age, [14, 24, 34, 44, 54, 64, 74, 200], labels=STUDY["factors"]["age_band"]["levels"])
    # Four fifths of those aged 15 to 19 are adults.
    people = rows["NUMBER_OF_PATIENTS"] * np.where(age == 15, 0.8, 1)
    return people.groupby([rows["ORG_CODE"], rows["SEX"].str.lower(), bands]).sum().unstack([1, 2], fill_value=0)


def shares_of(amounts: pd.DataFrame) -> pd.DataFrame:
    return amounts.div(amounts.sum(axis=1), axis=0)


def combinations(parts: list[NDArray[np.float64]], operation: np.ufunc) -> NDArray[np.float64]:
    """Along the last axis."""
    return reduce(lambda one, other: operation(one[..., None], other[..., None, :]).reshape(*one.shape[:-1], -1), parts)


def prevalence(model: dict[str, Any], shares: dict[str, pd.DataFrame], national: dict[str, pd.Series]) -> pd.Series:
    odds = {x: pd.Series({k: np.ravel(v)[0] for k, v in own.items()}) for x, own in model["odds_ratios"].items()}
    effects = {factor: np.log(ratios) for factor, ratios in odds.items()}
    mixes = [pd.Series(model["reference_shares"].get(x, national.get(x)))[own.index] for x, own in odds.items()]
    weights = combinations([(mix / mix.sum()).to_numpy() for mix in mixes], np.multiply)
    log_odds = combinations([own.to_numpy() for own in effects.values()], np.add)
    intercept = brentq(lambda x: weights @ expit(x + log_odds) - model["prevalence"], -20, 20)

    by_sex, by_age = effects.pop("sex"), effects.pop("age_band")
    effects["strata"] = pd.Series({(x, y): intercept + by_sex[x] + by_age[y] for x, y in shares["strata"].columns})
    # With the factors in two halves, the sum over all cells is one matrix product.
    halves = [list(effects)[::2], list(effects)[1::2]]
    left, right = (combinations([shares[x][effects[x].index].to_numpy() for x in own], np.multiply) for own in halves)
    risks = expit(np.add.outer(*(combinations([effects[x].to_numpy() for x in own], np.add) for own in halves)))
    return pd.Series(((left @ risks) * right).sum(axis=1), shares["strata"].index)


def main(data: Path, result: Path) -> None:
    lookup, people = read(data, "LSOA_*", LOOKUP), people_by_stratum(data)
    homes = read(data, "*lsoa-all*", ["PRACTICE_CODE", "LSOA_CODE", "NUMBER_OF_PATIENTS"])
    homes = homes[homes["PRACTICE_CODE"].isin(people.index)]
    columns, lsoas = pd.factorize(homes["LSOA_CODE"])
    places = (people.index.get_indexer(homes["PRACTICE_CODE"]), columns)
    patients = csr_array((homes["NUMBER_OF_PATIENTS"], places), (len(people), len(lsoas)))

    tables = {factor: (census(data, factor), "LSOA21CD") for factor in CENSUS}
    tables |= {"deprivation": (quintiles(data), "LSOA11CD"), "bmi": (weight_groups(data), "LAD22CD")}
    shares, national = {"strata": shares_of(people)}, {}
    for factor, (amounts, geography) in tables.items():
        links = lookup.drop_duplicates(["LSOA11CD", geography])
        pooled = amounts.reindex(links[geography]).groupby(links["LSOA11CD"].to_numpy()).sum()
        of_homes = shares_of(pooled).reindex(lsoas).fillna(0)
        shares[factor] = shares_of(pd.DataFrame(patients @ of_homes.to_numpy(), people.index, amounts.columns))
        national[factor] = amounts.loc["E92000001"] if factor == "bmi" else amounts.sum()
    estimates = {name: prevalence(own["published"], shares, national) for name, own in STUDY["conditions"].items()}
    pd.DataFrame(estimates).rename_axis("area_code").to_csv(result)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
