"""Small made-up studies, with their settings drawn at random and together."""

import copy
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
from scipy.special import expit

from forms import FORMS, write_in
from prevalence.readers.model_file import ModelFile
from support import write_study
from warehouse import Warehouse

SEXES, BANDS = ["female", "male"], ["16_44", "45_64", "65_plus"]
AGES = {"0-14": (0, 14), "15-19": (15, 19), "20-44": (20, 44), "45-64": (45, 64), "65+": (65, 120)}
DISTRICTS, WEALTH = ["D1", "D2", "D3", "D4"], ["rich", "middling", "poor"]
ODDS_RATIOS = {
    "sex": {"female": 1, "male": 1.3},
    "age_band": dict(zip(BANDS, [1, 2, 4], strict=True)),
    "smoking": {"no": 1, "yes": 2},
    "wealth": dict(zip(WEALTH, [1, 1.2, 1.6], strict=True)),
}
# In bands that are not the study's.
RATES = {"16-34": 4, "35-64": 18, "65-79": 35, "80+": 45}
COUNTS = {"sex": "sex", "age": "age"}
# Each choice, with its options and their chances.
CHOICES = {
    "source": {"published": 5, "fitted": 5, "model_file": 2, "stated_proxy": 2, "surveyed_proxy": 1},
    "min_age": {None: 5, 45: 2, 50: 1},
    "max_age": {None: 5, 64: 1},
    "sexes": {None: 4, "female": 1, "male": 1},
    "is_apportioned": {True: 1, False: 1},
    "benchmark": {None: 4, "prevalence": 1, "cases": 2},
    "benchmark_level": {"country": 2, "district": 1},
    "among": {None: 1, "everyone": 2, "reported": 1},
    "without_homes": {True: 1, False: 1},
    "without_elders": {True: 1, False: 3},
    "without_counts": {True: 1, False: 7},
    "covered_districts": {4: 4, 3: 1, 1: 1},
    "least_region_cover": {0.25: 3, 0.05: 1},
    "withholds": {True: 1, False: 3},
    "forecasts": {True: 1, False: 1},
    "bootstraps": {True: 1, False: 2},
    "has_burden": {True: 1, False: 1},
    "qof_sexes": {None: 5, "female": 1},
    "has_strict_registers": {True: 1, False: 3},
    "published_level": {"prevalence": 2, "intercept": 1, "stated_rates": 2, "rates_in_a_file": 2},
    "has_limits": {True: 2, False: 1},
    "has_printed_interaction": {True: 1, False: 2},
    "has_earlier_year": {True: 1, False: 3},
    "has_strict_lists": {True: 1, False: 3},
    "practices": {12: 5, 36: 1},
    "register_alone": {None: 2, "with every factor": 2, "without wealth": 1},
    "multilevel": {None: 4, "districts": 1, "covariate": 2, "two_levels": 1},
    "names_areas_by_code": {True: 1, False: 1},
    "within_area_variance": {1: 2, 0.3: 1},
    "has_replicate_weights": {True: 1, False: 3},
    "has_remainder": {True: 1, False: 3},
    "is_proxy_by_level": {True: 1, False: 2},
    "validates": {True: 1, False: 3},
    "area_sd": {0.25: 3, 0.4: 1},
    "ever_diagnosed": {None: 2, "of an unknown share": 1, "of a stated share": 1},
}
# What a study asks. None moves an estimate, so they are drawn apart from the rest.
QUESTIONS = {
    "what_if": {None: 2, "of both factors": 1, "of wealth": 1},
    "groups": {None: 2, "of wealth": 1, "of every kind": 1},
    "ranks": {True: 3, False: 1},
    "report_on": {None: 2, "pcn": 1, "district": 1},
}
MOVES = [
    {"factor": "wealth", "from": ["poor", "middling"], "to": "rich", "share": 0.3},
    {"factor": "wealth", "from": ["poor"], "to": "middling", "share": 0.7},
    {"factor": "smoking", "from": ["yes"], "to": "no", "share": 0.5},
]
GROUPINGS = [
    {"factor": "wealth"},
    {"factor": "smoking"},
    {"factor": "wealth", "parts": 4},
    {"factor": "wealth", "within": "pcn"},
    {"factor": "wealth", "parts": 2, "within": "district"},
]
# These need a fit, so they are seldom drawn without one.
WITH_A_FIT = {"rakes": 0.35, "has_area_effects": 0.5, "has_false_negatives": 0.25}


