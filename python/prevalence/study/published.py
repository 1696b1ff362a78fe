"""A model as a paper prints it: odds ratios, and a prevalence, an intercept or rates that set its level."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, NonNegativeFloat, PositiveFloat, StringConstraints, model_validator

from prevalence.stats.terms import Parameter, Term, parse_term
from prevalence.study.ages import Ages, parse_ages
from prevalence.study.base import LevelName, Name, Proportion, Section
from prevalence.study.factors import AGE, SEX

# In place of a sex, for rates that are the same in all.
EVERY_SEX = "all"


def _with_limits(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else (value, None, None)


def _as_rate(value: Any) -> Any:
    """The schema knows shorthand by its validator's name, and a rate, unlike a ratio, may be 0."""
    return _with_limits(value)


OddsRatio = Annotated[tuple[PositiveFloat, PositiveFloat | None, PositiveFloat | None], BeforeValidator(_with_limits)]
Rate = Annotated[tuple[NonNegativeFloat, NonNegativeFloat | None, NonNegativeFloat | None], BeforeValidator(_as_rate)]
TermName = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]*(:[a-z][a-z0-9_]*)*$")]
REFERENCE: OddsRatio = (1, None, None)


def _is_in_order(figure: Rate) -> bool:
    value, lower, upper = figure
    return (lower is None or lower <= value) and (upper is None or value <= upper)


class Rates(Section):
    """National prevalence by sex and age, in any bands."""

    per: PositiveFloat
    table: Name | None = None
    values: dict[str, dict[str, Rate]] = Field(default_factory=dict)

    def bands_of(self, sex: str) -> dict[Ages, Rate]:
        own = self.values.get(sex) or self.values.get(EVERY_SEX, {})
        return {ages: rate for band, rate in own.items() if (ages := parse_ages(band))}

    @model_validator(mode="after")
    def _rates_are_proportions(self) -> Self:
        if bool(self.table) == bool(self.values):
            raise ValueError('give either "values" by sex and age, or the "table" under inputs.rates that has them.')
        for sex, bands in self.values.items():
            for band, rate in bands.items():
                if (ages := parse_ages(band)) is None:
                    raise ValueError(f'values.{sex}: "{band}" must name its ages, like "16-34" or "75+".')
                if sum(ages.overlaps(other) for other in filter(None, map(parse_ages, bands))) > 1:
                    raise ValueError(f'values.{sex}: "{band}" overlaps another band. Give each age one rate.')
                if not _is_in_order(rate):
                    raise ValueError(f"values.{sex}.{band} must read [rate, lower, upper].")
                if rate[0] >= self.per:
                    raise ValueError(f'values.{sex}.{band} is {rate[0]:g} per {self.per:g}. Correct it, or "per".')
        return self


def _have_limits(odds_ratios: dict[str, dict[str, OddsRatio]]) -> bool:
    """Whether every odds ratio that was estimated has both. A plain 1 was not."""
    return all(one == REFERENCE or all(one) for ratios in odds_ratios.values() for one in ratios.values())


class Published(Section):
    source: str
    prevalence: float | None = Field(default=None, gt=0, lt=1)
    odds_ratios: dict[TermName, dict[str, OddsRatio]] = Field(default_factory=dict)
    reference_shares: dict[Name, dict[LevelName, NonNegativeFloat]] = Field(default_factory=dict)
    prevalence_limits: tuple[Proportion, Proportion] | None = None
    intercept: float | None = Field(default=None, gt=-30, lt=30)
    rates: Rates | None = None

    @property
    def terms(self) -> list[Term]:
        """Rates stand for every effect of age and sex."""
        by_rates: list[Term] = [(SEX,), (AGE,), (SEX, AGE)] if self.rates else []
        return by_rates + [parse_term(term) for term in self.odds_ratios]

    @property
    def main_effects(self) -> dict[str, dict[str, OddsRatio]]:
        return {term: ratios for term, ratios in self.odds_ratios.items() if ":" not in term}

    @property
    def has_limits(self) -> bool:
        return _have_limits(self.odds_ratios)

    @property
    def main_effects_have_limits(self) -> bool:
        return _have_limits(self.main_effects)

    @property
    def needs_reference_population(self) -> bool:
        """To solve an intercept in, or to rebuild a covariance."""
        return self.intercept is None or self.has_limits

    @property
    def coefficients(self) -> dict[Parameter, OddsRatio]:
        """The odds ratios that hold no reference level."""
        return {
            Parameter.named(term, cell): ratio
            for term, ratios in self.odds_ratios.items()
            for cell, ratio in ratios.items()
            if all(self.reference_of(x) != level for x, level in zip(parse_term(term), cell.split(":"), strict=True))
        }

    def reference_of(self, factor: str) -> str | None:
        return next((level for level, ratio in self.odds_ratios.get(factor, {}).items() if ratio == REFERENCE), None)

    @model_validator(mode="after")
    def _has_one_level(self) -> Self:
        if sum(one is not None for one in (self.prevalence, self.intercept, self.rates)) != 1:
            raise ValueError('give one of "prevalence", "intercept" and "rates". Remove an inherited one with null.')
        if not (self.odds_ratios or self.rates):
            raise ValueError('give "odds_ratios", or "rates" by sex and age.')
        if (limits := self.prevalence_limits) and not (self.prevalence and limits[0] <= self.prevalence <= limits[1]):
            raise ValueError('"prevalence_limits" must read [lower, upper], with "prevalence" between them.')
        for term in self.odds_ratios if self.rates else []:
            if set(parse_term(term)) <= {SEX, AGE}:
                raise ValueError(f"the rates already allow for {term}. Remove odds_ratios.{term}, or set it to null.")
        return self

    @model_validator(mode="after")
    def _ratios_are_consistent(self) -> Self:
        for factor in self.main_effects:
            if self.reference_of(factor) is None:
                raise ValueError(f"odds_ratios.{factor} has no reference. Give that level a plain 1.")
        for term, ratios in self.odds_ratios.items():
            for level, ratio in ratios.items():
                if not _is_in_order(ratio):
                    raise ValueError(f"odds_ratios.{term}.{level} must read [ratio, lower, upper].")
                if level.count(":") != term.count(":"):
                    raise ValueError(f'odds_ratios.{term}: "{level}" must name a level of each factor, with colons.')
        for factor, shares in self.reference_shares.items():
            if not sum(shares.values()):
                raise ValueError(f"reference_shares.{factor} adds up to zero.")
        return self
