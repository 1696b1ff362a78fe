"""The NHANES rows on which R's answers were worked out."""

import numpy as np
import pandas as pd

from prevalence.stats.design import Design
from prevalence.stats.sample import Sample
from prevalence.stats.terms import parse_term
from support import SHARED, reference

MAIN = ["sex", "age_band", "ethnicity", "education", "bmi_class", "income_quintile", "limiting_illness"]
SMALL = ["sex", "age_band", "limiting_illness"]
TERMS = {
    name: [parse_term(term) for term in terms]
    for name, terms in {
        "tiny": ["sex"],
        "small": SMALL,
        "small_interaction": [*SMALL, "sex:age_band"],
        "main": MAIN,
        "interaction": [*MAIN, "sex:age_band"],
    }.items()
}
PSU = {"masked": "psu", "fine": "psu_fine"}


def read(name):
    return pd.read_csv(SHARED / "reference" / name)


def r_sample(design_name, rows="all"):
    people, psu = read("analysis.csv"), PSU[design_name]
    lonely = rows.removeprefix("lonely_") if rows.startswith("lonely") else "fail"
    if lonely != "fail":
        people = people[~people["stratum"].isin([104, 105]) | (people[psu] == people[psu].min())]
    domain = {"age45": "age >= 45", "asian65": "age >= 65 and ethnicity == 'asian'"}.get(rows, "age > 0")
    analysed = people.eval(f"complete == 1 and {domain}").to_numpy()
    return _sample([people[analysed]], Design.of(people["stratum"], people[psu], people["weight"], analysed, lonely))


def r_imputed_sample(design_name):
    copies = [copy for _, copy in read("c_imputed.csv").groupby("imputation")]
    first = copies[0]
    everyone = np.ones(len(first), dtype=bool)
    return _sample(copies, Design.of(first["stratum"], first[PSU[design_name]], first["weight"], everyone, "fail"))


def _sample(copies, design):
    levels = {
        factor: [level for level in names if level in set(copies[0][factor])]
        for factor, names in reference("meta.json")["levels"].items()
    }
    codes = {f: np.array([pd.Index(names).get_indexer(copy[f]) for copy in copies]) for f, names in levels.items()}
    return Sample(design, copies[0]["htn_diagnosed"].to_numpy(float), levels, codes)
