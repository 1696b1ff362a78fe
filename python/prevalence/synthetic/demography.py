"""Made-up head counts, projections, deaths and life tables, by sex and five-year age band."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from scipy.special import softmax

from prevalence.stats import Floats
from prevalence.synthetic.people import SEXES

BAND_STARTS = np.arange(0, 100, 5)
BANDS = [*(f"{start}_{start + 4}" for start in BAND_STARTS[:-1]), "95+"]
_MIDDLES = BAND_STARTS + 2.5


def age_sex_shares(youth: Floats) -> Floats:
    """[area, sex, band], summing to 1 for each area."""
    survival = -((_MIDDLES / np.array([[86], [83]])) ** 7)
    log_shares = survival - 0.35 * youth[:, None, None] * (_MIDDLES - 45) / 25
    return np.asarray(softmax(log_shares, axis=(1, 2)))


def long_counts(counts: np.ndarray, name: str, **axes: Sequence[object] | np.ndarray) -> pd.DataFrame:
    """The last two axes of `counts` are sex and age band, and `axes` names those before them."""
    labels = {**axes, "sex": SEXES, "age_group": BANDS}
    index = pd.MultiIndex.from_product([list(own) for own in labels.values()], names=list(labels))
    return pd.DataFrame({name: np.round(counts).astype(np.int64).ravel()}, index=index).reset_index()


def projections(
    areas: np.ndarray, people: Floats, years: Sequence[int], scenarios: Mapping[str, float], random: np.random.Generator
) -> pd.DataFrame:
    """The first year is that of `people`. Each scenario adds a yearly rate to the areas' own, and the old gain most."""
    own = random.normal(0, 0.003, (len(areas), 1, 1)) + 0.025 * np.clip((_MIDDLES - 50) / 35, -0.1, 1)
    rates = np.array(list(scenarios.values()))[:, None, None, None, None] + own
    growth = np.exp(rates * (np.array(years) - years[0])[:, None, None, None])
    return long_counts(people * growth, "population", scenario=list(scenarios), year=years, area_code=areas)


def deaths(areas: np.ndarray, people: Floats, years: Sequence[int], random: np.random.Generator) -> pd.DataFrame:
    """From heart disease. As in real files, a row that would say 0 is left out."""
    rates = np.array([[1.0], [1.8]]) * 0.004 * np.exp((_MIDDLES - 78) / 10)
    rows = long_counts(random.poisson(people * rates, (len(years), *people.shape)), "deaths", year=years, area=areas)
    return rows[rows["deaths"] > 0].assign(cause="I20-I25")


def life_table() -> pd.DataFrame:
    """By Gompertz's law."""
    ages = np.arange(121)
    alive = np.exp(-np.exp((ages - np.array([[88], [84]])) / 9.5))
    years_left = np.cumsum(alive[:, ::-1], axis=1)[:, ::-1] / alive - 0.5
    index = pd.MultiIndex.from_product([SEXES, range(101)], names=["sex", "age"])
    return pd.DataFrame({"ex": years_left[:, :101].round(2).ravel()}, index=index).reset_index()
