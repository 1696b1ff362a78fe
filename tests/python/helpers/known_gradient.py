"""A made-up country of practices and homes, whose true gradients, what-ifs and ranks are known."""

from itertools import product

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from known_truth import BANDS, SEXES
from support import write_study
from warehouse import Warehouse

HOMES, PRACTICES, HOMES_OF_EACH, CLUSTERS, CLUSTER_SIZE = 900, 90, 30, 200, 30
FIFTHS, LEVELS = ["a", "b", "c", "d", "e"], ["practice", "district", "country"]


def slope_and_ratio(people, prevalences):
    """By weighted least squares on the log odds."""
    shares = np.asarray(people) / np.sum(people)
    slope, start = np.polyfit(shares.cumsum() - shares / 2, logit(np.asarray(prevalences)), 1, w=np.sqrt(shares))
    return expit(start + slope) - expit(start), expit(start + slope) / expit(start)


def people_of(random):
    """By practice, home, sex, age and smoking. Neighbours' effects are alike, and have an SD of 0.25 in all."""
    homes = pd.DataFrame({"home": [f"H{n}" for n in range(HOMES)]})
    homes["score"] = random.normal(0, 1, HOMES) + random.normal(0, 0.5, HOMES // 30).repeat(30)
    homes["fifth"] = pd.qcut(homes["score"], 5, labels=False)
    homes["smokers"] = expit(random.normal(-1.2 + 0.3 * homes["score"], 0.3))
    homes["effect"] = sum(random.normal(0, sd, HOMES // n).repeat(n) for n, sd in [(1, 0.185), (10, 0.1), (90, 0.135)])
    lists = pd.DataFrame(product(range(PRACTICES), range(HOMES_OF_EACH)), columns=["number", "place"])
    lists = lists.assign(
        practice="P" + lists["number"].astype(str),
        district="D" + (lists["number"] // 9).astype(str),
        home="H" + ((lists["number"] * HOMES // PRACTICES + lists["place"]) % HOMES).astype(str),
        patients=random.lognormal(5.5, 0.7, len(lists)).round() + 1,
        country="ALL",
    )
    cells = pd.DataFrame(product(SEXES, BANDS.index, ["no", "yes"]), columns=["sex", "age_band", "smoking"])
    cells = lists.merge(homes).merge(cells.join(BANDS, on="age_band"), how="cross")
    smokes = cells["smoking"] == "yes"
    cells["n"] = cells["patients"] / 6 * np.where(smokes, cells["smokers"], 1 - cells["smokers"])
    never = cells["effect"] - 2.8 + cells["by_age"] + 0.2 * (cells["sex"] == "male") + 0.12 * cells["fifth"]
    cells["never"], cells["risk"] = expit(never), expit(never + 0.7 * smokes)
    return cells.assign(wealth=np.take(FIFTHS, cells["fifth"]))


def warehouse_of(folder, cells, random):
    sizes, by_home = cells.groupby("home")["n"].sum(), cells.groupby("home").indices
    drawn = [cells.iloc[by_home[home]] for home in random.choice(sizes.index, CLUSTERS, p=sizes / sizes.sum())]
    survey = pd.concat(
        own.iloc[random.choice(len(own), CLUSTER_SIZE, p=own["n"] / own["n"].sum())].assign(psu=psu)
        for psu, own in enumerate(drawn)
    )
    survey = survey.assign(ill=(random.random(len(survey)) < survey["risk"]).astype(int), weight=1)
    files = {
        "people": cells.groupby(["practice", "sex", "age_band"], as_index=False)["n"].sum().round(6),
        "homes": cells[["practice", "home", "patients"]].drop_duplicates(),
        "practices": cells[["practice", "district"]].drop_duplicates(),
        "zones": cells[["home", "score", "smokers"]].drop_duplicates(),
        "survey": survey[["sex", "age", "smoking", "wealth", "ill", "psu", "weight"]],
    }
    settings = {
        "synthetic": True,
        "areas": {"level": "practice", "country": {"code": "ALL", "name": "Everywhere"}},
        "inputs": {
            "population": {"file": "people.csv", "area": "practice", "sex": "sex", "age": "age_band", "people": "n"},
            "registrations": {"file": "homes.csv", "area": "practice", "lsoa": "home", "patients": "patients"},
            "hierarchy": {"file": "practices.csv", "area": "practice", "parents": {"district": {"code": "district"}}},
            "tables": {"zones": {"file": "zones.csv", "area": "home"}},
        },
        "survey": {"waves": {"one": {"file": "survey.csv"}}, "design": {"weight": "weight", "psu": "psu"}},
        "bootstrap": {"replicates": 0},
        "factors": {
            "sex": {"levels": SEXES},
            "age_band": {"survey": "age", "levels": list(BANDS.index)},
            "smoking": {
                "local": {"table": "zones"},
                "levels": {"no": {"amount": "1 - smokers"}, "yes": {"amount": "smokers"}},
            },
            "wealth": {"local": {"table": "zones", "score": "score"}, "levels": FIFTHS},
        },
        "conditions": {"cough": {"outcome": "ill = 1", "terms": ["sex", "age_band", "smoking", "wealth"]}},
        "what_ifs": {"half": {"moves": [{"factor": "smoking", "from": "yes", "to": "no", "share": 0.5}]}},
        "groups": ["wealth"],
    }
    return Warehouse(write_study(folder, settings, **{name: rows.to_csv(index=False) for name, rows in files.items()}))


def coverage(folder, seed):
    """For one country, the share of each pair of limits that holds its truth."""
    random = np.random.default_rng(seed)
    cells = people_of(random)
    warehouse, held = warehouse_of(folder, cells, random), {}
    cells = cells.assign(cases=cells.eval("n * risk"), spared=cells.eval("n * (risk - never)"))
    rows = pd.concat(cells.assign(area_code=cells[level], area_level=level) for level in LEVELS)
    areas = rows.groupby(["area_level", "area_code"])[["n", "cases", "spared"]].sum()
    groups = rows.groupby(["area_level", "area_code", "wealth"])[["n", "cases"]].sum()
    bands = rows.groupby(["area_level", "area_code", "wealth", "age_band"])[["n", "cases"]].sum().eval("cases / n")
    groups["standardised"] = bands.unstack() @ BANDS["standard"] / BANDS["standard"].sum()
    lines = groups.groupby(level=[0, 1]).filter(lambda own: len(own) == 5).groupby(level=[0, 1])
    indices = lines.apply(lambda own: pd.Series(slope_and_ratio(own["n"], own["standardised"])))
    counted = pd.Series(random.binomial(areas["n"].astype(int), areas.eval("cases / n")), areas.index) / areas["n"]

    def score(table, prefix, truth, where="true"):
        found = warehouse.query(f"from {table} where {where}").rename(columns={"level": "wealth"})
        found = found.set_index(truth.index.names).dropna(subset=f"{prefix}lower_95")
        holds = truth.reindex(found.index).between(found[f"{prefix}lower_95"], found[f"{prefix}upper_95"])
        held.update({(table, f"{prefix}lower_95", level): own.mean() for level, own in holds.groupby("area_level")})

    score("what_if_estimates", "change_", -areas["spared"] / 2)
    score("what_if_estimates", "prevalence_change_", areas.eval("-spared / n / 2"))
    score("attributable_fractions", "", areas.eval("spared / cases"), "factor = 'smoking'")
    score("prevalence_by_group", "", groups.eval("cases / n"))
    score("prevalence_by_group", "standardised_", groups["standardised"])
    score("inequalities", "slope_", indices[0])
    score("inequalities", "relative_", indices[1])
    score("area_ranks", "rank_", counted.groupby("area_level").rank(ascending=False))
    return pd.Series(held).rename_axis(["table", "column", "kind"])
