"""The `conditions` section: an outcome to fit, or published odds ratios, an exported model, a proxy, or a register."""

from itertools import combinations
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from prevalence.stats.terms import Term, parse_term, parts_of
from prevalence.study.ages import OLDEST
from prevalence.study.base import Codes, Section, Sql, as_list
from prevalence.study.burden import ConditionBurden
from prevalence.study.factors import AGE, SEX
from prevalence.study.methods import Benchmark, FalseNegatives, Multilevel, Proxy, Select
from prevalence.study.published import Published

_FITTING = ("outcome", "terms", "select", "screen", "eligible", "weight", "waves", "false_negatives", "multilevel")
LIMITS = ("min_age", "max_age", "sexes")
_OF_A_REGISTER = ("label", "qof_group", "qof_min_age", "qof_sexes", "ever_diagnosed")
Age = Annotated[int, Field(ge=0, le=OLDEST)]


class Condition(Section):
    label: str | None = None
    min_age: Age | None = None
    max_age: Age | None = None
    sexes: Codes | None = Field(default=None, min_length=1)
    qof_group: str | None = None
    qof_min_age: Age | None = None
    qof_sexes: Codes | None = Field(default=None, min_length=1)

    outcome: Sql | None = None
    terms: list[str] = Field(default_factory=list)
    select: Select | None = None
    screen: Annotated[list[str], BeforeValidator(as_list)] = Field(default_factory=list)
    eligible: Sql | None = None
    weight: str | None = None
    waves: Codes | None = Field(default=None, min_length=1)
    multilevel: Multilevel | None = None

    published: Published | None = None
    model_file: str | None = None
    proxy: Proxy | None = None

    false_negatives: FalseNegatives | None = None
    benchmark: Benchmark | None = None
    ever_diagnosed: bool = False
    burden: ConditionBurden | None = None

    @property
    def has_model(self) -> bool:
        parts = (self.outcome, self.terms, self.select, self.published, self.model_file, self.proxy)
        return any(parts) or not self.qof_group

    @property
    def is_fitted(self) -> bool:
        return self.has_model and not (self.published or self.model_file or self.proxy)

    @property
    def is_chosen_by_criteria(self) -> bool:
        return bool(self.select and self.select.method == "criteria")

    @property
    def for_everyone(self) -> Self:
        return self.model_copy(update=dict.fromkeys(LIMITS))

    @property
    def forced_terms(self) -> list[Term]:
        if self.proxy:
            factors = [SEX, AGE, *filter(None, [self.proxy.factor])]
            return [term for size in (1, 2, 3) for term in combinations(factors, size)]
        return self.published.terms if self.published else [parse_term(term) for term in self.terms]

    @property
    def candidate_terms(self) -> list[Term]:
        return [parse_term(term) for term in self.select.candidates] if self.select else []

    @property
    def factors(self) -> list[str]:
        return list(dict.fromkeys(factor for term in self.forced_terms + self.candidate_terms for factor in term))

    @model_validator(mode="before")
    @classmethod
    def _a_model_file_replaces_the_rest(cls, data: Any) -> Any:
        """So that a study can extend the one that fitted the model, and name only the file."""
        if isinstance(data, dict) and data.get("model_file") and (data.get("outcome") or data.get("published")):
            return {key: value for key, value in data.items() if key not in (*_FITTING, "published", "proxy")}
        return data

    @model_validator(mode="after")
    def _fitted_or_published(self) -> Self:
        if not self.has_model:
            for key in (key for key in self.model_dump(exclude_defaults=True) if key not in _OF_A_REGISTER):
                raise ValueError(
                    f'a register with no model takes no "{key}". Remove it, or give the condition a model. '
                    '"qof_min_age" and "qof_sexes" say whom a register counts.'
                )
        if self.is_fitted and not (self.outcome and (self.terms or self.select)):
            raise ValueError(
                'give "outcome" and "terms" to fit a model, "published" odds ratios, a "model_file", '
                'or only a "qof_group".'
            )
        if self.published and (unused := [key for key in _FITTING if getattr(self, key)]):
            raise ValueError(f'a "published" model takes no {unused[0]}. To fit it instead, set "published: null".')
        if self.proxy and (self.published or self.terms or self.select or self.screen or self.false_negatives):
            raise ValueError('a "proxy" takes the place of a model. Remove its terms, selection or odds ratios.')
        if self.proxy and self.multilevel:
            raise ValueError('a "proxy" takes the place of a model. Remove "multilevel", or the proxy.')
        if self.proxy and bool(self.proxy.prevalence) == bool(self.outcome):
            raise ValueError('a "proxy" needs either its "prevalence" by sex, or an "outcome" in the survey.')
        everything = self.forced_terms + self.candidate_terms
        for term in everything:
            if sum(set(other) == set(term) for other in everything) > 1 or len(set(term)) < len(term):
                raise ValueError(f'term "{":".join(term)}" is repeated. List it once.')
            available = self.forced_terms if term in self.forced_terms else everything
            for part in parts_of(term) - set(map(frozenset, available)):
                raise ValueError(f'term "{":".join(term)}" needs the term "{":".join(sorted(part))}" too.')
        for term in map(parse_term, self.screen):
            if term != ("all",) and not (len(term) == len(set(term)) == 2 and set(term) <= set(self.factors)):
                raise ValueError(f'screen takes "all", or pairs of the model\'s factors, not "{":".join(term)}".')
        return self
