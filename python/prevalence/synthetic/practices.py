"""The made-up country's GP practices, in the layouts of NHS England."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from prevalence.stats import Floats
from prevalence.synthetic.census import codes, lsoa_codes
from prevalence.synthetic.country import Country
from prevalence.synthetic.demography import BAND_STARTS, BANDS, deaths, life_table
from prevalence.synthetic.truth import adults, true_cases

HIERARCHY_FILE = "gp-reg-pat-prac-map.csv"
_RELEASE = {"PUBLICATION": "GP_PRAC_PAT_LIST", "EXTRACT_DATE": "2025-04-01"}
# Each register's condition, youngest age, and the usual share of true cases that practices have found.
_REGISTERS = {
    "HYP": ("hypertension_diagnosed", 0, 0.8),
    "DEP": ("depression", 18, 0.75),
    "DM": ("diabetes", 17, 0.92),
    "CHD": ("chd", 0, 0.88),
}


def practice_files(country: Country, random: np.random.Generator) -> Iterator[tuple[str, pd.DataFrame]]:
    numbers = np.arange(country.patients.shape[0])
    practices, names = codes("Z", numbers + 1, 5), codes("SYNTHETIC PRACTICE ", numbers + 1, 1)
    by_age_sex = country.patients @ country.age_sex_shares.reshape(len(country.kind), -1)
    lists = np.round(by_age_sex).astype(np.int64).reshape(len(practices), 2, -1)
    cases = true_cases(country)

    yield "gp-reg-pat-prac-lsoa-all.csv", _registrations(country, practices, names)
    yield "gp-reg-pat-prac-quin-age.csv", _age_sex_list(practices, lists)
    yield HIERARCHY_FILE, _hierarchy(practices, names)
    yield "PREVALENCE_2425.csv", _registers(practices, lists, cases, random)
    yield "deaths.csv", deaths(practices, lists, [2022, 2023, 2024], random)
    yield "life_table.csv", life_table()
    truths = (
        pd.DataFrame({"condition": name, "area_code": practices, "true_prevalence": own / adults(country)})
        for name, own in cases.items()
    )
    yield "true_prevalence.csv", pd.concat(truths)


def _registrations(country: Country, practices: np.ndarray, names: np.ndarray) -> pd.DataFrame:
    cells = country.patients.tocoo()
    # Real files also have patients with no LSOA, and some who live in Wales.
    strays = np.arange(0, len(practices), 3)
    practice = np.concatenate([cells.row, strays])
    return pd.DataFrame(
        _RELEASE
        | {
            "PRACTICE_CODE": practices[practice],
            "PRACTICE_NAME": names[practice],
            "LSOA_CODE": [*lsoa_codes(cells.col), *np.resize(["NO2011", "W01900001"], strays.size)],
            "SEX": "ALL",
            "NUMBER_OF_PATIENTS": np.concatenate([cells.data, 1 + strays % 7]),
        }
    )


def _age_sex_list(practices: np.ndarray, lists: np.ndarray) -> pd.DataFrame:
    bands = [*BANDS, "ALL"]
    index = pd.MultiIndex.from_product([practices, ["FEMALE", "MALE"], bands], names=["ORG_CODE", "SEX", "AGE_GROUP_5"])
    people = np.concatenate([lists, lists.sum(axis=2, keepdims=True)], axis=2).ravel()
    rows = pd.DataFrame(_RELEASE | {"ORG_TYPE": "GP", "NUMBER_OF_PATIENTS": people}, index=index).reset_index()
    everyone = rows.groupby(["SEX", "AGE_GROUP_5"], as_index=False)[["NUMBER_OF_PATIENTS"]].sum()
    stacked = pd.concat([rows, everyone.assign(**_RELEASE, ORG_TYPE="Comm Region", ORG_CODE="ZR")])
    return stacked[[*_RELEASE, "ORG_TYPE", "ORG_CODE", "SEX", "AGE_GROUP_5", "NUMBER_OF_PATIENTS"]]


def _hierarchy(practices: np.ndarray, names: np.ndarray) -> pd.DataFrame:
    numbers = np.arange(len(practices))
    rows = pd.DataFrame(_RELEASE | {"PRACTICE_CODE": practices, "PRACTICE_NAME": names})
    for column, prefix, title, size in [
        ("PCN", "ZP", "network", 5),
        ("SUB_ICB_LOCATION", "ZS", "sub-ICB", 20),
        ("ICB", "ZI", "ICB", 40),
        ("COMM_REGION", "ZR", "region", 40 * -(-len(practices) // 280)),
    ]:
        rows[f"{column}_CODE"] = codes(prefix, numbers // size + 1, 3)
        rows[f"{column}_NAME"] = codes(f"Synthetic {title} ", numbers // size + 1, 1)
    rows.loc[numbers % 97 == 50, ["PCN_CODE", "PCN_NAME"]] = ["U", "Unallocated"]
    return rows


def _registers(
    practices: np.ndarray, lists: np.ndarray, cases: dict[str, Floats], random: np.random.Generator
) -> pd.DataFrame:
    frames: list[pd.DataFrame] = []
    for group, (condition, youngest, found) in _REGISTERS.items():
        counted = np.clip((BAND_STARTS + 5 - youngest) / 5, 0, 1)
        detection = random.beta(60 * found, 60 * (1 - found), size=len(practices))
        columns = {
            "PRACTICE_CODE": practices,
            "GROUP_CODE": group,
            "REGISTER": random.poisson(cases[condition] * detection).astype(float),
            "PATIENT_LIST_TYPE": f"{youngest}OV" if youngest else "TOTAL",
            "PRACTICE_LIST_SIZE": np.round(lists.sum(axis=1) @ counted).astype(int),
        }
        # Some practices do not take part in QOF.
        frames.append(pd.DataFrame(columns)[np.arange(len(practices)) % 150 != 99])
    return pd.concat(frames)