@dataclass
class SmallStudy:
    choices: dict
    settings: dict
    files: dict

    @property
    def condition(self):
        return self.settings["conditions"]["cough"]

    @property
    def earlier_registers(self):
        """One practice has closed since."""
        rows = self.files["qof"]
        return rows.assign(n=(0.9 * rows["n"]).round(), practice=rows["practice"].replace("P01", "GONE"))

    def copy(self):
        return copy.deepcopy(self)

    def warehouse(self, folder, validate=False):
        settings = copy.deepcopy(self.settings)
        registers = settings["inputs"].pop("registers") if self.choices["has_earlier_year"] else None
        write_in(self.choices["form"], folder, settings, self.files)
        if registers:
            settings["inputs"]["registers"] = registers | {"file": "qof_*", "stack": True}
            self.files["qof"].to_csv(folder / "qof_2425.csv", index=False)
            self.earlier_registers.to_csv(folder / "qof_2324.csv", index=False)
        path = write_study(folder, settings)
        if "model" in self.files:
            (folder / "model.json").write_text(self.files["model"])
        return Warehouse(path, validate=validate)

    def people(self, first=None, last=None, sexes=None):
        """Each practice's head count, by default at the condition's ages and sexes."""
        first, last = first or self.condition.get("min_age", 16), last or self.condition.get("max_age", 120)
        rows = self.files["people"]
        rows = rows[rows["sex"].isin(sexes or self.condition.get("sexes", SEXES))]
        shares = {band: max(min(b, last) - max(a, first) + 1, 0) / (b - a + 1) for band, (a, b) in AGES.items()}
        return (rows["n"] * rows["age"].map(shares)).groupby(rows["practice"]).sum()


def draw(seed, **fixed):
    random = np.random.default_rng(seed)
    choices = _chosen(CHOICES, random) | _chosen(QUESTIONS, np.random.default_rng([seed, 1]))
    is_fitted = (choices | fixed)["source"] == "fitted"
    choices |= {name: random.random() < (chance if is_fitted else 0.02) for name, chance in WITH_A_FIT.items()}
    choices["has_false_negatives"] &= is_fitted
    if not is_fitted:
        choices["multilevel"] = None
    elif (choices | fixed)["multilevel"]:
        # Neither can go with it, so they are seldom drawn.
        choices |= {name: random.random() < 0.1 for name in ("rakes", "has_area_effects")}
    if (choices | fixed)["rakes"] and seed % 4:
        choices["what_if"] = None
    # The forms take turns, so that a few dozen studies have them all.
    choices |= {"form": list(FORMS)[seed % len(FORMS)]} | fixed
    study = SmallStudy(choices, _settings(choices), _areas(choices, random))
    _add_model(study, random)
    _add_options(study, random)
    _add_questions(study)
    if "survey" in study.files:
        _add_survey_options(study, random)
    return study


def _chosen(choices, random):
    return {
        name: list(options)[random.choice(len(options), p=np.divide([*options.values()], sum(options.values())))]
        for name, options in choices.items()
    }


def plain(seed=0, **fixed):
    """A study with the first option of each choice but these, no fault in its files, and nothing else switched on."""
    off = {name: False if False in options else next(iter(options)) for name, options in (CHOICES | QUESTIONS).items()}
    return draw(seed, **off | dict.fromkeys(WITH_A_FIT, False) | {"form": "csv"} | fixed)


def _settings(choices):
    district = {"district": {"code": "district"}}
    inputs = {
        "population": {"file": "people.csv", "area": "practice", "people": "n", **COUNTS},
        "registrations": {"file": "homes.csv", "area": "practice", "lsoa": "lsoa", "patients": "n"},
        "hierarchy": {"file": "practices.csv", "area": "practice", "parents": {"pcn": {"code": "pcn"}}},
        "registers": {"file": "qof.csv", "area": "practice", "group": "group", "cases": "n", "list_size": "list"},
        "tables": {"lsoas": {"file": "lsoas.csv", "area": "lsoa"}},
    }
    if choices["is_apportioned"]:
        inputs["lookups"] = {"lsoas": {"file": "lsoas.csv", "geographies": {"lsoa": {"code": "lsoa"}, **district}}}
    else:
        inputs["hierarchy"]["parents"] |= district
    limits = {key: choices[key] for key in ("min_age", "max_age") if choices[key]}
    limits |= {key: [choices[key]] for key in ("sexes", "qof_sexes") if choices[key]}
    return {
        "synthetic": True,
        "areas": {
            "level": "practice",
            "apportioned": ["district"] if choices["is_apportioned"] else [],
            "country": {"code": "ALL", "name": "Everywhere"},
        },
        "inputs": inputs,
        "factors": {
            "sex": {"levels": SEXES},
            "age_band": {"survey": "age", "levels": BANDS},
            "smoking": {
                "local": {"table": "lsoas"},
                "levels": {"no": {"columns": "never"}, "yes": {"columns": "ever"}},
            },
            "wealth": {"local": {"table": "lsoas", "score": "score"}, "levels": WEALTH},
            "district": {"levels": DISTRICTS},
        },
        "conditions": {"cough": {"qof_group": "DEP", **limits}},
        "imputation": {"copies": 0},
        "bootstrap": {"replicates": 40 if choices["bootstraps"] else 0},
        "estimation": {"least_region_cover": choices["least_region_cover"]},
        "thresholds": {},
    }


