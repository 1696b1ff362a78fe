"""Settings that choose how models are picked, and how their estimates are made and corrected."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, PositiveFloat, model_validator

from prevalence.stats import USUAL_AREA_SD
from prevalence.study.base import Name, Proportion, Section, Sql

OpenProportion = Annotated[float, Field(gt=0, lt=1)]
# Whom a stated figure is for: all the study's ages and sexes, or only those that its condition reports on.
Among = Literal["everyone", "reported"]


class Criteria(Section):
    """The thresholds of the Irish technical documents' Appendix 3."""

    cases_per_variable: float = Field(default=10, ge=0)
    small_group: int = Field(default=5, ge=1)
    small_group_share: Proportion = 0.05
    relative_error: PositiveFloat = 0.3
    modifiable_variables: int = Field(default=1, ge=0)
    fit_alpha: OpenProportion = 0.05
    similar_cases: Proportion = 0.01
    similar_precision: Proportion = 0.2
    # Candidates' numbers, from the most acceptable residual plots to the least.
    residual_plots: list[int] = Field(default_factory=list)


class Select(Section):
    """Selection among candidates, on top of the condition's own terms."""

    candidates: list[str] = Field(min_length=1)
    method: Literal["forward", "backward", "criteria"] = "forward"
    alpha: OpenProportion = 0.05
    criteria: Criteria = Criteria()


class FalseNegatives(Section):
    """Evidence, from a subsample, of cases who do not report the condition."""

    evidence: Sql
    weight: str | None = None
    min_age: int = Field(default=0, ge=0)


class Benchmark(Section):
    """Trusted figures for some or all of the areas of one level."""

    level: Name = "country"
    prevalence: dict[str, OpenProportion] = Field(default_factory=dict)
    cases: dict[str, PositiveFloat] = Field(default_factory=dict)
    among: Among | None = None

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        if bool(self.prevalence) == bool(self.cases):
            raise ValueError('give either "prevalence" or "cases", each by area code.')
        return self


class Proxy(Section):
    """Each sex's prevalence, spread over ages and one factor's levels as a proxy's counts are."""

    table: Name
    factor: Name | None = None
    prevalence: dict[str, OpenProportion] = Field(default_factory=dict)
    prevalence_limits: dict[str, tuple[Proportion, Proportion]] = Field(default_factory=dict)
    among: Among | None = None

    @model_validator(mode="after")
    def _limits_enclose_the_prevalence(self) -> Self:
        if self.prevalence_limits and set(self.prevalence_limits) != set(self.prevalence):
            raise ValueError('"prevalence_limits" needs a stated "prevalence", and limits for each sex that it has.')
        for sex, (lower, upper) in self.prevalence_limits.items():
            if not lower <= self.prevalence[sex] <= upper:
                raise ValueError(f'prevalence_limits.{sex} must read [lower, upper], with its "prevalence" between.')
        return self

    @property
    def is_for_all_ages(self) -> bool:
        """A survey's prevalence is measured at the condition's own ages."""
        return bool(self.prevalence) and self.among != "reported"


class Covariate(Section):
    """A number for each area, from a table with a row for each."""

    table: Name
    value: Sql


class Multilevel(Section):
    """Random intercepts for levels that the survey names, by default all, and covariates of the smallest."""

    levels: list[Name] = Field(default_factory=list, max_length=2)
    covariates: list[Name] = Field(default_factory=list)
    prior: bool = True


class Validation(Section):
    level: Name | None = None
    parts: int = Field(default=2, ge=2, le=100)
    repeats: int = Field(default=5, ge=1, le=100)
    split_by: Sql | None = None
    area_groups: int = Field(default=5, ge=2, le=100)


class Estimation(Section):
    joint: Literal["independent", "raked"] = "independent"
    fewest_effective: float = Field(default=30, ge=1)
    area_effects: bool = False
    least_region_cover: Proportion = 0.25
    prediction_intervals: bool = True
    cluster_decay: Proportion = 1 / 3
    within_area_variance: float = Field(default=1, ge=0, le=100)
    area_sd: float = Field(default=USUAL_AREA_SD, gt=0, le=2)
    ranks: bool = True


class CaseFinding(Section):
    peers: int = Field(default=50, ge=4)
    winsorise: float = Field(default=0.1, gt=0, le=0.25)

    @model_validator(mode="before")
    @classmethod
    def _migrate(cls, data: Any) -> Any:
        """Stored studies, and the settings in stored releases, may have `allow_for_age`."""
        return {key: data[key] for key in data if key != "allow_for_age"} if isinstance(data, dict) else data


class Forecast(Section):
    years: list[int] = Field(min_length=1, max_length=50)
    base_year: int | None = None
    level: Name | None = None
    recode: dict[str, list[str]] = Field(default_factory=dict)
