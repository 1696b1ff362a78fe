"""A clustered, weighted survey of the made-up country, with the Health Survey for England's variables."""

import numpy as np
import pandas as pd

from prevalence.stats import Integers
from prevalence.stats.imputation import choose
from prevalence.synthetic.country import Country
from prevalence.synthetic.people import AGE_BANDS, BAND_STARTS, POSITIONS, TRUE_MODELS, true_risk

_NURSE_VISITS_PER_PSU = 9
_NURSE_RESPONSE = 0.7
_PSUS_PER_STRATUM = 4
_CHILDREN_PER_ADULT = 0.2
_NOT_APPLICABLE, _DONT_KNOW, _REFUSED = -1, -8, -9
# The survey's codes for each level, in the order of the levels.
_CODES = {
    "origin": (
        "ethnicity",
        [[1, 1, 1, 1, 2, 3, 4], [5, 6, 7, 8], [9, 10, 11], [14, 15, 16], [12, 13, 17, 18]],
    ),
    "topqual3": ("qualification", [[1, 1, 2], [3], [4], [5], [6], [7]]),
    "nssec8": ("occupation", [[1], [2], [3], [4], [5], [6], [7], [8], [99]]),
    "limlast": ("illness", [[3], [2], [1]]),
    "sex": ("sex", [[2], [1]]),
    "qimd": ("deprivation", [[1], [2], [3], [4], [5]]),
}
_BMI_LIMITS = np.array([15, 18.5, 25, 30, 40, 55])
_MISSING_SHARES = {"origin": 0.003, "topqual3": 0.005, "nssec8": 0.015, "limlast": 0.002, "bmival": 0.06}


def draw_adults(country: Country, nurse_visits: int, random: np.random.Generator) -> pd.DataFrame:
    """One year's adults, with nothing missing: design, level numbers and conditions."""
    strata = max(round(nurse_visits / _NURSE_VISITS_PER_PSU / _PSUS_PER_STRATUM), 2)
    adult_shares = country.adult_shares
    adults = country.residents * adult_shares.sum(axis=(1, 2))

    # Strata hold equal numbers of adults, in order of region and deprivation. PSUs are LSOAs, drawn with
    # replacement in proportion to their adults.
    order = np.lexsort((country.deprivation_score, country.region))
    stratum_of_psu = np.repeat(np.arange(strata), _PSUS_PER_STRATUM)
    spots = (stratum_of_psu + random.random(stratum_of_psu.size)) / strata
    lsoa_of_psu = order[np.searchsorted(np.cumsum(adults[order]) / adults.sum(), spots).clip(max=len(order) - 1)]
    psu = np.sort(np.arange(round(nurse_visits / _NURSE_RESPONSE)) % stratum_of_psu.size)
    lsoa = lsoa_of_psu[psu]

    # Women and older people answer more often, and the weights undo that.
    willingness = np.outer([1.1, 0.9], np.linspace(0.65, 1.3, len(AGE_BANDS))).ravel()
    living = (adult_shares / adult_shares.sum(axis=(1, 2), keepdims=True)).reshape(len(adults), -1)[lsoa]
    age_sex = choose(living * willingness, random)
    weight = (living @ willingness) / willingness[age_sex] / np.bincount(psu)[psu]

    sex, band = np.divmod(age_sex, len(AGE_BANDS))
    position = random.integers(len(POSITIONS), size=psu.size)
    levels = {"sex": sex, "age_band": band, "deprivation": country.quintile[lsoa]} | {
        name: choose(shares[country.kind[lsoa], band, position], random)
        for name, shares in country.trait_shares.items()
    }
    draws = {condition: random.random(psu.size) for condition in TRUE_MODELS}
    draws["hypertension_undiagnosed"] = 1 - draws["hypertension_diagnosed"]
    conditions = {
        name: draw < true_risk(name, levels, country.area_effects[name][lsoa]) for name, draw in draws.items()
    }
    design = {"stratum": stratum_of_psu[psu], "psu": psu, "weight": weight / weight.mean()}
    return pd.DataFrame(design | {"region": country.region[lsoa]} | levels | conditions)


