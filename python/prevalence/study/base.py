"""What every section of a study has in common."""

from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints, model_validator

from prevalence.errors import suggestion


def as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _as_text(value: Any) -> Any:
    return str(value).lower() if isinstance(value, bool) else value


def _has_a_limit(limits: tuple[float | None, float | None]) -> tuple[float | None, float | None]:
    lower, upper = limits
    if limits == (None, None) or (lower is not None and upper is not None and lower > upper):
        raise ValueError("a range runs from the lower limit to the upper one, and only one may be null.")
    return limits


Name = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]*$")]
# A colon joins the levels of an interaction.
LevelName = Annotated[str, StringConstraints(pattern=r"^[^:]+$")]
Sql = Annotated[str, BeforeValidator(_as_text), StringConstraints(min_length=1)]
Codes = Annotated[list[Annotated[str, BeforeValidator(_as_text)]], BeforeValidator(as_list)]
# A column's heading, or several of which the first that a file has is used.
Heading = Annotated[list[str], BeforeValidator(as_list), Field(min_length=1)]
Range = Annotated[tuple[float | None, float | None], AfterValidator(_has_a_limit)]
Digits = Annotated[int, Field(ge=1, le=50)]
Proportion = Annotated[float, Field(ge=0, le=1)]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        if data is None:
            return {}
        known = [field.alias or name for name, field in cls.model_fields.items()]
        if isinstance(data, dict) and (unknown := [key for key in data if key not in known]):
            raise ValueError(" ".join(f'unknown key "{key}". {suggestion(key, known)}' for key in unknown))
        return data
