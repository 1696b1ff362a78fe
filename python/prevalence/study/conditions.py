"""The `conditions` section: an outcome to fit, or published odds ratios to apply."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, NonNegativeFloat, PositiveFloat, model_validator

from prevalence.ages import OLDEST
from prevalence.study.base import Codes, LevelName, Name, Section, Sql

Age = Annotated[int, Field(ge=0, le=OLDEST)]


def _with_limits(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else (value, None, None)


OddsRatio = Annotated[tuple[PositiveFloat, PositiveFloat | None, PositiveFloat | None], BeforeValidator(_with_limits)]
REFERENCE: OddsRatio = (1, None, None)


class Published(Section):
    source: str
    prevalence: float = Field(gt=0, lt=1)
    odds_ratios: dict[Name, dict[LevelName, OddsRatio]] = Field(min_length=1)
    reference_shares: dict[Name, dict[LevelName, NonNegativeFloat]]

    @model_validator(mode="after")
    def _ratios_are_consistent(self) -> Self:
        for factor, ratios in self.odds_ratios.items():
            if REFERENCE not in ratios.values():
                raise ValueError(f"odds_ratios.{factor} has no reference. Give that level a plain 1.")
            for level, (ratio, lower, upper) in ratios.items():
                if not (lower or ratio) <= ratio <= (upper or ratio):
                    raise ValueError(f"odds_ratios.{factor}.{level} must read [ratio, lower, upper].")
        for factor, shares in self.reference_shares.items():
            if not sum(shares.values()):
                raise ValueError(f"reference_shares.{factor} adds up to zero.")
        return self


class Condition(Section):
    label: str | None = None
    min_age: Age | None = None
    max_age: Age | None = None
    sexes: Codes | None = Field(default=None, min_length=1)
    qof_group: str | None = None
    qof_min_age: Age | None = None

    outcome: Sql | None = None
    terms: list[str] = Field(default_factory=list)
    eligible: Sql | None = None
    weight: str | None = None
    waves: Codes | None = Field(default=None, min_length=1)

    published: Published | None = None

    @property
    def term_factors(self) -> list[tuple[str, ...]]:
        """Each term as its factors: one for a main effect, more for an interaction."""
        terms = self.published.odds_ratios if self.published else self.terms
        return [tuple(factor.strip() for factor in term.split(":")) for term in terms]

    @property
    def factors(self) -> list[str]:
        return list(dict.fromkeys(factor for term in self.term_factors for factor in term))

    @model_validator(mode="after")
    def _fitted_or_published(self) -> Self:
        if self.published is None and not (self.outcome and self.terms):
            raise ValueError('give "outcome" and "terms" to fit a model, or "published" odds ratios.')
        if self.published and (self.outcome or self.terms or self.eligible or self.weight or self.waves):
            raise ValueError(
                'a "published" model takes no outcome, terms, eligible, weight or waves. '
                'To fit it instead, set "published: null".'
            )
        terms = [frozenset(term) for term in self.term_factors]
        for written, term in zip(self.term_factors, terms, strict=True):
            if terms.count(term) > 1 or len(term) < len(written):
                raise ValueError(f'term "{":".join(written)}" is repeated. List it once.')
            for factor in written if len(term) > 1 else ():
                if term - {factor} not in terms:
                    part = ":".join(other for other in written if other != factor)
                    raise ValueError(f'term "{":".join(written)}" needs the term "{part}" too.')
        return self
