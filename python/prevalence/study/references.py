"""Checks between the sections of a study: every name that one uses, another must declare."""

import math
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from prevalence.errors import listing
from prevalence.stats.terms import interacting_blocks
from prevalence.study import limits
from prevalence.study.ages import OLDEST
from prevalence.study.conditions import Condition
from prevalence.study.factors import AGE, SEX, Factor
from prevalence.study.method_references import Problems, method_problems, undeclared
from prevalence.study.multilevel_references import multilevel_problems
from prevalence.study.published_references import published_problems
from prevalence.study.question_references import question_problems
from prevalence.study.study import Study

# The geographies that every study has.
_OWN = {"area", "home", "country"}


def broken_references(study: Study) -> Problems:
    if unknown := list(_unknown_names(study)):
        yield from unknown
        return
    yield from _age_and_sex(study)
    yield from _areas(study)
    for name, factor in study.factors.items():
        yield from _collapsing(study, name, factor)
    for name, factor in study.modelled_factors.items():
        yield from _local_source(study, name, factor)
    for name, condition in study.all_conditions.items():
        yield from _condition(study, f"conditions.{name}", condition)
        yield from _size(study, f"conditions.{name}", condition)
    yield from method_problems(study)
    yield from multilevel_problems(study)
    yield from question_problems(study)


def _unknown_names(study: Study) -> Problems:
    for name, factor in study.factors.items():
        yield from undeclared(f"factors.{name}.collapses", filter(None, [factor.collapses]), study.factors)
        if factor.local:
            yield from undeclared(f"factors.{name}.local.table", [factor.local.table], study.inputs.tables)
    for name, condition in study.all_conditions.items():
        yield from undeclared(f"conditions.{name}: factor", condition.factors, study.factors)
        for key, sexes in [("sexes", condition.sexes), ("qof_sexes", condition.qof_sexes)]:
            yield from undeclared(f"conditions.{name}.{key}", sexes or [], study.factors[SEX].levels)
    if study.survey:
        yield from undeclared("survey.describe", study.survey.describe, study.factors)
        regions = [*study.factors, *study.survey.areas]
        yield from undeclared("survey.region", filter(None, [study.survey.region]), regions)


def _collapsing(study: Study, name: str, factor: Factor) -> Problems:
    if factor.collapses is None:
        return
    place, finer = f"factors.{name}", study.factors[factor.collapses]
    if finer.collapses or name in (SEX, AGE) or factor.collapses == SEX:
        yield f"{place}.collapses: sex and factors that are already collapsed cannot be. Edit their own levels."
    yield from undeclared(f"{place}.levels: {factor.collapses} level", factor.merged_levels, finer.levels)
    if left_out := [level for level in finer.levels if level not in factor.merged_levels]:
        yield f'{place}.levels: no level takes {listing(left_out)}. Add to the "merges" of one.'
    if (factor.local or factor.survey_shares) and study.local_form(factor.collapses) not in (name, factor.collapses):
        yield f'{place}: another factor already stands for "{factor.collapses}" in areas. Remove one "local".'


def _age_and_sex(study: Study) -> Problems:
    for (younger, below), (older, above) in pairwise(sorted(study.age_bands.items(), key=lambda x: x[1])):
        if below.last + 1 != above.first:
            yield f'factors.{AGE}.levels: "{younger}" and "{older}" overlap or leave a gap. Make them meet.'
    if "all" in [*study.factors[SEX].levels, *(study.survey.waves if study.survey else [])]:
        yield 'a sex or a wave cannot be named "all", which marks totals. Choose another name.'
    oldest = max(study.age_bands.values())
    if not study.inputs.population and oldest.last == OLDEST and max(study.age_limits()) > oldest.first:
        yield f"conditions: the oldest age band cannot be split at {max(study.age_limits())}. Add a band there."
    for name in (SEX, AGE):
        local = study.factors[name].local
        if study.inputs.population and local:
            yield f"factors.{name}.local: inputs.population already gives {name}. Remove one of them."
        elif not study.inputs.population and not (local and study.inputs.tables[local.table].is_long):
            yield f'factors.{name}: areas need {name}. Add inputs.population, or "local" with a long table.'
        elif study.is_known_by_stratum(name):
            yield f"factors.{name}.local: counts by age and sex together belong in inputs.population."
        elif any(level.is_remainder for level in study.factors[name].levels.values()):
            yield f'factors.{name}.levels: head counts have no "is_remainder". Give each level its own rows.'
        elif local and study.inputs.tables[local.table].recode:
            yield f"inputs.tables.{local.table}.recode: this table says which areas there are. Remove it."


