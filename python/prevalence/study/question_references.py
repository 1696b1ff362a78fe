"""What each what-if and grouping needs from the rest of a study."""

from collections import Counter, defaultdict

from prevalence.study.factors import AGE, SEX
from prevalence.study.method_references import Problems, undeclared
from prevalence.study.questions import Grouping
from prevalence.study.study import Study


def question_problems(study: Study) -> Problems:
    # A model file's factors are known once it is read, and the study is checked again then.
    if not any(one.model_file and not one.terms for one in study.conditions.values()):
        for name in study.what_ifs:
            yield from what_if_problems(study, name)
    for grouping in study.groups:
        yield from grouping_problems(study, grouping)
    for name, times in Counter(one.name for one in study.groups).items():
        if times > 1:
            yield f'groups: "{name}" is listed twice. Keep one.'
    if chosen := study.areas.report_on:
        yield from undeclared("areas.report_on.level", [chosen.level], study.area_levels)
    if ends := study.burden.deprivation:
        grouping = study.grouping_named(ends.factor)
        if problems := list(grouping_problems(study, grouping, "burden.deprivation.factor")):
            yield from problems
            return
        yield from undeclared("burden.deprivation: level", [ends.most, ends.least], study.groups_of(grouping))
        if grouping.is_cut_afresh and study.inputs.deaths and study.inputs.deaths.level:
            yield f'inputs.deaths.level: deaths cannot be placed in "{ends.factor}". Name a factor for the burden.'


def what_if_problems(study: Study, name: str) -> Problems:
    place = f"what_ifs.{name}"
    taken: dict[tuple[str, str], float] = defaultdict(float)
    if study.estimation.joint == "raked":
        yield f"{place}: a what-if holds the model as it is, which raking does not. Remove it, or estimation.joint."
    for move in study.what_ifs[name].moves:
        if problems := list(_not_in_areas(study, place, move.factor)):
            yield from problems
            continue
        if move.factor not in study.applied_factors:
            yield f'{place}: "{move.factor}" is in no model, so moving it would change nothing. Add it to one.'
        yield from undeclared(
            f"{place}: {move.factor} level", [*move.sources, move.to], study.factors[move.factor].levels
        )
        if move.to in move.sources:
            yield f'{place}: it moves people from "{move.to}" to the same level. Remove that from "from".'
        for level in move.sources:
            taken[move.factor, level] += move.share
    for (factor, level), share in taken.items():
        if share > 1 + 1e-9:
            yield f'{place}: its moves take {share:.0%} of those whose {factor} is "{level}". Lower their shares.'


def grouping_problems(study: Study, grouping: Grouping, place: str = "groups") -> Problems:
    if problems := list(_not_in_areas(study, place, grouping.factor)):
        yield from problems
        return
    local = study.factors[grouping.factor].local
    assert local is not None
    if grouping.is_cut_afresh and not local.is_scored:
        yield f'{place}: "{grouping.factor}" has no "score" or "rank" to cut afresh. Remove "parts" and "within".'
    elif grouping.parts and not grouping.within and (local.out_of or local.cut_points):
        yield (
            f'{place}: the table of "{grouping.factor}" may hold only some zones, so their {grouping.parts} parts may '
            'not be the nation\'s. Add "within", or group by a factor that has those levels.'
        )
    if grouping.is_cut_afresh and grouping.name in study.factors:
        yield f'{place}: "{grouping.name}" also names a factor. Rename the factor.'
    yield from undeclared(f"{place}: within", filter(None, [grouping.within]), study.area_levels[1:])


def _not_in_areas(study: Study, place: str, factor: str) -> Problems:
    if factor not in study.factors:
        yield from undeclared(f"{place}: factor", [factor], study.factors)
    elif factor in (SEX, AGE):
        yield f'{place}: "{factor}" has tables of its own, prevalence_by_age_sex and the forecasts. Remove it.'
    elif (form := study.local_form(factor)) and form != factor:
        yield f'{place}: areas know "{factor}" as "{form}". Name that, with its levels.'
    elif not study.factors[factor].local:
        yield f'{place}: areas have no shares of their own of "{factor}". Give it "local", naming a table.'
