"""Two made-up Irelands, with the areas, sample sizes and codings of the Irish technical documents."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import expit

from prevalence.stats import Floats, Integers
from prevalence.stats.imputation import choose
from prevalence.synthetic.census import codes
from prevalence.synthetic.demography import BAND_STARTS, age_sex_shares, long_counts, projections

Files = Iterator[tuple[str, pd.DataFrame]]


class _Land(NamedTuple):
    areas: np.ndarray
    # [area, sex, age band]
    people: Floats
    zones: pd.DataFrame

    @classmethod
    def invent(cls, prefix: str, areas: int, zones: int, people: float, random: np.random.Generator) -> "_Land":
        area = np.arange(zones) * areas // zones
        scores = 10 * (random.permutation(np.linspace(-1.6, 1.6, areas))[area] + 0.7 * random.normal(size=zones))
        sizes = np.round(people / zones * random.lognormal(-0.08, 0.4, areas)[area] * random.uniform(0.6, 1.4, zones))
        names = codes(prefix, np.arange(areas) + 1, 2)
        rows = {"zone": codes("Z", np.arange(zones), 4), "area": names[area], "population": sizes.astype(int)}
        counts = np.bincount(area, sizes)[:, None, None] * age_sex_shares(random.normal(0.9, 0.3, areas))
        return cls(names, counts, pd.DataFrame(rows | {"deprivation_score": scores.round(2), "number": area}))

    def files(self) -> Files:
        yield "population.csv", long_counts(self.people, "people", area=self.areas)
        yield "zones.csv", self.zones.drop(columns="number")

    def quintile(self, scores: pd.Series) -> Integers:
        cut_offs = np.quantile(self.zones["deprivation_score"], [0.2, 0.4, 0.6, 0.8], method="inverted_cdf")
        return np.asarray(np.searchsorted(cut_offs, scores) + 1)

    def draw_zones(self, size: int, random: np.random.Generator) -> pd.DataFrame:
        return self.zones.sample(size, replace=True, weights="population", random_state=random)

    def draw_people(self, zones: pd.DataFrame, youngest: int, random: np.random.Generator) -> pd.DataFrame:
        """One person in each of these zones. Women answer more often, and the weights undo that."""
        years, willingness = np.arange(youngest, 100), np.array([1.15, 0.85])
        chances = self.people[zones["number"]][:, :, np.searchsorted(BAND_STARTS, years, "right") - 1]
        sex, year = np.divmod(choose((chances * willingness[:, None]).reshape(len(zones), -1), random), len(years))
        weights = random.lognormal(0, 0.2, len(zones)) / willingness[sex]
        columns = {"id": np.arange(len(zones)) + 100_001, "weight": weights.round(4), "sex": 2 - sex}
        return pd.DataFrame(columns | {"age": years[year]})


def republic_files(random: np.random.Generator) -> Files:
    land = _Land.invent("LHO", 32, 3409, 4.24e6, random)
    yield from land.files()
    region, regions = np.arange(32) // 4, codes("RA", np.arange(8) + 1, 1)
    names = {
        "name": "Synthetic " + land.areas,
        "region": regions[region],
        "region_name": "Synthetic " + regions[region],
    }
    yield "areas.csv", pd.DataFrame({"area": land.areas} | names)
    scenarios = {"M0F1 Traditional": 0.003, "M0F1 Recent": 0.004, "M2F1 Traditional": 0.012}
    by_region = land.people.reshape(8, 4, 2, -1).sum(axis=1)
    yield "projections.csv", projections(regions, by_region, [2006, 2010, 2015, 2020], scenarios, random)

    zones = land.draw_zones(10_364, random)
    rows, by_area = land.draw_people(zones, 18, random), land.zones.groupby("number")
    means = by_area.apply(lambda own: np.average(own["deprivation_score"], weights=own["population"]))
    rows["area_deprivation"] = land.quintile(means)[zones["number"]]
    rows = rows.assign(**_habits(rows, random), ethnicity=_pick(rows, random, [84, 1, 10, 1, 1, 1, 1, 1]))
    rows["alcohol"] = _pick(rows, random, [19, 17, 26, 30, 8])
    rows["education"] = _pick(rows, random, [8, 12, 20, 25, 17, 10, 8], by_age=-0.25)
    rows["social_class"] = _pick(rows, random, [32, 38, 16, 14])
    works, seeks = _employment(rows, random)
    inactive = np.where(rows["age"] >= 65, 9, _pick(rows, random, [0, 0, 0, 20, 4, 0, 16, 50, 6, 4]))
    rows["employment"] = np.select([works, seeks], [_pick(rows, random, [80, 14, 6]), 6], inactive)
    rows["cholesterol"] = _yes_no(-1.9 + 0.5 * _decades(rows), random)

    is_low, bmi = rows["activity"] == 1, rows.pop("bmi")
    rows["heart_attack"], rows["angina"] = (
        _yes_no(base + _heart_risk(rows) + 1.2 * (rows["cholesterol"] == 1) + 0.5 * is_low + 0.5 * ~works, random)
        for base in (-6.6, -5.9)
    )
    diabetes = _yes_no(-4.2 + 0.35 * _decades(rows) + 0.9 * ~works + 0.09 * (bmi - 26), random) == 1
    rows["diabetes"] = np.where(diabetes & (random.random(len(rows)) < 0.88), 1, 2)
    rows["bmi_reported"] = (bmi / (1.04 + 0.006 * _decades(rows)) * random.lognormal(0, 0.03, len(rows))).round(1)
    rows["bmi_measured"] = bmi.where(random.permutation(len(rows)) < 2170)
    is_examined = rows.index.isin(random.choice(rows.index[rows["age"] >= 45], 1207, replace=False))
    is_high = (diabetes & (random.random(len(rows)) < 0.6)) | (_yes_no(-3.9 + 0.2 * _decades(rows), random) == 1)
    examination = {
        "exam_weight": rows["weight"] * random.lognormal(0, 0.15, len(rows)),
        "diabetes_medicine": np.where(diabetes & (random.random(len(rows)) < 0.8), 1, 2),
        "hba1c": np.where(is_high, random.uniform(6.5, 10, len(rows)), random.uniform(4.6, 6.4, len(rows))).round(1),
    }
    yield "survey.csv", rows.join(pd.DataFrame(examination).round(4)[is_examined])


def northern_files(random: np.random.Generator) -> Files:
    land = _Land.invent("LGD", 26, 890, 1.8e6, random)
    yield from land.files()
    yield "areas.csv", pd.DataFrame({"area": land.areas, "name": "Synthetic " + land.areas})
    yield "projections.csv", projections(land.areas, land.people, [2010, 2015, 2020], {"principal": 0.003}, random)

    homes = 2905
    home = np.sort(np.concatenate([np.arange(homes), random.integers(homes, size=4245 - homes)]))
    zones = land.draw_zones(homes, random).iloc[home]
    rows = land.draw_people(zones, 16, random).assign(household=home + 1)
    rows["area_deprivation"] = land.quintile(zones["deprivation_score"])
    rows = rows.assign(**_habits(rows, random), ethnicity=_pick(rows, random, [97, 0.6, 0.4, 0.6, 0.2, 0.6, 0.6]))
    rows["alcohol"] = _pick(rows, random, [20, 3, 8, 8, 15, 28, 11, 3, 4])
    rows["education"] = np.where(rows["age"] >= 70, 8, _pick(rows, random, [25, 5, 8, 24, 13, 10, 15], by_age=-0.2))
    rows["social_class"] = _pick(rows, random, [26, 22, 18, 18, 7, 9])
    works, seeks = _employment(rows, random)
    rows["employment"] = np.select(
        [works, seeks], [_pick(rows, random, [92, 8]), _pick(rows, random, [0, 0, 1, 6, 3])], 6
    )

    shared, is_low = random.normal(0, 0.7, homes)[home], rows["activity"] == 1
    rows["heart_attack"], rows["angina"] = (
        _yes_no(base + shared + _heart_risk(rows) + 0.25 * rows["area_deprivation"] + 0.4 * is_low, random)
        for base in (-6.0, -5.2)
    )
    rows["diabetes"] = _yes_no(-3.9 + shared + 0.45 * _decades(rows) + 0.11 * (rows["bmi"] - 26) + 0.6 * is_low, random)
    is_gestational = (rows["sex"] == 2) & (rows["diabetes"] == 2) & (random.random(len(rows)) < 0.005)
    rows = rows.assign(diabetes=rows["diabetes"].mask(is_gestational, 1), in_pregnancy=np.where(is_gestational, 1, 2))
    yield "survey.csv", rows


def _decades(rows: pd.DataFrame) -> pd.Series:
    return (rows["age"].clip(upper=80) - 45) / 10


def _pick(rows: pd.DataFrame, random: np.random.Generator, shares: list[float], by_age: float = 0) -> Integers:
    """Codes from 1, with older people leaning to the later ones."""
    tilt = by_age * np.outer(_decades(rows), np.linspace(-1, 1, len(shares)))
    return choose(np.array(shares) * np.exp(tilt), random) + 1


def _yes_no(log_odds: pd.Series, random: np.random.Generator) -> Integers:
    return np.where(random.random(len(log_odds)) < expit(log_odds), 1, 2)


def _habits(rows: pd.DataFrame, random: np.random.Generator) -> dict[str, np.ndarray | pd.Series]:
    return {
        "bmi": ((26.3 + 0.5 * _decades(rows)) * random.lognormal(0, 0.16, len(rows))).round(1),
        "activity": _pick(rows, random, [29, 47, 24], by_age=-0.2),
        "smoking": _pick(rows, random, [20, 52, 28], by_age=-0.2),
        "portions": random.poisson(4.6, len(rows)),
    }


def _employment(rows: pd.DataFrame, random: np.random.Generator) -> tuple[pd.Series, pd.Series]:
    """Who works, and who looks for work."""
    draws, chance = random.random(len(rows)), 0.78 - 0.68 * expit((rows["age"] - 61) / 4)
    return draws < chance, (draws >= chance) & (draws < 1.1 * chance)


def _heart_risk(rows: pd.DataFrame) -> pd.Series:
    return 0.65 * _decades(rows) + 0.6 * (rows["sex"] == 1) + 0.4 * (rows["smoking"] == 1)
