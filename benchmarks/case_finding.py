"""How often the low signal finds practices that truly under-record, with and without the allowance for age.

python benchmarks/case_finding.py [COUNTRIES]
"""

import sys
import tempfile
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from simulation import Warehouse

BANDS = ["16_24", "25_34", "35_44", "45_54", "55_64", "65_74", "75_plus"]
MIX, PREVALENCE = np.array([13, 17, 16, 16, 15, 12, 11]), np.array([0.03, 0.06, 0.12, 0.2, 0.32, 0.45, 0.52])
# The share of cases that a usual practice records. The first is not of the shape that the fit assumes.
RECORDING = {"by age": np.array([0.1, 0.15, 0.3, 0.65, 0.9, 0.95, 0.95]), "the same at all ages": np.full(7, 0.8)}
UNDER_RECORDERS, SHORTFALL, ORDINARY_SPREAD, STUDENT_LISTS = 0.05, 0.25, 0.08, 0.02
STUDY = {
    "synthetic": True,
    "inputs": {
        "population": {"file": "people.csv", "area": "area", "sex": "sex", "age": "age", "people": "n"},
        "registers": {"file": "qof.csv", "area": "area", "group": "group", "cases": "n", "list_size": "list"},
    },
    "factors": {"sex": {"levels": ["female", "male"]}, "age_band": {"levels": BANDS}},
    "conditions": {
        "made_up": {
            "qof_group": "HYP",
            "qof_min_age": 16,
            "published": {
                "source": "made up",
                "rates": {"per": 1, "values": {"all": dict(zip(BANDS, PREVALENCE.tolist(), strict=True))}},
            },
        }
    },
}


def write_country(folder: Path, practices: int, recording: np.ndarray, seed: int) -> pd.Series:
    """Returns whether each practice under-records."""
    random, codes = np.random.default_rng(seed), [f"P{number:05}" for number in range(practices)]
    youth = random.normal(0, 0.15, practices) + 0.8 * (random.random(practices) < STUDENT_LISTS)
    mixes = MIX * np.exp(-np.outer(youth, np.arange(7)) + random.normal(0, 0.1, (practices, 7)))
    people = np.round(random.lognormal(8.8, 0.5, (practices, 1)) * mixes / mixes.sum(axis=1, keepdims=True) / 2) * 2
    is_short = random.random(practices) < UNDER_RECORDERS
    effort = random.lognormal(0, ORDINARY_SPREAD, practices) * (1 - SHORTFALL * is_short)
    registers = random.poisson(effort * (people @ (PREVALENCE * recording)))
    rows = pd.DataFrame(product(["female", "male"], codes, BANDS), columns=["sex", "area", "age"])
    rows.assign(n=np.tile(people.ravel() / 2, 2)).to_csv(folder / "people.csv", index=False)
    qof = pd.DataFrame({"area": codes, "group": "HYP", "n": registers, "list": people.sum(axis=1)})
    qof.to_csv(folder / "qof.csv", index=False)
    return pd.Series(is_short, codes)


def signals(folder: Path, allow_for_age: bool) -> pd.Series:
    (folder / "study.yml").write_text(yaml.safe_dump(STUDY | {"case_finding": {"allow_for_age": allow_for_age}}))
    warehouse = Warehouse(folder / "study.yml")
    return warehouse.ref("case_finding").df().set_index("area_code")["signal"].str.endswith("low")


def main(countries: int) -> None:
    print("SYNTHETIC data. Percentages with a low or very low signal, before any flag.")
    for name, practices in product(RECORDING, (1000, 30)):
        frames = []
        for seed in range(countries * (1 if practices > 100 else 10)):
            with tempfile.TemporaryDirectory() as folder:
                is_short = write_country(Path(folder), practices, RECORDING[name], seed)
                found = {"one ratio": signals(Path(folder), False), "allowing for age": signals(Path(folder), True)}
            frames.append(pd.DataFrame(found | {"under-records": is_short}))
        rows = pd.concat(frames).groupby("under-records")
        print(f"\nRecording {name}; {len(frames)} countries of {practices:,} practices")
        print((100 * rows.mean()).round(1).assign(practices=rows.size()), flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 5)
