"""The `survey` section: its files, its design, the variables derived from it, and how it is resampled."""

from typing import Literal

from pydantic import Field, field_validator

from prevalence import limits
from prevalence.study.base import Codes, Range, Section, Sql
from prevalence.study.inputs import File


class Wave(File):
    """One file of a pooled survey, usually a year."""

    rename: dict[str, str] = Field(default_factory=dict)
    derive: dict[str, Sql] = Field(default_factory=dict)


class Column(Section):
    """What a survey column may hold."""

    codes: Codes | None = None
    range: Range | None = None
    missing: Codes | None = None


class Design(Section):
    id: str | None = None
    weight: str | None = None
    stratum: str | None = None
    psu: str | None = None
    household: str | None = None
    lonely_psu: Literal["fail", "adjust", "certainty"] = "fail"


class Imputation(Section):
    copies: int = Field(default=20, ge=0, le=limits.COPIES)
    sweeps: int = Field(default=5, ge=1)

    @field_validator("copies")
    @classmethod
    def _enough_to_pool(cls, copies: int) -> int:
        if 0 < copies < 5:
            raise ValueError("pooled tests need at least 5 copies. Use 0 for complete cases.")
        return copies


class Bootstrap(Section):
    replicates: int = Field(default=1000, ge=0, le=limits.REPLICATES)
    resample: Literal["psus", "people"] = "psus"
    max_dropped: float = Field(default=0.1, ge=0, le=0.5)

    @field_validator("replicates")
    @classmethod
    def _enough_for_limits(cls, replicates: int) -> int:
        if 0 < replicates < 40:
            raise ValueError("95% limits need at least 40 replicates. Use 0 for no bootstrap.")
        return replicates


class Survey(Section):
    waves: dict[str, Wave] = Field(min_length=1)
    design: Design
    missing: Codes = Field(default_factory=list)
    columns: dict[str, Column] = Field(default_factory=dict)
    derive: dict[str, Sql] = Field(default_factory=dict)
    eligible: Sql | None = None
    describe: list[str] = Field(default_factory=list)
    region: str | None = None
