"""How the made-up people's risk factors hang together, and the true risks that follow from them."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.special import expit, softmax

from prevalence.stats import Floats, Integers

SEXES = ["female", "male"]
AGE_BANDS = ["16_24", "25_34", "35_44", "45_54", "55_64", "65_74", "75_plus"]
BAND_STARTS = np.array([16, 25, 35, 45, 55, 65, 75])
QUINTILES = ["least_deprived", "less_deprived", "middle", "more_deprived", "most_deprived"]
# A hidden social position, equally common at each value, ties the factors to one another.
POSITIONS = np.array([-1.0, 0.0, 1.0])


class Trait(NamedTuple):
    """A factor's usual shares, and how its levels' scores tilt them with circumstances."""

    shares: dict[str, float]
    scores: list[float]
    deprivation: float = 0
    diversity: float = 0
    age: float = 0
    position: float = 0


TRAITS = {
    "ethnicity": Trait(
        {"white": 86, "mixed": 2.5, "south_asian": 5, "black": 3, "other": 3.5},
        [0, 0.7, 1.2, 1.1, 0.8],
        deprivation=0.2,
        diversity=1.1,
        age=-0.3,
    ),
    "qualification": Trait(
        {"degree": 34, "a_level": 17, "o_level": 19, "cse": 10, "foreign": 3, "none": 17},
        [-1, -0.4, 0, 0.4, 0.4, 1],
        deprivation=0.45,
        age=0.4,
        position=0.6,
    ),
    "occupation": Trait(
        {
            "higher_managerial": 13,
            "lower_managerial": 20,
            "intermediate": 11,
            "small_employer": 11,
            "lower_supervisory": 6,
            "semi_routine": 11,
            "routine": 12,
            "never_worked": 8,
            "other": 8,
        },
        [-1, -0.7, -0.2, 0, 0.3, 0.6, 0.9, 1, 0],
        deprivation=0.5,
        position=0.7,
    ),
    "illness": Trait(
        {"none": 70, "non_limiting": 12, "limiting": 18}, [0, 0.7, 1], deprivation=0.25, age=0.7, position=0.3
    ),
    "bmi": Trait(
        {"underweight": 2.4, "normal": 35, "overweight": 40, "obese": 20, "severely_obese": 2.6},
        [-1, -1, 0, 0.3, 0.5],
        deprivation=0.2,
        age=0.3,
        position=0.2,
    ),
}
LEVELS = {"sex": SEXES, "age_band": AGE_BANDS, "deprivation": QUINTILES} | {
    name: list(trait.shares) for name, trait in TRAITS.items()
}

# The intercept, and each level's log odds ratio in the order of LEVELS.
TRUE_MODELS: dict[str, tuple[float, dict[str, list[float]]]] = {
    "hypertension_diagnosed": (
        -3.9,
        {
            "sex": [0, 0.25],
            "age_band": [0, 0.7, 1.3, 1.9, 2.4, 2.8, 3.1],
            "qualification": [0, 0, 0.05, 0.05, 0.15, 0.3],
            "ethnicity": [0, 0.1, 0.5, 0.8, 0.2],
            "occupation": [0, 0.15, 0.15, -0.2, 0.25, 0.15, 0.3, -0.1, 0.1],
            "deprivation": [0, 0.05, 0.1, 0.15, 0.2],
            "bmi": [0, 0, 0.45, 0.9, 1.2],
            "illness": [0, 0.9, 0.9],
        },
    ),
    "hypertension_undiagnosed": (
        -3.5,
        {
            "sex": [0, 0.45],
            "age_band": [0, 0.7, 0.9, 1.3, 1.5, 1.6, 1.7],
            "deprivation": [0, 0.1, 0.15, 0.15, 0.2],
            "bmi": [-0.2, 0, 0.3, 0.4, 0.6],
            "illness": [0, -0.4, -0.5],
        },
    ),
    "depression": (
        -1.7,
        {
            "sex": [0, -0.7],
            "age_band": [0, 0.1, 0.45, 0.5, 0.45, 0.1, -0.7],
            "ethnicity": [0, -0.4, -0.6, -0.9, -0.7],
            "occupation": [0, -0.1, -0.1, -0.1, 0.05, 0.1, 0.1, -0.5, -0.6],
            "deprivation": [0, 0, 0.05, 0.1, 0.25],
            "bmi": [0.1, 0, 0.15, 0.45, 0.8],
            "illness": [0, 0.2, 0.95],
        },
    ),
    "diabetes": (
        -5.0,
        {
            "sex": [0, 0.35],
            "age_band": [0, 0.3, 0.9, 1.6, 2.1, 2.5, 2.7],
            "ethnicity": [0, 0.3, 1.1, 0.7, 0.4],
            "deprivation": [0, 0.1, 0.2, 0.35, 0.5],
            "bmi": [0, 0, 0.4, 1.0, 1.6],
        },
    ),
    "chd": (
        -5.9,
        {
            "sex": [0, 0.6],
            "age_band": [0, 0.2, 0.6, 1.3, 2.0, 2.6, 3.1],
            "deprivation": [0, 0.1, 0.2, 0.35, 0.5],
            "illness": [0, 0.6, 1.1],
        },
    ),
}


def trait_shares(trait: Trait, deprivation: Floats, diversity: Floats, dependence: float) -> Floats:
    """Shares by [kind of neighbourhood, age band, social position, level]."""
    place = trait.deprivation * deprivation + trait.diversity * diversity
    person = np.add.outer(trait.age * np.linspace(-1.5, 1.5, len(AGE_BANDS)), trait.position * POSITIONS)
    tilt = np.add.outer(place, dependence * person)
    return np.asarray(softmax(np.log(list(trait.shares.values())) + tilt[..., None] * trait.scores, axis=-1))


def true_risk(condition: str, levels: Mapping[str, Integers], area_effect: Floats) -> Floats:
    """`levels` holds each factor's level numbers; the arrays broadcast together."""
    intercept, effects = TRUE_MODELS[condition]
    log_odds = intercept + sum(np.take(values, levels[factor]) for factor, values in effects.items())
    if condition != "hypertension_undiagnosed":
        return np.asarray(expit(log_odds + area_effect))
    # Places that diagnose more leave fewer undiagnosed, and nobody can be both.
    diagnosed = true_risk("hypertension_diagnosed", levels, area_effect)
    return np.asarray(np.minimum(expit(log_odds - area_effect), 1 - diagnosed))
