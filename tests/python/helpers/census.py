"""Surveys drawn from Scotland's census of 2011, where every postcode sector's true prevalence is known."""

from functools import cache

import numpy as np
import pandas as pd

from support import write_study
from warehouse import Warehouse

BANDS = ["15_24", "25_34", "35_44", "45_54", "55_64", "65_74", "75_plus"]
HEALTH, PLACES = ["bad", "fair", "good"], ["sector", "council", "board", "quintile"]
SECTORS_DRAWN, ADULTS_IN_EACH = 400, 25
SIZES = ["small sectors", "middling sectors", "large sectors"]
# What the survey tells of where its respondents live. No setting of the method differs.
SURVEYS = {
    "clusters": {"design": {"weight": "weight", "psu": "sector"}},
    "clusters and councils": {"design": {"weight": "weight", "psu": "sector"}, "areas": {"council": "council"}},
    "councils": {"design": {"weight": "weight"}, "areas": {"council": "council"}},
    "nothing": {"design": {"weight": "weight"}},
}


@cache
def adults(data):
    """By sector, age band, ethnicity and health, in order of council. The census has no split by sex."""
    names = {"PS_code": "sector", "council_area": "council", "health_board": "board", "fg": "fair"}
    rows = pd.read_csv(data / "health_by_age_ethnicity_postcode_sector.csv.gz").rename(columns=names)
    rows = rows.query("age >= 4 and ethnicity != 'all'")
    rows["age"] = np.take(BANDS, np.minimum((rows["age"] - 4) // 2, 6))
    rows["ethnicity"] = np.where(rows["ethnicity"].isin(["Scot", "WB", "Irish", "OW"]), "white", "other")
    cells = rows.groupby([*PLACES, "age", "ethnicity"])[HEALTH].sum().rename_axis(columns="health").stack()
    cells = cells.reset_index(name="n").assign(sex="persons").query("n > 0")
    return cells.sort_values(["council", "sector"], kind="stable", ignore_index=True)


def draw_survey(cells, random):
    """Sectors by systematic sampling in proportion to their adults, and then adults at random from each."""
    sizes = cells.groupby("sector", sort=False)["n"].sum().to_numpy()
    ends = sizes.cumsum()
    drawn = np.searchsorted(ends, (np.arange(SECTORS_DRAWN) + random.random()) * ends[-1] / SECTORS_DRAWN, "right")
    people = np.concatenate([ends[one] - 1 - random.choice(sizes[one], ADULTS_IN_EACH, replace=False) for one in drawn])
    rows = cells.iloc[np.searchsorted(cells["n"].cumsum(), people, "right")]
    return rows.drop(columns="n").assign(weight=1, age=rows["age"].str[:2])


def estimates_beside_truth(data, folder, seed, survey="clusters"):
    """Bad health and fair health, by the papers' method with every default."""
    cells, terms = adults(data), ["age_band", "ethnicity", "deprivation"]
    counts = {"area": "sector", "sex": "sex", "age": "age"}
    parents = {level: {"code": level} for level in ("council", "board")}
    settings = {
        "areas": {"level": "sector", "country": {"code": "S92000003", "name": "Scotland"}},
        "inputs": {
            "population": {"file": "people.csv", "people": "n", **counts},
            "hierarchy": {"file": "sectors.csv", "area": "sector", "parents": parents},
            "tables": {
                "ethnicity": {"file": "ethnicity.csv", "level": "ethnicity", "count": "n", **counts},
                "quintiles": {"file": "sectors.csv", "area": "sector", "level": "quintile", "count": "n"},
            },
        },
        "survey": {"waves": {"one": {"file": "survey.csv"}}, **SURVEYS[survey]},
        "bootstrap": {"replicates": 0},
        "factors": {
            "sex": {"levels": ["persons"]},
            "age_band": {"survey": "age", "levels": BANDS},
            "ethnicity": {"local": {"table": "ethnicity"}, "levels": ["white", "other"]},
            "deprivation": {"survey": "quintile", "local": {"table": "quintiles"}, "levels": [1, 2, 3, 4, 5]},
        },
        "conditions": {name: {"outcome": f"health = '{name}'", "terms": terms} for name in HEALTH[:2]},
    }
    path = write_study(folder, settings)
    files = {"people": ["sector", "sex", "age"], "ethnicity": ["sector", "sex", "age", "ethnicity"], "sectors": PLACES}
    for name, keys in files.items():
        cells.groupby(keys)["n"].sum().to_csv(folder / f"{name}.csv")
    draw_survey(cells, np.random.default_rng(seed)).to_csv(folder / "survey.csv", index=False)

    counted = cells.assign(country="S92000003").melt(
        ["health", "n"], [*PLACES[:3], "country"], "area_level", "area_code"
    )
    counted = counted.pivot_table("n", ["area_level", "area_code"], "health", "sum", fill_value=0)
    truths = counted.div(counted.sum(axis=1), axis=0).rename_axis(columns="condition").stack().reset_index(name="truth")
    truths["true_rank"] = truths.groupby(["condition", "area_level"])["truth"].rank(ascending=False)
    warehouse = Warehouse(path)
    ranks = warehouse.query("select condition, area_key, areas as ranked, columns('rank|chance') from area_ranks")
    rows = warehouse.query("from prevalence_estimates").merge(truths).merge(ranks, how="left")
    sizes = pd.cut(rows["population"], [0, 500, 2000, np.inf], right=False, labels=SIZES).astype(str)
    return rows.assign(areas=rows["area_level"].mask(rows["area_level"] == "sector", sizes))


def scores(rows):
    figures = {"error": np.sqrt(np.mean((rows["prevalence"] - rows["truth"]) ** 2))}
    for prefix in ("", "prediction_", "model_"):
        lower, upper = rows[f"{prefix}lower_95"], rows[f"{prefix}upper_95"]
        figures[f"{prefix}holds"] = rows["truth"].between(lower, upper).mean()
        figures[f"{prefix}width"] = (upper - lower).median()
    return 100 * pd.Series(figures)


def rank_scores(rows, keys):
    rows = rows.dropna(subset="rank")
    is_highest, chance = rows["true_rank"] <= rows["ranked"] // 10, rows["chance_in_highest_tenth"]
    figures = {
        "ranks_hold": rows["true_rank"].between(rows["rank_lower_95"], rows["rank_upper_95"]),
        "share_likely": chance > 0.7,
        "likely_are_highest": is_highest.astype(float).where(chance > 0.7),
        "unlikely_are_highest": is_highest.astype(float).where(chance < 0.05),
    }
    return 100 * rows[keys].assign(**figures).groupby(keys).mean()