def _areas(study: Study) -> Problems:
    inputs, areas = study.inputs, study.areas
    geographies = {name for lookup in inputs.lookups.values() for name in lookup.geographies}
    yield from undeclared("areas.apportioned", areas.apportioned, geographies)
    for name, table in inputs.tables.items():
        yield from undeclared(f"inputs.tables.{name}.geography", filter(None, [table.geography]), geographies | _OWN)
    # A study may drop a level whose optional boundaries it inherits.
    mapped = [level for level, source in inputs.boundaries.items() if not source.optional]
    yield from undeclared("inputs.boundaries: area level", mapped, study.area_levels)
    for name in geographies & _OWN:
        yield f'inputs.lookups: "{name}" is reserved. Give that geography another name.'
    for level, times in Counter(study.area_levels).items():
        if times > 1:
            yield f'areas: two area levels are named "{level}". Rename one.'
    if study.survey and study.survey.region:
        yield from undeclared("survey.region: area level", [study.survey.region], study.area_levels)
    if (study.area_levels[1:] or inputs.registers) and not study.has_head_counts:
        yield (
            "areas: larger areas and registers need head counts. "
            'Add inputs.population, or give the long table a "count" in place of its "share".'
        )


def _local_source(study: Study, name: str, factor: Factor) -> Problems:
    if factor.local is None:
        return
    table = study.inputs.tables[factor.local.table]
    if factor.local.total and (table.is_long or factor.local.is_scored):
        yield f"factors.{name}.local.total: only a table with a column for each level has a total. Remove it."
    if table.share and any(level.is_remainder for level in factor.levels.values()):
        yield f'factors.{name}.levels: "is_remainder" needs counts. Give the table a "count" in place of its "share".'
    if factor.local.is_scored:
        if table.is_long or table.sex or table.age:
            yield f"factors.{name}.local: a score or rank needs a table with one row for each area."
    elif not table.is_long:
        for level_name, level in factor.levels.items():
            if level.columns is None and level.amount is None:
                yield (
                    f'factors.{name}.levels.{level_name}: say which "columns" of table '
                    f'"{factor.local.table}" feed it, or give an "amount".'
                )


def _condition(study: Study, place: str, condition: Condition) -> Problems:
    for name in condition.factors:
        factor = study.factors[name]
        can_do_without = condition.is_fitted and (factor.survey_only or study.local_form(name))
        if condition.is_chosen_by_criteria and not study.local_form(name):
            yield f'factors.{name}: the criteria judge area estimates, so add "local" or "survey_shares: true".'
        elif factor.is_shared_by_survey and not condition.is_fitted:
            yield f'factors.{name}: {place} is not fitted on the survey, so areas need the factor. Add "local".'
        elif study.local_form(name) != name and not can_do_without:
            yield (
                f'factors.{name}: a condition uses it, so areas need it. Add "local", naming a table'
                + (', or else "survey_shares: true" or "survey_only: true".' if condition.is_fitted else ".")
            )
    ages = study.ages_of(condition)
    if not study.ages.first <= ages.first <= ages.last <= study.ages.last:
        yield f"{place}: its ages must lie within the age bands, {study.ages.first} to {study.ages.last}."
    if condition.qof_group and not study.inputs.registers:
        yield f"{place}.qof_group: there is nothing to compare with. Add inputs.registers."
    if condition.qof_sexes and not set(condition.qof_sexes) & set(study.levels_of(condition, SEX)):
        yield f"{place}.qof_sexes: the register counts none of the condition's sexes. Remove its qof_group."
    if condition.published:
        yield from published_problems(study, f"{place}.published", condition, condition.published)
    elif not condition.outcome:
        return
    elif study.survey is None:
        yield f'{place}.outcome: there is nothing to fit it on. Add a "survey" section.'
    else:
        yield from undeclared(f"{place}.waves", condition.waves or [], study.survey.waves)
        firsts, lasts = zip(*study.age_bands.values(), strict=True)
        if study.factors[AGE].is_coded and (ages.first not in firsts or ages.last not in lasts):
            yield f"{place}: the survey gives age in bands, so min_age and max_age must be their limits."


def _size(study: Study, place: str, condition: Condition) -> Problems:
    def cells(factors: Iterable[str], less: int = 0) -> int:
        return math.prod(len(study.factors[factor].levels) - less for factor in set(factors))

    terms = condition.forced_terms + condition.candidate_terms
    for unit, size, limit in [
        ("cells", cells([SEX, AGE, *condition.factors]), limits.MODEL_CELLS),
        ("coefficients", sum(cells(term, less=1) for term in terms), limits.COEFFICIENTS),
        (
            "cells of interacting factors",
            max(map(cells, interacting_blocks(terms)), default=0),
            limits.INTERACTING_CELLS,
        ),
    ]:
        if size > limit:
            yield f"{place}: the model has {size:,} {unit}, more than the limit of {limit:,}. Merge levels."
