"""A made-up country whose every figure is known, to see how often each published pair of limits holds it."""

from itertools import product

import numpy as np
import pandas as pd
import statsmodels.formula.api as smf
from scipy.special import expit, logit, ndtri
from statsmodels.genmod.families import Binomial

from prevalence.stats.agreement import agreement
from support import write_study
from warehouse import Warehouse

TOWNS, CLUSTERS, CLUSTER_SIZE = 300, 200, 30
SEXES, LEVELS = ["female", "male"], ["town", "district", "region", "country"]
# Each band's people in the European Standard Population, its effect on the log odds, and its growth.
BANDS = pd.DataFrame(
    {"standard": [36_900, 26_500, 19_500], "by_age": [0, 0.7, 1.3], "growth": [1, 1.1, 1.5], "age": [30, 50, 70]},
    pd.Index(["16_44", "45_64", "65_plus"], name="age_band"),
)
# The ages at which people die, with their band and their yearly deaths for each of its people.
DYING = {(16, 44): ("16_44", 2e-4), (45, 54): ("45_64", 8e-4), (55, 64): ("45_64", 2e-3)}
DYING |= {(65, 74): ("65_plus", 4e-3), (75, 84): ("65_plus", 8e-3), (85, 89): ("65_plus", 8e-3)}
WEIGHT, WORRIED, WORRIED_ERROR, PILLS = 0.05, 0.1, 0.005, {"no": 0.1, "yes": 0.2}
TERMS = ["sex", "age_band", "smoking"]


def years_left(age):
    return 85 - 0.85 * age


