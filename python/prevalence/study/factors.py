"""The `factors` section: each risk factor's levels, and what feeds them in the survey and in areas."""

import math
from collections import Counter
from itertools import pairwise
from typing import Any, Self

from pydantic import Field, PositiveInt, field_validator, model_validator

from prevalence.errors import listing, suggestion
from prevalence.study import limits
from prevalence.study.base import Codes, Heading, LevelName, Name, Range, Section, Sql
from prevalence.study.cells import codes_of

SEX = "sex"
AGE = "age_band"


class Level(Section):
    codes: Codes | None = None
    range: Range | None = None
    merges: Codes | None = None
    columns: Codes | None = None
    amount: Sql | None = None
    labels: Codes = Field(default_factory=list)
    is_remainder: bool = False

    @property
    def bounds(self) -> tuple[float, float]:
        lower, upper = self.range or (None, None)
        return -math.inf if lower is None else lower, math.inf if upper is None else upper

    @model_validator(mode="after")
    def _one_source_each(self) -> Self:
        if self.codes is not None and self.range is not None:
            raise ValueError('give "codes" or "range", not both.')
        if self.columns is not None and self.amount is not None:
            raise ValueError('give "columns" or "amount", not both.')
        if self.bounds[0] >= self.bounds[1]:
            raise ValueError('"range" runs from the lower limit to the upper one.')
        return self


class Local(Section):
    """Where areas get their shares of a factor."""

    table: Name
    name: str | None = None
    total: Heading | None = None
    score: Heading | None = None
    rank: Heading | None = None
    cut_points: list[float] | None = None
    out_of: PositiveInt | None = None
    whole_area: bool = False

    @property
    def is_cut_by_rank(self) -> bool:
        return bool(self.rank and self.out_of)

    @property
    def is_scored(self) -> bool:
        return bool(self.score or self.rank)

    @model_validator(mode="after")
    def _cut_points_need_a_score(self) -> Self:
        if self.cut_points is not None and not self.score:
            raise ValueError('"cut_points" needs a "score" column.')
        if self.whole_area and not self.score:
            raise ValueError('"whole_area" averages scores, so it needs a "score" column.')
        if self.out_of and (not self.is_scored or self.cut_points is not None or (self.rank and self.whole_area)):
            raise ValueError(
                '"out_of" counts the zones of a "score" or "rank". It cannot go with "cut_points" or mean ranks.'
            )
        if any(lower >= upper for lower, upper in pairwise(self.cut_points or [])):
            raise ValueError('"cut_points" must rise.')
        return self


class Factor(Section):
    levels: dict[LevelName, Level] = Field(min_length=1, max_length=limits.LEVELS)
    reference: str | None = None
    survey: str | None = None
    self_reported: str | None = None
    missing: Codes = Field(default_factory=list)
    missing_as: str | None = None
    collapses: Name | None = None
    survey_only: bool = False
    survey_shares: bool = False
    local: Local | None = None
    in_usual_register: bool = True
    ordered: bool = False

    @property
    def is_shared_by_survey(self) -> bool:
        """Whether areas take the survey's shares within age and sex. For wider age bands, those are exact."""
        return self.survey_shares or self.collapses == AGE

    @property
    def cut_points(self) -> list[float] | None:
        """Of its scores, which are ranks below zero where those are out of a known number."""
        if self.local and self.local.is_cut_by_rank and (zones := self.local.out_of):
            return [
                math.ceil(zones * below / len(self.levels) + 0.5) - zones - 1.5 for below in range(1, len(self.levels))
            ]
        return self.local.cut_points if self.local else None

    @property
    def is_measured(self) -> bool:
        return any(level.range for level in self.levels.values())

    @property
    def is_coded(self) -> bool:
        return any(level.codes is not None for level in self.levels.values())

    @property
    def survey_codes(self) -> list[tuple[str, str]]:
        """(code, level) pairs. A level that lists no codes is fed by its own name."""
        return [
            (code, name)
            for name, level in self.levels.items()
            for code in ([name] if level.codes is None else level.codes)
        ]

    @property
    def merged_levels(self) -> dict[str, str]:
        """For a factor that collapses another: its own level for each of the other's."""
        return {fine: name for name, level in self.levels.items() for fine in level.merges or [name]}

    @property
    def local_labels(self) -> list[tuple[str, str]]:
        """(label, level) pairs: how the rows of area tables may spell each level. Its name does, unless it is taken."""
        listed = {
            name: {spelling.lower() for spelling in [*level.labels, *(level.merges or [])]}
            for name, level in self.levels.items()
        }
        taken = set[str]().union(*listed.values())
        return [(label, name) for name, own in listed.items() for label in own | ({name.lower()} - taken)]

    @field_validator("levels", mode="before")
    @classmethod
    def _names_alone(cls, levels: Any) -> Any:
        if not isinstance(levels, list):
            return levels
        if any(isinstance(name, dict) for name in levels):
            raise ValueError("give a list of names, or a mapping from names to settings (without dashes).")
        _refuse_repeats("level", [str(name) for name in levels])
        return {str(name): {} for name in levels}

    @model_validator(mode="after")
    def _levels_are_distinct(self) -> Self:
        for key, name in [("reference", self.reference), ("missing_as", self.missing_as)]:
            if name is not None and name not in self.levels:
                raise ValueError(f'{key} "{name}" is not a level. {suggestion(name, self.levels)}')
        _refuse_repeats("code", codes_of([code for code, _ in self.survey_codes] + self.missing))
        _refuse_repeats("label", [label for label, _ in self.local_labels])
        if unfed := [name for name in self.levels if name not in dict(self.local_labels).values()]:
            raise ValueError(
                f"other levels' labels take the rows of {listing(unfed)}. Remove those levels: if they are inherited "
                f'through "extends", with "{unfed[0]}: null".'
            )
        _refuse_repeats("column", [name for level in self.levels.values() for name in level.columns or []])
        if self.collapses is None and any(level.merges for level in self.levels.values()):
            raise ValueError('"merges" lists the levels of another factor. Name that factor under "collapses".')
        if self.collapses and (self.survey or self.missing or self.missing_as or self.is_coded or self.is_measured):
            raise ValueError(f'the survey reaches this factor through "{self.collapses}". Put its settings there.')
        if self.survey_only + self.is_shared_by_survey + bool(self.local) > 1:
            raise ValueError('give only one of "survey_only", "survey_shares" and "local".')
        if self.self_reported and not self.is_measured:
            raise ValueError('"self_reported" corrects a measurement, so every level needs a "range".')
        if self.is_measured:
            if not all(level.range for level in self.levels.values()):
                raise ValueError('if one level has a "range", every level needs one.')
            for below, above in pairwise(sorted(level.bounds for level in self.levels.values())):
                if below[1] > above[0]:
                    raise ValueError(f"the ranges {list(below)} and {list(above)} overlap.")
        remainders = sum(level.is_remainder for level in self.levels.values())
        if remainders > 1 or (remainders and (not self.local or self.local.is_scored or self.local.total)):
            raise ValueError('"is_remainder" is for one level of a table of counts, with no "local.total".')
        cut_points = self.local.cut_points if self.local else None
        if cut_points is not None and len(cut_points) != len(self.levels) - 1:
            raise ValueError(f"{len(self.levels)} levels need {len(self.levels) - 1} cut_points.")
        return self


def _refuse_repeats(kind: str, values: list[str]) -> None:
    for value, times in Counter(values).items():
        if times > 1:
            raise ValueError(f'{kind} "{value}" is listed twice. Keep it in one place.')
