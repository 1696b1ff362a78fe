"""A fitted model as a file, so that it can leave a secure environment without the survey."""

import json
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import Field, ValidationError, model_validator

from prevalence.errors import InputError, listing
from prevalence.readers.folder import Folder, Located
from prevalence.readers.model_parts import Adjustment, Coefficient, MultilevelModel, Part, check_covariance
from prevalence.stats.terms import Parameter, parameters_of, parse_term
from prevalence.study import AGE, SEX, Condition, Study
from prevalence.study.load import check_study

FORMAT_VERSION = 1
# A release that knows only the first format would pass over what a file says of areas, and give other numbers.
FORMAT_VERSION_WITH_AREAS = 2


class ModelFile(Part):
    format: Literal["prevalence model"] = "prevalence model"
    format_version: int = FORMAT_VERSION
    study: str
    condition: str
    is_synthetic: bool
    respondents: int
    min_age: int
    max_age: int
    # Each factor's levels, reference first.
    levels: dict[str, list[str]]
    terms: list[str]
    coefficients: list[Coefficient]
    covariance: list[list[float]]
    adjustments: list[Adjustment] = Field(default_factory=list)
    dropped_replicates: int
    replicates: list[list[float]]
    multilevel: MultilevelModel | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        terms = [parse_term(term) for term in self.terms]
        if not {SEX, AGE}.union(*terms) <= set(self.levels):
            raise ValueError("a factor has no levels")
        parameters = parameters_of(terms, self.levels)
        if _names(self.coefficients) != parameters:
            raise ValueError("the coefficients are not those of the terms and levels, in order")
        if self.multilevel and _names(self.multilevel.coefficients) != parameters:
            raise ValueError("the multilevel coefficients are not those of the terms and levels, in order")
        if any(len(one) != len(parameters) for one in self.replicates):
            raise ValueError("the replicates need one number for each coefficient")
        check_covariance(self.covariance, len(parameters))
        return self

    def to_text(self) -> str:
        """JSON with one coefficient, effect or row of numbers on each line."""
        return _as_text(self.model_dump(exclude=None if self.multilevel else {"multilevel"})) + "\n"


def _names(coefficients: list[Coefficient]) -> list[Parameter]:
    return [Parameter.named(one.term, one.level) for one in coefficients]


def _as_text(part: dict[str, Any], indent: str = "") -> str:
    entries = []
    for key, value in part.items():
        if key == "multilevel":
            text = _as_text(value, "  ")
        elif isinstance(value, list) and value and key != "terms":
            text = "[\n" + ",\n".join(f"{indent}    {json.dumps(row)}" for row in value) + f"\n{indent}  ]"
        else:
            text = json.dumps(value, ensure_ascii=False)
        entries.append(f'{indent}  "{key}": {text}')
    return "{\n" + ",\n".join(entries) + f"\n{indent}}}"


def read_model_files(study: Study, folder: Folder) -> dict[str, ModelFile]:
    return {
        name: _read(folder.find(f"conditions.{name}.model_file", [condition.model_file]))
        for name, condition in study.conditions.items()
        if condition.model_file
    }


def bind_model_files(study: Study, path: Path, folder: Folder) -> Study:
    """The study with each model file's terms filled in, and its ages and sexes where the study sets none."""
    models = read_model_files(study, folder)
    settings = study.model_dump(exclude_none=True)
    for name, model in models.items():
        limits = {"min_age": model.min_age, "max_age": model.max_age, "sexes": model.levels[SEX]}
        settings["conditions"][name] = limits | settings["conditions"][name] | {"terms": model.terms}
        settings["conditions"][name]["multilevel"] = model.multilevel and {
            "levels": model.multilevel.levels,
            "covariates": [one.term for one in model.multilevel.covariates],
        }
        settings["synthetic"] |= model.is_synthetic
        if (benchmark := settings["conditions"][name].get("benchmark")) and not _covers_everyone(study, model):
            benchmark.setdefault("among", "reported")
    bound = check_study(settings, path)
    for name, model in models.items():
        _refuse_mismatch(bound, name, bound.conditions[name], model)
    return bound


def _covers_everyone(study: Study, model: ModelFile) -> bool:
    has_ages = model.min_age <= study.ages.first and study.ages.last <= model.max_age
    return has_ages and all(set(study.factors[factor].levels) <= set(model.levels[factor]) for factor in (SEX, AGE))


def _read(path: Located) -> ModelFile:
    try:
        content = json.loads(path.read())
        known = (FORMAT_VERSION, FORMAT_VERSION_WITH_AREAS)
        if isinstance(content, dict) and content.get("format_version", FORMAT_VERSION) not in known:
            raise InputError(
                f"{path.name} has format version {content['format_version']}, and this release reads "
                f"up to version {max(known)}. Upgrade prevalence."
            )
        return ModelFile.model_validate(content)
    except ValidationError as error:
        first = error.errors()[0]
        cause = " ".join([*map(str, first["loc"]), first["msg"].removeprefix("Value error, ")])
    except (ValueError, OSError) as error:
        cause = str(error)
    raise InputError(f"{path.name} is not a whole model file ({cause}). Copy it again from the build that fitted it.")


def _refuse_mismatch(study: Study, name: str, condition: Condition, model: ModelFile) -> None:
    ages = study.ages_of(condition)
    if ages.first < model.min_age or ages.last > model.max_age:
        raise InputError(
            f"{condition.model_file}: the model was fitted on ages {model.min_age} to {model.max_age}. "
            f"Bring conditions.{name}.min_age and max_age within them."
        )
    if condition.benchmark and condition.benchmark.among == "everyone" and not _covers_everyone(study, model):
        raise InputError(
            f"{condition.model_file}: the model was fitted on only some ages or sexes, and conditions.{name}.benchmark "
            'is for everyone. Give figures for those reported on, with "among: reported".'
        )
    for factor in [SEX, *condition.factors]:
        own, fitted = set(study.levels_of(condition, factor)), set(model.levels[factor])
        # A study may apply a model to fewer ages or sexes, but every other factor must be cut the same way.
        if not (own <= fitted if factor in (SEX, AGE) else own == fitted):
            raise InputError(
                f'{condition.model_file}: the model has the levels {listing(model.levels[factor])} of "{factor}", '
                f"and the study has {listing(sorted(own))}. Make factors.{factor}.levels the same as the model's."
            )
