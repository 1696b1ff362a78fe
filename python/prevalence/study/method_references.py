"""What each optional method needs from the rest of a study."""

from collections.abc import Collection, Iterable, Iterator

from prevalence.errors import suggestion
from prevalence.study.burden import ConditionBurden
from prevalence.study.conditions import Condition
from prevalence.study.factors import SEX
from prevalence.study.methods import Proxy
from prevalence.study.study import Study

Problems = Iterator[str]
_SAY_AMONG = (
    'the condition reports on only some ages or sexes. Add "among: reported" if these figures are for those people, '
    'or "among: everyone" if they are for all the age bands and sexes.'
)


def undeclared(place: str, names: Iterable[str], known: Collection[str]) -> Problems:
    for name in names:
        if name not in known:
            yield f'{place}: "{name}" is not declared. {suggestion(name, known)}'


def method_problems(study: Study) -> Problems:
    yield from _estimation(study)
    yield from _forecast(study)
    for name, condition in study.conditions.items():
        place = f"conditions.{name}"
        yield from _corrections(study, place, condition)
        if condition.proxy:
            yield from _proxy(study, f"{place}.proxy", condition, condition.proxy)
        if condition.burden:
            yield from _burden(study, f"{place}.burden", condition.burden)
            if condition.burden.share_ill_now and not condition.ever_diagnosed:
                yield f'{place}.burden.share_ill_now: its cases are ill now. Remove it, or set "ever_diagnosed: true".'


def _needs_head_counts(study: Study, place: str) -> Problems:
    if not study.has_head_counts:
        yield f"{place}: this needs head counts. Add inputs.population."


def _estimation(study: Study) -> Problems:
    settings, survey = study.estimation, study.survey
    if settings.joint == "raked" and not study.fitted_conditions:
        yield "estimation.joint: raking starts from survey respondents, and no condition is fitted on a survey."
    if settings.area_effects and not (study.fitted_conditions and study.survey_region):
        yield "estimation.area_effects: these come from a survey's regions. Fit a condition, and set survey.region."
    if survey and survey.design.household and study.bootstrap.resample == "people":
        yield 'bootstrap.resample: households must stay whole. Use "psus".'


def _forecast(study: Study) -> Problems:
    if study.forecast is None:
        return
    yield from _needs_head_counts(study, "forecast")
    yield from undeclared("forecast.level", filter(None, [study.forecast.level]), study.area_levels)
    if study.inputs.projections is None:
        yield "forecast: there is no population to forecast with. Add inputs.projections."


def _corrections(study: Study, place: str, condition: Condition) -> Problems:
    if benchmark := condition.benchmark:
        yield from _needs_head_counts(study, f"{place}.benchmark")
        yield from undeclared(f"{place}.benchmark.level", [benchmark.level], study.area_levels[1:])
        if not benchmark.among and study.is_narrowed(condition):
            yield f"{place}.benchmark: {_SAY_AMONG}"
        if benchmark.among == "everyone" and not study.models_everyone(condition):
            yield (
                f"{place}.benchmark: its figures are for everyone, and the model has risks only for some ages or "
                'sexes. Give figures for those, with "among: reported", or remove min_age, max_age and sexes.'
            )
        if study.thresholds.withhold_below:
            yield f"{place}.benchmark: a known total would give back withheld counts. Remove it, or withhold_below."
    starts = [0, *(ages.first for ages in study.age_bands.values())]
    if condition.false_negatives and condition.false_negatives.min_age not in starts:
        yield f"{place}.false_negatives.min_age: it must be the first age of a band."


def _proxy(study: Study, place: str, condition: Condition, proxy: Proxy) -> Problems:
    yield from _needs_head_counts(study, place)
    yield from undeclared(f"{place}.table", [proxy.table], study.inputs.proxies)
    if (table := study.inputs.proxies.get(proxy.table)) and bool(table.level) != bool(proxy.factor):
        yield f'{place}: its "factor" and the "level" column of inputs.proxies.{proxy.table} go together.'
    if proxy.among and not proxy.prevalence:
        yield f'{place}.among: it describes a stated "prevalence", and this one comes from the survey. Remove it.'
    if proxy.prevalence and not proxy.among and study.ages_of(condition) != study.ages:
        yield f"{place}: {_SAY_AMONG}"
    if proxy.prevalence:
        yield from undeclared(f"{place}.prevalence", proxy.prevalence, study.factors[SEX].levels)
        for sex in set(study.levels_of(condition, SEX)) - set(proxy.prevalence):
            yield f"{place}.prevalence: add a value for {sex}."


def _burden(study: Study, place: str, burden: ConditionBurden) -> Problems:
    yield from _needs_head_counts(study, place)
    if not burden.cause:
        return
    if not (study.inputs.deaths and study.inputs.life_table):
        yield f"{place}.cause: years of life lost need inputs.deaths and inputs.life_table."
    elif study.inputs.deaths.level and not study.burden_factor:
        yield 'inputs.deaths.level: say which factor these are the levels of, under "burden.deprivation".'
    if study.thresholds.withhold_below:
        yield f"{place}.cause: small counts of deaths cannot be withheld. Remove it, or thresholds.withhold_below."
