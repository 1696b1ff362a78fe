"""A made-up Scotland, with the sources and codings of the Scottish Burden of Disease study's overview of depression."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import softmax

from prevalence.stats.imputation import choose
from prevalence.synthetic.census import codes
from prevalence.synthetic.demography import BAND_STARTS, age_sex_shares, long_counts, projections

_COUNCILS, _BOARDS, _PEOPLE = 32, 14, 5.405e6
# Decile 1 is the most deprived.
_DECILES = np.arange(1, 11)
# Women's and men's chances of scoring 0 to 4 on the depression scale of the CIS-R.
_SCORES = np.array([[80.8, 10.2, 5, 3, 1], [82.9, 7.9, 5.2, 3, 1]])


def scottish_files(random: np.random.Generator) -> Iterator[tuple[str, pd.DataFrame]]:
    councils, board = codes("CA", np.arange(_COUNCILS) + 1, 2), np.arange(_COUNCILS) * _BOARDS // _COUNCILS
    boards = codes("HB", board + 1, 2)
    names = {"name": "Synthetic " + councils, "board": boards, "board_name": "Synthetic " + boards}
    yield "areas.csv", pd.DataFrame({"area": councils} | names)

    sizes = _PEOPLE * softmax(random.normal(0, 0.7, _COUNCILS))
    by_decile = sizes[:, None] * softmax(np.outer(random.normal(0, 0.15, _COUNCILS), _DECILES), axis=1)
    youth = random.normal(0.1, 0.25, (_COUNCILS, 1)) - 0.05 * (_DECILES - 5.5)
    people = np.round(by_decile[..., None, None] * age_sex_shares(youth.ravel()).reshape(*youth.shape, 2, -1))
    yield "population.csv", long_counts(people.sum(axis=1), "people", area=councils)
    yield "population_by_simd.csv", long_counts(people, "people", area=councils, simd=_DECILES)
    yield "projections.csv", projections(councils, people.sum(axis=1), [2016, 2026, 2036], {"principal": 0.0}, random)

    by_age = np.exp(-(((BAND_STARTS - 55) / 38) ** 2)) * np.where(BAND_STARTS < 15, 0.02, 1)
    rates = 0.33 * 2.5 ** (-(_DECILES[:, None, None] - 1) / 9) * np.array([[1], [0.55]]) * by_age
    years = [2014, 2015, 2016]
    dispensed = random.poisson(people.sum(axis=0) * rates * np.array([0.96, 1, 1.04])[:, None, None, None])
    yield "antidepressants.csv", long_counts(dispensed, "people", year=years, simd=_DECILES)

    for year in range(2012, 2016):
        psu = np.sort(np.arange(1100) % 112)
        is_male = random.random(psu.size) < 0.45
        rows: dict[str, np.ndarray] = {
            "id": year * 10_000 + np.arange(psu.size),
            "stratum": psu // 4 + 1,
            "psu": psu + 1,
        }
        rows["bio_weight"] = (np.where(is_male, 1.07, 0.94) * random.lognormal(0, 0.3, psu.size)).round(4)
        rows |= {"sex": np.where(is_male, 1, 2), "age": random.triangular(16, 50, 96, psu.size).astype(int)}
        rows["cisr_depression"] = np.where(random.random(psu.size) < 0.02, -9, choose(_SCORES[1 * is_male], random))
        yield f"survey_{year}.csv", pd.DataFrame(rows)