def survey_file(adults: pd.DataFrame, year: int, random: np.random.Generator) -> pd.DataFrame:
    """The adults as that year's file would code them, with children and missing answers added."""
    size = len(adults)
    file = pd.DataFrame({"cluster": adults["stratum"] + 1, "psu": adults["psu"] + 1001, "gor1": adults["region"] + 1})
    band, bmi = adults["age_band"].to_numpy(), adults["bmi"].to_numpy()
    file["age"] = random.integers(BAND_STARTS[band], np.array([*BAND_STARTS[1:], 91])[band])
    for column, (factor, codes) in _CODES.items():
        options = np.array([np.resize(own, 420) for own in codes])
        file[column] = options[adults[factor], random.integers(options.shape[1], size=size)]
    file["bmival"] = np.floor(random.uniform(_BMI_LIMITS[bmi], _BMI_LIMITS[bmi + 1]) * 100) / 100
    file["cigsta3"] = random.choice([1, 2, 3], size, p=[0.18, 0.26, 0.56])
    for column, share in _MISSING_SHARES.items():
        codes_for_missing = random.choice([_NOT_APPLICABLE, _DONT_KNOW, _REFUSED], size)
        file[column] = file[column].mask(random.random(size) < share, codes_for_missing)
    file["diabete2"], file["chd"] = _yes_no(adults["diabetes"]), _yes_no(adults["chd"])

    visited = random.permutation(size) < round(size * _NURSE_RESPONSE)
    file["wt_int"] = adults["weight"].round(6)
    file["wt_nurse"] = file["wt_int"].where(visited, _NOT_APPLICABLE)
    file = file.join(_blood_pressure(adults, visited, random))

    told = adults["hypertension_diagnosed"]
    if year == 2013:
        pregnant = ~told & (adults["sex"] == 0) & (random.random(size) < 0.03)
        file["docbp"] = np.where(told | pregnant, 1, random.choice([2, _NOT_APPLICABLE], size))
        file["othbp"] = np.where(pregnant, 2, _NOT_APPLICABLE)
    else:
        file["bp1"] = _yes_no(told)
        file["BCond_7_HProf"] = np.where(visited, _yes_no(adults["depression"]), _NOT_APPLICABLE)

    parents = file.sample(frac=_CHILDREN_PER_ADULT, random_state=random)
    children = parents[["cluster", "psu", "gor1", "qimd", "origin", "sex", "wt_int", "wt_nurse"]].assign(
        age=random.integers(16, size=len(parents))
    )
    everyone = pd.concat([file, children.reindex(columns=file.columns, fill_value=_NOT_APPLICABLE)])
    everyone = everyone.sort_values("psu", kind="stable")
    everyone.insert(0, "pserial", year * 10_000_000 + np.arange(len(everyone)))
    return everyone if year == 2013 else everyone.rename(columns={"age": "Age90", "origin": "Origin3"})


def _blood_pressure(adults: pd.DataFrame, visited: np.ndarray, random: np.random.Generator) -> pd.DataFrame:
    size = len(adults)
    is_high = adults["hypertension_undiagnosed"] | (adults["hypertension_diagnosed"] & (random.random(size) < 0.4))
    is_valid = visited & (random.random(size) > 0.03)
    systolic = np.where(is_high, random.integers(140, 185, size), random.integers(100, 140, size))
    diastolic = np.where(is_high, random.integers(75, 105, size), random.integers(58, 90, size))
    is_treated = adults["hypertension_diagnosed"] & (random.random(size) < 0.75)
    return pd.DataFrame(
        {
            "bprespc": np.where(visited, np.where(is_valid, 1, 2), _NOT_APPLICABLE),
            "omsysval": np.where(is_valid, systolic, _NOT_APPLICABLE),
            "omdiaval": np.where(is_valid, diastolic, _NOT_APPLICABLE),
            "bpmedd2": np.where(visited, is_treated, _NOT_APPLICABLE),
        }
    )


def _yes_no(has_it: pd.Series) -> Integers:
    return np.where(has_it, 1, 2)
