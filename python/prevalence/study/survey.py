"""The `survey` section: its files, its design, and the variables derived from it."""

from typing import Literal

from pydantic import Field

from prevalence.study.base import Codes, Range, Section, Sql


class Wave(Section):
    """One file of a pooled survey, usually a year."""

    file: str
    rename: dict[str, str] = Field(default_factory=dict)
    derive: dict[str, Sql] = Field(default_factory=dict)


class Column(Section):
    """What a survey column may hold."""

    codes: Codes | None = None
    range: Range | None = None
    missing: Codes | None = None


class Design(Section):
    weight: str | None = None
    stratum: str | None = None
    psu: str | None = None
    lonely_psu: Literal["fail", "adjust", "certainty"] = "fail"


class Survey(Section):
    waves: dict[str, Wave] = Field(min_length=1)
    design: Design
    missing: Codes = Field(default_factory=list)
    columns: dict[str, Column] = Field(default_factory=dict)
    derive: dict[str, Sql] = Field(default_factory=dict)
    eligible: Sql | None = None
