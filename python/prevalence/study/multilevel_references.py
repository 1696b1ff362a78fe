"""What a survey's areas, covariates, multilevel models and validation need from the rest of a study."""

from prevalence.study.conditions import Condition
from prevalence.study.method_references import Problems, undeclared
from prevalence.study.methods import Multilevel
from prevalence.study.study import Study

# Covariates are terms and drivers, beside these and the factors.
_RESERVED = ("intercept", "age_sex", "dependence", "adjustments", "area_effects")


def multilevel_problems(study: Study) -> Problems:
    yield from _survey_areas(study)
    for name, covariate in study.covariates.items():
        yield from undeclared(f"covariates.{name}.table", [covariate.table], study.inputs.tables)
        table = study.inputs.tables.get(covariate.table)
        if table and (table.is_long or table.sex or table.age):
            yield f"covariates.{name}.table: a covariate needs a table with one row for each area."
        if name in (*_RESERVED, *study.factors):
            yield f'covariates.{name}: a factor or a driver is already called "{name}". Choose another name.'
    for name, condition in study.conditions.items():
        if condition.multilevel:
            yield from _model(study, f"conditions.{name}.multilevel", condition, condition.multilevel)
    if level := study.validation.level:
        yield from undeclared("validation.level: the survey's area level", [level], study.surveyed_levels)


def validation_problems(study: Study) -> Problems:
    if not study.fitted_conditions:
        yield "validation scores models on a survey, and no condition is fitted on one. Give one an outcome and terms."
    elif not study.surveyed_levels:
        yield "validation compares areas with their own respondents. Name their column under survey.areas."


def _survey_areas(study: Study) -> Problems:
    named = study.survey.areas if study.survey else {}
    yield from undeclared("survey.areas: area level", named, [one for one in study.area_levels if one != "country"])
    for level in set(named) & set(study.factors):
        yield f"survey.areas.{level}: a factor has this name too. Remove one, or rename the factor."
    if len(study.surveyed_levels) > 2:
        yield "survey.areas: with survey.region, the survey names more than two levels. Remove one."


def _model(study: Study, place: str, condition: Condition, model: Multilevel) -> Problems:
    yield from undeclared(f"{place}.covariates", model.covariates, study.covariates)
    if len(set(model.covariates)) < len(model.covariates):
        yield f"{place}.covariates: one is repeated. List it once."
    if "area_effects" in study.factors:
        yield f'{place}: its effects are a driver called "area_effects". Give that factor another name.'
    if condition.model_file:
        yield from undeclared(f"{place}: the model file's area level", model.levels, study.area_levels)
        return
    if not study.surveyed_levels:
        yield f"{place}: the survey must name each respondent's area. Give that column under survey.areas."
    else:
        yield from undeclared(f"{place}.levels: the survey's area level", model.levels, study.surveyed_levels)
    if study.estimation.area_effects:
        yield f"{place}: estimation.area_effects would count each area's own result a second time. Remove one."
    if study.estimation.joint == "raked":
        yield f"{place}: it is applied by the factorised sum, which raking replaces. Remove it, or estimation.joint."