def people_of(random):
    """By town, sex, age and smoking. Neighbours' effects are alike, and have a standard deviation of 0.25 in all."""
    number = np.arange(TOWNS)
    towns = pd.DataFrame({"town": [f"T{n}" for n in number], "country": "ALL"})
    towns = towns.assign(district=[f"D{n // 10}" for n in number], region=[f"R{n // 30}" for n in number])
    towns["size"], towns["smokers"] = random.lognormal(8.5, 0.7, TOWNS), random.uniform(0.1, 0.5, TOWNS)
    for name in ("cough", "worry"):
        towns[name] = sum(random.normal(0, sd, TOWNS // n).repeat(n) for n, sd in [(1, 0.185), (10, 0.1), (30, 0.135)])
    cells = pd.DataFrame(product(SEXES, BANDS.index, PILLS), columns=TERMS).join(BANDS, on="age_band")
    cells = towns.merge(cells, how="cross")
    smokes = cells["smoking"] == "yes"
    cells["n"] = (cells["size"] / 6 * np.where(smokes, cells["smokers"], 1 - cells["smokers"])).round() + 1
    cells["cough"] = expit(cells["cough"] - 2.6 + cells["by_age"] + 0.2 * (cells["sex"] == "male") + 0.7 * smokes)
    worry = expit(cells["worry"] + logit(cells["smoking"].map(PILLS) * 0.77))
    cells["worry"] = worry * WORRIED / np.average(worry, weights=cells["n"])
    return cells


def survey_of(cells, random):
    sizes, by_town = cells.groupby("town")["n"].sum(), dict(list(cells.groupby("town")))
    drawn = random.choice(sizes.index, CLUSTERS, p=sizes / sizes.sum())
    clusters = (by_town[town] for town in drawn)
    rows = pd.concat(
        own.iloc[random.choice(len(own), CLUSTER_SIZE, p=own["n"] / own["n"].sum())].assign(psu=psu)
        for psu, own in enumerate(clusters)
    )
    rows = rows.assign(ill=(random.random(len(rows)) < rows["cough"]).astype(int), weight=1)
    return rows[["sex", "age", "smoking", "ill", "psu", "weight"]]


def files_of(cells, years, random):
    def summed(*keys):
        return cells.groupby(list(keys), as_index=False)["n"].sum()

    ages = pd.DataFrame([(f"{a}-{b}", *own) for (a, b), own in DYING.items()], columns=["ages", "age_band", "rate"])
    deaths = summed("town", *TERMS).merge(ages).merge(pd.Series(range(2020, 2020 + years), name="year"), how="cross")
    lists, today = summed("town").set_index("town")["n"], summed("country", "sex", "age_band")
    cases = (cells["n"] * cells["cough"]).groupby(cells["town"]).sum()
    # Towns are too alike in their cough for it to have signals.
    by_smoking = cases * cells.groupby("town")["smokers"].first()
    later = today.assign(n=today["n"] * today["age_band"].map(BANDS["growth"]), year=2035)
    return {
        "people": summed("town", "sex", "age_band"),
        "towns": cells[LEVELS].drop_duplicates(),
        "smoking": summed("town", "smoking"),
        "survey": survey_of(cells, random),
        "deaths": deaths.assign(n=random.poisson(deaths["n"] * deaths["rate"]), cause="J40"),
        "life": pd.DataFrame([(sex, age, years_left(age)) for sex in SEXES for age in (0, 95)], columns=[*"sae"]),
        "projections": pd.concat([today.assign(year=2025), later]),
        "qof": pd.concat(
            pd.DataFrame({"n": own, "list": lists, "group": group}).reset_index()
            for group, own in [("HYP", random.poisson(0.9 * cases)), ("AF", random.spawn(1)[0].poisson(by_smoking))]
        ),
        "pills": pd.DataFrame({"smoking": list(PILLS), "n": [1000 * x for x in PILLS.values()], "among": 1000}),
    }


def settings_of(random):
    counts = {"sex": "sex", "age": "age_band", "people": "n"}
    stated = {sex: float(random.normal(WORRIED, WORRIED_ERROR)) for sex in SEXES}
    limits = {sex: [own - 1.96 * WORRIED_ERROR, own + 1.96 * WORRIED_ERROR] for sex, own in stated.items()}
    burden = {"severities": {"ill": {"share": 1, "weight": WEIGHT}}, "cause": "J40"}
    deaths = {
        "sex": "sex",
        "age": "ages",
        "year": "year",
        "cause": "cause",
        "count": "n",
        "level": "smoking",
        "top_age": 89,
    }
    return {
        "synthetic": True,
        "areas": {"level": "town", "country": {"code": "ALL", "name": "Everywhere"}},
        "inputs": {
            "population": {"file": "people.csv", "area": "town", **counts},
            "hierarchy": {"file": "towns.csv", "area": "town", "parents": {x: {"code": x} for x in LEVELS[1:3]}},
            "tables": {"smoking": {"file": "smoking.csv", "area": "town", "level": "smoking", "count": "n"}},
            "registers": {"file": "qof.csv", "area": "town", "group": "group", "cases": "n", "list_size": "list"},
            "deaths": {"file": "deaths.csv", "area": "town", **deaths},
            "life_table": {"file": "life.csv", "sex": "s", "age": "a", "years_left": "e"},
            "projections": {"file": "projections.csv", "area": "country", "year": "year", **counts},
            "proxies": {"pills": {"file": "pills.csv", "level": "smoking", "count": "n", "people": "among"}},
        },
        "survey": {"waves": {"one": {"file": "survey.csv"}}, "design": {"weight": "weight", "psu": "psu"}},
        "bootstrap": {"replicates": 200},
        "forecast": {"base_year": 2025, "years": [2035], "level": "country"},
        "burden": {"deprivation": {"factor": "smoking", "most": "yes", "least": "no"}},
        "factors": {
            "sex": {"levels": SEXES},
            "age_band": {"survey": "age", "levels": list(BANDS.index)},
            "smoking": {"local": {"table": "smoking"}, "levels": list(PILLS)},
        },
        "conditions": {
            "cough": {"outcome": "ill = 1", "terms": TERMS, "qof_group": "HYP", "burden": burden},
            "flutter": {"qof_group": "AF"},
            "worry": {
                "proxy": {"table": "pills", "factor": "smoking", "prevalence": stated, "prevalence_limits": limits},
                "burden": burden,
            },
        },
    }


class Truths:
    """By sums over the whole population. The model's truth is the regression that everyone's answers would give."""

    def __init__(self, cells, random):
        formula = "cough ~ sex + age_band + smoking"
        self.fit = smf.glm(formula, cells, family=Binomial(), var_weights=cells["n"]).fit()
        lost = dict.fromkeys(BANDS.index, 0)
        for (first, last), (band, rate) in DYING.items():
            lost[band] += rate * years_left((first + last + 1) / 2)
        counted = random.binomial(cells["n"].astype(int), cells["cough"]) / cells["n"]
        self.cells = cells.assign(model=self.fit.fittedvalues, counted=counted, lost=cells["age_band"].map(lost))
        self.rows = pd.concat(self.cells.assign(area_code=self.cells[level]) for level in LEVELS)

    def total(self, values, keys=("area_code",)):
        return self.rows.eval(f"n * ({values})").groupby([self.rows[key] for key in keys]).sum()

    def mean(self, values, keys=("area_code",), weights="1"):
        return self.total(f"{weights} * ({values})", keys) / self.total(weights, keys)

    def rate(self, values, keys=("area_code",)):
        by_band = self.mean(values, [*keys, "age_band"]).unstack()
        return 1e5 * by_band @ BANDS["standard"] / BANDS["standard"].sum()

    def odds_ratios(self):
        return np.exp(self.fit.params[1:]).rename(lambda name: name.split("T.")[1][:-1])

    def roc_area(self):
        groups = self.cells.assign(ill=self.cells.eval("n * cough")).groupby(self.cells["model"].round(9))
        ill, well = groups["ill"].sum(), groups["n"].sum() - groups["ill"].sum()
        return (ill * (well.cumsum() - well / 2)).sum() / ill.sum() / well.sum()


def coverage(folder, seed):
    """For one country, the share of each pair of limits that holds its truth. Odd seeds have three years of deaths."""
    random, years = np.random.default_rng(seed), 1 + 2 * (seed % 2)
    cells, path = people_of(random), write_study(folder, settings_of(random))
    for name, rows in files_of(cells, years, random).items():
        rows.to_csv(folder / f"{name}.csv", index=False)
    warehouse, true, held = Warehouse(path), Truths(cells, random), {}

    def score(table, prefix, truth, where="condition = 'cough'", keys="area_code", kind="", ends="95"):
        rows = warehouse.query(f"from {table} where {where}").set_index(keys).dropna(subset=f"{prefix}lower_{ends}")
        truth = truth.reindex(rows.index) if isinstance(truth, pd.Series) else truth
        holds = (rows[f"{prefix}lower_{ends}"] <= truth) & (truth <= rows[f"{prefix}upper_{ends}"])
        held[table, f"{prefix}lower_{ends}", kind] = holds.mean()

    for level in LEVELS:
        where = f"condition = 'cough' and area_level = '{level}'"
        score("prevalence_estimates", "", true.mean("cough"), where, kind=level)
    score("prevalence_estimates", "", true.mean("worry"), "condition = 'worry'", kind="by a proxy")
    score("prevalence_estimates", "prediction_", true.mean("counted"))
    for prefix in ("model_", "bootstrap_", "bootstrap_normal_"):
        score("prevalence_estimates", prefix, true.mean("model"))
    score("prevalence_forecasts", "", true.mean("cough", weights="growth"))
    score("prevalence_forecasts", "model_", true.mean("model", weights="growth"))
    for measure, lost, kind in [("yld", "", ""), ("daly", " + lost", f"deaths of {years} years")]:
        score("disease_burden", f"{measure}_", true.total(f"{WEIGHT} * cough{lost}"), kind=kind)
        score("disease_burden", f"{measure}_rate_", true.rate(f"{WEIGHT} * cough{lost}"), kind=kind)
        by_level = true.rate(f"{WEIGHT} * worry{lost}", ["area_code", "smoking"])
        score(
            "burden_by_deprivation", f"{measure}_rate_", by_level, "condition = 'worry'", ["area_code", "level"], kind
        )
    score(
        "model_coefficients",
        "",
        true.odds_ratios(),
        "model = 'local' and term != 'intercept' and condition = 'cough'",
        "level",
    )
    score("model_performance", "", true.roc_area(), keys="model")
    by_group = pd.concat(true.mean("cough", [factor]) for factor in TERMS[:2])
    score("direct_estimates", "", by_group, "breakdown in ('sex', 'age_band')", "level")
    score("regional_validation", "direct_", true.mean("cough"))
    ratios = warehouse.query("from case_finding where condition = 'flutter'").set_index("area_code")["relative_ratio"]
    for ends in ("95", "998"):
        score("case_finding", "funnel_", ratios, "condition = 'flutter'", ends=ends)
    held["qof_agreement", "lower_95", ""] = agreement_coverage(random)
    return pd.Series(held).rename_axis(["table", "column", "kind"])


def agreement_coverage(random):
    """Its limits take the areas to be a sample. These have a correlation of 1/2, so their differences have SD 1."""
    z, quartile = ndtri([0.975, 0.75])
    truths = {"tau_a": 1 / 3, "scale_tau_a": 0, "difference_mean": 0, "agreement_lower": -z, "agreement_upper": z}
    truths |= {"difference_p25": -quartile, "difference_p50": 0, "difference_p75": quartile}
    found = agreement(*random.multivariate_normal([0, 0], [[1, 0.5], [0.5, 1]], TOWNS).T)
    return np.mean([found[name].lower_95 <= truth <= found[name].upper_95 for name, truth in truths.items()])