def _areas(choices, random):
    """Practices that each have most of their patients in one district. P11 is small."""
    lsoas = pd.DataFrame({"lsoa": [f"E{n:02}" for n in range(16)], "district": np.repeat(DISTRICTS, 4)})
    lsoas = lsoas.assign(never=random.integers(50, 90, 16), ever=random.integers(10, 50, 16), score=random.random(16))
    numbers = np.arange(choices["practices"])
    practices = pd.DataFrame({"practice": [f"P{n:02}" for n in numbers], "pcn": [f"N{n // 3}" for n in numbers]})
    practices["district"] = np.take(DISTRICTS, numbers % choices["covered_districts"])
    people = pd.DataFrame(product(practices["practice"], SEXES, AGES), columns=["practice", "sex", "age"])
    people["n"] = random.integers(200, 700, len(people)) // np.where(people["practice"] == "P11", 25, 1) * 10.0
    if choices["without_elders"]:
        people.loc[(people["practice"] == "P02") & people["age"].isin(["45-64", "65+"]), "n"] = 0
    homes = practices.merge(lsoas, how="cross", suffixes=("", "_of_home"))
    near = np.where(homes["district"] == homes["district_of_home"], 1, 0.004 * (random.random(len(homes)) < 0.3))
    weights = pd.Series(near * random.uniform(0.2, 1, len(homes)))
    lists = people.groupby("practice")["n"].sum()
    homes["n"] = (weights / weights.groupby(homes["practice"]).transform("sum") * homes["practice"].map(lists)).round()
    homes = homes[(homes["n"] > 0) & ~((homes["practice"] == "P05") & choices["without_homes"])]
    if choices["without_counts"]:
        people = people[people["practice"] != "P07"]
    return {"lsoas": lsoas, "practices": practices, "people": people, "homes": homes[["practice", "lsoa", "n"]]}


def _add_model(study, random):
    source, condition = study.choices["source"], study.condition
    if source == "published":
        condition["published"] = _published(study)
    elif source == "model_file":
        condition["model_file"], study.files["model"] = "model.json", _model_file(random)
    elif source == "fitted":
        condition["terms"] = [*ODDS_RATIOS, *(["age_band:smoking"] if random.random() < 0.3 else [])]
    else:
        pills = pd.DataFrame(product(SEXES, list(AGES)[1:], WEALTH), columns=["sex", "age", "wealth"])
        study.files["pills"] = pills.assign(n=random.integers(70, 100, len(pills)))
        study.settings["inputs"]["proxies"] = {
            "pills": {"file": "pills.csv", "count": "n", "level": "wealth", **COUNTS}
        }
        condition["proxy"] = {"table": "pills", "factor": "wealth"}
    if "proxy" in source and study.choices["is_proxy_by_level"]:
        study.files["pills"] = pd.DataFrame({"wealth": WEALTH, "n": [90, 130, 200], "among": [1000, 1100, 1200]})
        own = {"file": "pills.csv", "count": "n", "level": "wealth", "people": "among"}
        study.settings["inputs"]["proxies"]["pills"] = own
    if source == "stated_proxy":
        condition["proxy"]["prevalence"] = {"female": 0.12, "male": 0.09}
        condition["proxy"] |= {"among": study.choices["among"]} if study.choices["among"] else {}
    if source == "stated_proxy" and study.choices["has_limits"]:
        condition["proxy"]["prevalence_limits"] = {"female": [0.11, 0.13], "male": [0.07, 0.11]}
    if source in ("fitted", "surveyed_proxy"):
        condition["outcome"], study.files["survey"] = "ill = 1", _survey(random)
        design = {"weight": "weight", "stratum": "district", "psu": "psu"}
        study.settings["survey"] = {"waves": {"one": {"file": "survey.csv"}}, "design": design, "region": "district"}


