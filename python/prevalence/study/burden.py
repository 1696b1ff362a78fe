"""Settings for the burden of disease: a condition's own, and those that the conditions share."""

from typing import Annotated, Self

from pydantic import Field, PositiveFloat, model_validator

from prevalence.study.base import Name, Proportion, Section

Score = Annotated[int, Field(ge=1, le=5)]


class Severity(Section):
    share: Proportion
    weight: Proportion


class Scores(Section):
    """The analyst's view of an estimate, from 1 (poor) to 5."""

    source: Score
    model: Score
    deaths: Score


class ConditionBurden(Section):
    disease: str | None = None
    severities: dict[str, Severity] = Field(default_factory=dict)
    adjustment: PositiveFloat = 1
    share_ill_now: float | None = Field(default=None, gt=0, le=1)
    cause: str | None = None
    fatal: bool = True
    scores: Scores | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if bool(self.disease) == bool(self.severities):
            raise ValueError('give either a "disease" of seeds/disability_weights.csv, or your own "severities".')
        if self.severities and abs(sum(one.share for one in self.severities.values()) - 1) > 1e-6:
            raise ValueError("the shares of the severities must add up to 1. Include those with no symptoms.")
        if self.cause and not self.fatal:
            raise ValueError('a condition that is not "fatal" has no "cause" of death. Remove one.')
        return self


class Deprivation(Section):
    """Indices are numbered in both directions, so the two ends are never guessed."""

    factor: Name
    most: str
    least: str


class Burden(Section):
    deprivation: Deprivation | None = None
    green_from: float = Field(default=4, ge=1, le=5)
    amber_from: float = Field(default=2.5, ge=1, le=5)

    @model_validator(mode="after")
    def _cut_offs_rise(self) -> Self:
        if self.amber_from > self.green_from:
            raise ValueError('"amber_from" cannot be above "green_from".')
        return self
