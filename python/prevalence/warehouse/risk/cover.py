"""Whether a study's areas hold enough of an area that the survey names to stand for it."""

import numpy as np
import pandas as pd


def covered_areas(people: pd.Series, weights: pd.Series, least: float) -> pd.Index:
    """An area's cover is its people in the study over its respondents' weight.

    It must be `least` times that of the area where the study's median person lives, or more.
    """
    cover = (people / weights).dropna()
    if not (cover > 0).any():
        return cover.index[:0]
    usual = np.quantile(cover, 0.5, weights=people[cover.index], method="inverted_cdf")
    covered: pd.Index = cover.index[cover >= least * usual]
    return covered