def _published(study):
    def printed(value):
        return [value, value / 1.2, value * 1.2] if study.choices["has_limits"] and value != 1 else value

    ratios = {term: {level: printed(x) for level, x in own.items()} for term, own in ODDS_RATIOS.items()}
    if study.choices["has_printed_interaction"]:
        ratios |= {"age_band:smoking": {"65_plus:yes": printed(0.7)}, "smoking:wealth": {"yes:poor": printed(1.4)}}
    model, level = {"source": "made up", "odds_ratios": ratios}, study.choices["published_level"]
    if "rates" not in level:
        shares = {"sex": dict.fromkeys(SEXES, 1), "age_band": dict(zip(BANDS, [5, 3, 2], strict=True))}
        return model | {"reference_shares": shares, level: {"prevalence": 0.25, "intercept": -2.3}[level]}
    del ratios["sex"], ratios["age_band"]
    if level == "stated_rates":
        return model | {"rates": {"per": 100, "values": {"all": {band: printed(x) for band, x in RATES.items()}}}}
    rows = pd.DataFrame(product(SEXES, RATES), columns=["sex", "age"]).replace("80+", "65+").query("age != '65-79'")
    study.files["rates"] = rows.assign(n=[4, 18, 38, 5, 21, 41], source="made up")
    study.settings["inputs"]["rates"] = {"cough": {"file": "rates.csv", "rate": "n", **COUNTS}}
    if study.choices["has_limits"]:
        study.settings["inputs"]["rates"]["cough"] |= {"derive": {"asked": "500"}, "base": "asked"}
    return model | {"rates": {"per": 100, "table": "cough"}}


def _survey(random, size=3000):
    levels = {name: list(ratios) for name, ratios in ODDS_RATIOS.items()} | {"district": DISTRICTS}
    rows = pd.DataFrame({name: random.choice(own, size) for name, own in levels.items()})
    log_odds = sum(np.log(rows[name].map(ratios)) for name, ratios in ODDS_RATIOS.items())
    log_odds += rows["district"].map(dict(zip(DISTRICTS, [-0.4, 0.3, -0.1, 0.4], strict=True))) - 2.8
    return rows.assign(
        age=rows.pop("age_band").map(dict(zip(BANDS, [20, 45, 65], strict=True))) + random.integers(20, size=size),
        ill=(random.random(size) < expit(log_odds)).astype(int),
        pills=(random.random(size) < 0.02).astype(int),
        weight=random.integers(5, 20, size) / 10,
        psu=random.integers(15, size=size),
    )


def _model_file(random):
    ratios = [(name, level, ratio) for name, own in ODDS_RATIOS.items() for level, ratio in list(own.items())[1:]]
    coefficients = [
        {"term": term, "level": level, "estimate": np.log(ratio), "degrees_of_freedom": 50}
        for term, level, ratio in [("intercept", "all", 0.08), *ratios]
    ]
    return ModelFile(
        **{"study": "other", "condition": "cough", "is_synthetic": True, "respondents": 3000},
        **{"min_age": 16, "max_age": 120, "terms": list(ODDS_RATIOS), "dropped_replicates": 0},
        levels={name: list(own) for name, own in ODDS_RATIOS.items()},
        coefficients=coefficients,
        covariance=(0.01 * np.eye(len(coefficients))).tolist(),
        replicates=random.normal([one["estimate"] for one in coefficients], 0.1, (40, len(coefficients))).tolist(),
    ).to_text()


