"""The JSON Schema of a study file, made from the models that check it.

It describes what may be typed, which is looser than what the models hold: a study that extends another gives only
its changes, and validators widen shorthand. Rules between keys are left to the build.
"""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from prevalence.study.study import Study

# Shown by editors, and above each section of a new study.
HINTS = {
    "extends": "The study to start from. Mappings merge key by key, null removes a key, and the rest replaces.",
    "name": "What to call the study; by default the name of its folder.",
    "description": "What the study is for, in a sentence or two.",
    "synthetic": "true marks every published row as made up.",
    "generate": "Makes synthetic inputs when no --data folder is given.",
    "areas": "The name of the smallest areas, and the larger ones to report on.",
    "inputs": "The files about areas, and which of their columns hold what. A file name may have * in it.",
    "survey": "The survey's files, design and codes. `columns` says which values of a column are missing.",
    "seed": "For the imputation and the bootstrap.",
    "imputation": "How missing answers are filled in. `copies: 0` keeps complete cases only.",
    "bootstrap": "The second kind of interval. `replicates: 0` leaves it out.",
    "factors": "Each risk factor's levels, reference first, and what feeds them in the survey and in areas.",
    "covariates": "Numbers that describe whole areas, such as a poverty rate, for multilevel models.",
    "conditions": "What to estimate: an outcome and terms to fit, published odds ratios or rates, or a model file. "
    "One with only a `qof_group` is a register with no model.",
    "estimation": "How risk factors combine within an area, and whether to add area effects and prediction limits.",
    "validation": "How `prevalence validate` splits the survey.",
    "case_finding": "How each area's register is set against the usual one for its people.",
    "forecast": "The years to carry the estimates forward to, on projected populations.",
    "burden": "What all conditions share in the burden of disease. Each has its own `burden` too.",
    "what_ifs": "Each moves a share of people between a factor's levels, with the model held as it is.",
    "groups": "The factors to give prevalence and inequalities by. `parts` and `within` cut a score afresh.",
    "thresholds": "When to flag an area, warn or withhold a figure.",
    "keep_releases": "How many releases stay in the output folder.",
    "postgres": "A PostgreSQL schema to send each release to. The password comes from the environment.",
    "downloads": "The addresses for `prevalence fetch`, by file name.",
}
_TEXT = {"type": ["string", "number"]}
# What else each validator takes, by its name.
_SHORTHAND: dict[str, JsonSchemaValue] = {
    "_as_text": {"type": "boolean"},
    "_names_alone": {"type": "array", "items": _TEXT},
    "_column_alone": {"type": "string"},
    "_factor_alone": {"type": "string"},
    "_for_any_code": {"type": "string"},
    "_with_limits": {"type": "number", "exclusiveMinimum": 0},
    "_as_rate": {"type": "number", "minimum": 0},
}
_ANY_SHORTHAND = {"not": {"type": "object"}}


def study_schema() -> JsonSchemaValue:
    schema = Study.model_json_schema(schema_generator=_AsTyped)
    keys = {"extends": {"type": ["string", "null"]}} | schema["properties"]
    required = [one.alias or key for key, one in Study.model_fields.items() if one.is_required() and key != "name"]
    return {
        # The draft that editors know best.
        "$schema": "http://json-schema.org/draft-07/schema#",
        **schema,
        "properties": {key: ({"description": HINTS[key]} if key in HINTS else {}) | own for key, own in keys.items()},
        "if": {"required": ["extends"]},
        "else": {"required": required},
    }


def schema_text() -> str:
    return json.dumps(study_schema(), indent=2)


class _AsTyped(GenerateJsonSchema):
    def str_schema(self, schema: core_schema.StringSchema) -> JsonSchemaValue:
        return super().str_schema(schema) | _TEXT

    def tuple_schema(self, schema: core_schema.TupleSchema) -> JsonSchemaValue:
        return {"items" if key == "prefixItems" else key: own for key, own in super().tuple_schema(schema).items()}

    def dict_schema(self, schema: core_schema.DictSchema) -> JsonSchemaValue:
        names = self.generate_inner(schema.get("keys_schema", core_schema.any_schema()))
        values = self.generate_inner(schema.get("values_schema", core_schema.any_schema()))
        return {"type": "object", "propertyNames": names, "additionalProperties": _or_null(values)}

    def model_fields_schema(self, schema: core_schema.ModelFieldsSchema) -> JsonSchemaValue:
        keys = super().model_fields_schema(schema)["properties"]
        return {"type": "object", "properties": {key: _or_null(own) for key, own in keys.items()}}

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> JsonSchemaValue:
        full = super().function_before_schema(schema)
        name = getattr(schema["function"]["function"], "__name__", "")
        if name not in _SHORTHAND and ("properties" in full or "$ref" in full):
            return full
        return {"anyOf": [full, full["items"] if name == "as_list" else _SHORTHAND.get(name, _ANY_SHORTHAND)]}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def _or_null(schema: JsonSchemaValue) -> JsonSchemaValue:
    notes = {key: schema[key] for key in ("description", "default") if key in schema}
    rules = {key: own for key, own in schema.items() if key not in notes}
    choices = rules["anyOf"] if list(rules) == ["anyOf"] else [rules]
    return notes | {"anyOf": [*(choice for choice in choices if choice != {"type": "null"}), {"type": "null"}]}
