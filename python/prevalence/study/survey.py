"""The `survey` section: its files, its design, the variables derived from it, and how it is resampled."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, NonNegativeFloat, PositiveInt, field_validator, model_validator

from prevalence.study import limits
from prevalence.study.base import Codes, Digits, Name, Range, Section, Sql, as_list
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


class SurveyArea(Section):
    """The column that holds each respondent's area."""

    column: str
    pad: Digits | None = None
    # Marks such as NA that are an area's code.
    codes: Codes = Field(default_factory=list)


def _column_alone(area: Any) -> Any:
    return {"column": area} if isinstance(area, str) else area


class ReplicateWeights(Section):
    columns: Codes = Field(min_length=1)
    method: Literal["bootstrap", "brr", "jackknife"]
    fay: float = Field(default=0, ge=0, lt=1)
    # One for all the replicates, or one for each.
    scale: Annotated[list[NonNegativeFloat], BeforeValidator(as_list)] = Field(default_factory=list)
    centre: Literal["mean", "estimate"] = "mean"
    are_multipliers: bool = False
    degrees_of_freedom: PositiveInt | None = None

    def scales(self, replicates: int) -> list[float]:
        usual = {
            "bootstrap": 1 / (replicates - 1),
            "brr": 1 / (replicates * (1 - self.fay) ** 2),
            "jackknife": (replicates - 1) / replicates,
        }
        return self.scale if len(self.scale) > 1 else (self.scale or [usual[self.method]]) * replicates

    @model_validator(mode="after")
    def _one_scale(self) -> Self:
        if self.fay and (self.method != "brr" or self.scale):
            raise ValueError('"fay" sets the scale of the method "brr". Remove it, or the other method or "scale".')
        if self.scale and not any(self.scale):
            raise ValueError('a "scale" of 0 would leave no variance. Correct it.')
        return self


class Design(Section):
    id: str | None = None
    weight: str | None = None
    stratum: str | None = None
    psu: str | None = None
    household: str | None = None
    lonely_psu: Literal["fail", "adjust", "certainty"] = "fail"
    replicates: ReplicateWeights | None = None
    waves_share_psus: bool | None = None
    # Columns that only look like a weight, a replicate or a PSU.
    ignore: Codes = Field(default_factory=list)

    @model_validator(mode="after")
    def _one_source_of_variance(self) -> Self:
        if self.replicates and (self.stratum or self.psu):
            raise ValueError('"replicates" take the place of "stratum" and "psu". Remove one or the other.')
        if self.waves_share_psus and (self.replicates or not (self.psu or self.household or self.id)):
            raise ValueError('"waves_share_psus" needs a "psu", "household" or "id", and cannot go with "replicates".')
        if self.replicates and not self.weight:
            raise ValueError('"replicates" vary a "weight". Name its column.')
        return self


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
    top_age: int | None = None
    describe: list[str] = Field(default_factory=list)
    region: str | None = None
    areas: dict[Name, Annotated[SurveyArea, BeforeValidator(_column_alone)]] = Field(default_factory=dict, max_length=2)
