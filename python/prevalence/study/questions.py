"""What a study asks beyond how many: what-ifs, groups of people, and the areas that a release is for."""

from typing import Annotated, Any

from pydantic import BeforeValidator, ConfigDict, Field

from prevalence.study.base import Codes, Name, Proportion, Section, as_list


class Move(Section):
    """A share of today's people at each of some levels, who go to another."""

    model_config = ConfigDict(serialize_by_alias=True)

    factor: Name
    sources: Codes = Field(alias="from", min_length=1)
    to: str
    share: Proportion


class WhatIf(Section):
    label: str | None = None
    moves: Annotated[list[Move], BeforeValidator(as_list)] = Field(min_length=1)


class Grouping(Section):
    """A factor's own levels, or its scores cut afresh: into other `parts`, or `within` each area of a level."""

    factor: Name
    parts: int | None = Field(default=None, ge=2, le=20)
    within: Name | None = None

    @property
    def is_cut_afresh(self) -> bool:
        return bool(self.parts or self.within)

    @property
    def name(self) -> str:
        return (
            self.factor
            + (f"_in_{self.parts}" if self.parts else "")
            + (f"_within_{self.within}" if self.within else "")
        )


def _factor_alone(grouping: Any) -> Any:
    return {"factor": grouping} if isinstance(grouping, str) else grouping


Groups = Annotated[list[Annotated[Grouping, BeforeValidator(_factor_alone)]], BeforeValidator(as_list)]


class ReportOn(Section):
    level: Name
    codes: Codes = Field(min_length=1)