def _add_options(study, random):
    choices, settings, condition = study.choices, study.settings, study.condition
    settings["estimation"] |= {"joint": "raked" if choices["rakes"] else "independent"}
    settings["estimation"] |= {"area_effects": bool(choices["has_area_effects"])}
    everyone, adults = (
        study.files["people"].groupby("practice")["n"].sum(),
        study.people(18, 120, condition.get("qof_sexes", SEXES)),
    )
    study.files["qof"] = pd.concat(
        pd.DataFrame({"group": group, "n": (lists * random.uniform(0.1, 0.2, len(lists))).round(), "list": lists})
        for group, lists in [("HYP", everyone), ("DEP", adults)]
    ).reset_index()
    if choices["practices"] > 12:
        of_elders = 0.4 * study.people(45, 120, condition.get("qof_sexes", SEXES))
        study.files["qof"]["n"] = (
            study.files["qof"]["practice"].map(of_elders) + 0.02 * study.files["qof"]["n"]
        ).round()
    settings["estimation"] |= {key: choices[key] for key in ("within_area_variance", "area_sd")}
    if choices["has_remainder"]:
        settings["factors"]["smoking"]["levels"]["no"] = {"amount": "never + ever", "is_remainder": True}
    if choices["register_alone"]:
        settings["conditions"]["pressure"] = {"qof_group": "HYP"}
        settings["factors"]["wealth"]["in_usual_register"] = choices["register_alone"] != "without wealth"
    if choices["has_strict_lists"]:
        settings["thresholds"] |= {"unusual_ages": 0.05, "unusual_sexes": 0.04, "scattered_list": 1.1}
        settings["thresholds"] |= {"outgrown_list": 1, "sudden_change": 0.05}
    if choices["has_strict_registers"]:
        settings["thresholds"] |= {"detection_ratio": [0.6, 1.1], "register_share": 0.18, "register_ratio": 1.3}
    if choices["has_false_negatives"]:
        condition["false_negatives"] = {"evidence": "pills = 1", "min_age": 45}
    if choices["withholds"]:
        settings["thresholds"]["withhold_below"] = int(0.03 * study.people().median())
    if choices["benchmark"]:
        condition["benchmark"] = _benchmark(study, random)
    if choices["has_burden"]:
        condition["burden"] = {"disease": "depression", "fatal": False}
        condition["burden"] |= {"share_ill_now": 0.4} if choices["ever_diagnosed"] == "of a stated share" else {}
        condition["ever_diagnosed"] = bool(choices["ever_diagnosed"])
        settings["burden"] = {"deprivation": {"factor": "wealth", "most": "poor", "least": "rich"}}
    if choices["forecasts"]:
        rows = pd.DataFrame(product(DISTRICTS, [2025, 2035], SEXES, AGES), columns=["district", "year", "sex", "age"])
        study.files["projections"] = rows.assign(n=random.integers(900, 1200, len(rows)))
        columns = {"area": "district", "year": "year", "people": "n", **COUNTS}
        settings["inputs"]["projections"] = {"file": "projections.csv", **columns}
        settings["forecast"] = {"base_year": 2025, "years": [2035], "level": "district"}


def _add_questions(study):
    choices, settings = study.choices, study.settings
    settings["estimation"]["ranks"] = choices["ranks"]
    if choices["what_if"]:
        has_smoking = choices["what_if"] == "of both factors" and "proxy" not in study.condition
        settings["what_ifs"] = {"better": {"moves": MOVES if has_smoking else MOVES[:2]}}
    if choices["groups"]:
        settings["groups"] = GROUPINGS if choices["groups"] == "of every kind" else GROUPINGS[:1]
    if level := choices["report_on"]:
        settings["areas"]["report_on"] = {"level": level, "codes": ["N1" if level == "pcn" else "D1"]}


def _add_survey_options(study, random):
    choices, settings, rows = study.choices, study.settings, study.files["survey"]
    survey = settings["survey"]
    if choices["names_areas_by_code"]:
        del survey["region"], settings["factors"]["district"]
        survey["areas"] = {"district": "district"}
    if choices["multilevel"]:
        study.condition["multilevel"] = {"covariates": ["crowding"] if choices["multilevel"] == "covariate" else []}
    if choices["multilevel"] == "covariate":
        settings["covariates"] = {"crowding": {"table": "lsoas", "value": "score + substr(district, 2)::integer"}}
    if choices["multilevel"] == "two_levels":
        rows["pcn"] = [f"N{2 * DISTRICTS.index(one) + psu % 2}" for one, psu in rows[["district", "psu"]].to_numpy()]
        survey["areas"] = survey.get("areas", {}) | {"pcn": "pcn"}
    if choices["has_replicate_weights"]:
        draws = random.poisson(size=(60, 40))[rows.groupby(["district", "psu"]).ngroup()]
        study.files["survey"] = rows.join(pd.DataFrame(draws).add_prefix("draw_"))
        replicates = {"columns": "draw_*", "method": "bootstrap", "are_multipliers": True}
        survey["design"] = {"weight": "weight", "replicates": replicates}


def _benchmark(study, random):
    choices, figure = study.choices, random.uniform(0.2, 0.35)
    level, people = (
        choices["benchmark_level"],
        study.people(*([16, 120, SEXES] if choices["among"] == "everyone" else [])),
    )
    if choices["benchmark"] == "cases":
        figure *= people.sum() / (1 if level == "country" else choices["covered_districts"])
    among = {"among": choices["among"]} if choices["among"] else {}
    return {"level": level, choices["benchmark"]: {"ALL" if level == "country" else "D1": float(figure)}, **among}
