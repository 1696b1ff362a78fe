"""Model terms over categorical factors, with treatment contrasts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

Term = tuple[str, ...]
# Each factor's levels, reference first.
Levels = Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Parameter:
    """A coefficient, which applies to whoever has all of these levels. The intercept has none."""

    factors: Term = ()
    levels: tuple[str, ...] = ()

    @classmethod
    def named(cls, term: str, level: str) -> "Parameter":
        return cls() if term == "intercept" else cls(parse_term(term), tuple(level.split(":")))

    @property
    def term(self) -> str:
        return ":".join(self.factors) or "intercept"

    @property
    def level(self) -> str:
        return ":".join(self.levels) or "all"

    def applies_to(self, person: Mapping[str, str]) -> bool:
        return all(person.get(factor) == level for factor, level in zip(self.factors, self.levels, strict=True))

    def __str__(self) -> str:
        pairs = zip(self.factors, self.levels, strict=True)
        return " with ".join(f'{factor} "{level}"' for factor, level in pairs) or "the intercept"


def parameters_of(terms: Sequence[Term], levels: Levels) -> list[Parameter]:
    return [Parameter()] + [
        Parameter(term, cell) for term in terms for cell in product(*(levels[factor][1:] for factor in term))
    ]


def parts_of(term: Term) -> set[frozenset[str]]:
    """The terms, in any order of factors, that a model must have beside an interaction."""
    return {frozenset(term) - {factor} for factor in term} - {frozenset()}


def parse_term(text: str) -> Term:
    return tuple(factor.strip() for factor in text.split(":"))


def interacting_blocks(terms: Sequence[Term]) -> list[Term]:
    """The factors, in the smallest groups such that no term spans two."""
    blocks: list[Term] = []
    for term in filter(None, terms):
        joined = [block for block in blocks if set(block) & set(term)]
        merged = tuple(dict.fromkeys(factor for part in [*joined, term] for factor in part))
        blocks = [block for block in blocks if block not in joined] + [merged]
    return blocks
