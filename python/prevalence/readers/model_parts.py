"""The parts of a model file. Their fields have the names of the warehouse's columns."""

from typing import Literal, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, NonNegativeFloat, PositiveFloat, PositiveInt, model_validator


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Coefficient(Part):
    term: str
    level: str
    estimate: float
    degrees_of_freedom: PositiveFloat


class Adjustment(Part):
    adjustment: Literal["false_negatives", "cluster_variance", "area_variance"]
    subject: str
    min_age: int = 0
    estimate: NonNegativeFloat
    standard_error: NonNegativeFloat | None
    respondents: int
    # For the variance between areas: how many the survey reached.
    areas: PositiveInt | None = None


class Slope(Coefficient):
    """A covariate's coefficient, with its mean and its range in the survey's areas."""

    centre: float
    lowest: float
    highest: float


class AreaEffect(Part):
    """A random intercept, and its errors as `stats.laplace.Effects` has them.

    The one with no code stands for each area of its level that has no respondents, so its error is the level's SD.
    """

    area_level: str
    area_code: str | None = None
    effect: float = 0
    error: NonNegativeFloat
    loadings: list[float]
    parent_level: str | None = None
    parent_code: str | None = None
    parent_loading: float = 0
    respondents: int | None = None


class MultilevelModel(Part):
    coefficients: list[Coefficient]
    covariates: list[Slope]
    covariance: list[list[float]]
    effects: list[AreaEffect] = Field(min_length=1)

    @property
    def levels(self) -> list[str]:
        return [one.area_level for one in self.effects if one.area_code is None]

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        check_covariance(self.covariance, len(self.coefficients) + len(self.covariates))
        if any(len(one.loadings) != len(self.covariance) for one in self.effects):
            raise ValueError("an effect needs one loading for each coefficient")
        keys = {(one.area_level, one.area_code) for one in self.effects}
        if len(keys) < len(self.effects) or {level for level, _ in keys} != set(self.levels):
            raise ValueError("each level needs one effect with no area, and no area may have two")
        return self


def check_covariance(rows: list[list[float]], coefficients: int) -> None:
    if {len(rows), *map(len, rows)} != {coefficients}:
        raise ValueError("the covariance needs one number for each coefficient")
    covariance = np.array(rows)
    if not np.allclose(covariance, covariance.T) or np.linalg.eigvalsh(covariance)[0] < -1e-8:
        raise ValueError("the covariance is not symmetric and positive semi-definite")
