"""A whole study."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, NonNegativeInt, StringConstraints, model_validator

from prevalence.stats.terms import Term
from prevalence.study import limits
from prevalence.study.ages import OLDEST, Ages, parse_ages
from prevalence.study.base import Name, Proportion, Range, Section
from prevalence.study.burden import Burden
from prevalence.study.conditions import Condition
from prevalence.study.factors import AGE, SEX, Factor
from prevalence.study.inputs import Inputs
from prevalence.study.methods import CaseFinding, Covariate, Estimation, Forecast, Validation
from prevalence.study.questions import Grouping, Groups, ReportOn, WhatIf
from prevalence.study.servers import Postgres
from prevalence.study.survey import Bootstrap, Imputation, Survey

FileName = Annotated[str, StringConstraints(pattern=r"^[^./\\:][^/\\:]*$")]
Address = Annotated[str, StringConstraints(pattern=r"^https?://")]


class Country(Section):
    code: str
    name: str


def _for_any_code(name: Any) -> Any:
    return {"": name} if isinstance(name, str) else name


class FingertipsLevel(Section):
    """What Fingertips calls a level, by how each area's code starts, and what it puts before the codes."""

    type: Annotated[dict[str, str], BeforeValidator(_for_any_code)]
    prefix: str = ""


class Areas(Section):
    level: Name = "area"
    apportioned: list[Name] = Field(default_factory=list)
    country: Country | None = None
    # Whether they are all that the study's figures and its country stand for, whatever else its tables hold.
    are_complete: bool = False
    report_on: ReportOn | None = None
    fingertips: dict[Name, FingertipsLevel] = Field(default_factory=dict)


class Thresholds(Section):
    low_coverage: Proportion = 0.9
    unmatched_patients: Proportion = 0.02
    imprecise: float = Field(default=0.3, gt=0)
    small_population: NonNegativeInt = 100
    intervals_disagree: float = Field(default=0.2, gt=0)
    fewest_respondents: int = Field(default=5, ge=2)
    withhold_below: NonNegativeInt = 0
    months_apart: NonNegativeInt = 12
    large_change: float = Field(default=0.1, gt=0)
    detection_ratio: Range = (0.3, 2)
    register_share: Proportion = 0.75
    register_ratio: float = Field(default=5, gt=1)
    unusual_ages: Proportion = 0.25
    unusual_sexes: Proportion = 0.12
    scattered_list: float = Field(default=4, gt=1)
    outgrown_list: Proportion = 0.75
    sudden_change: float = Field(default=0.25, gt=0)


class Generate(Section):
    """The size and nature of a synthetic country."""

    seed: int = Field(default=1, ge=0, lt=2**31, description="the same seed gives the same files")
    practices: int = Field(default=200, ge=10, description="GP practices")
    respondents: int = Field(default=10_000, ge=200, description="adults with a nurse visit in the survey")
    dependence: float = Field(default=1.0, ge=0, le=3, description="0 makes risk factors independent")
    area_effect_sd: float = Field(default=0.15, ge=0, le=1, description="unexplained spread in log odds")


class GeneratedInputs(Generate):
    """The other countries have the sizes of their technical documents, and take only the seed."""

    layout: Literal["england", "ireland", "northern-ireland", "scotland"] = "england"


class Study(Section):
    model_config = ConfigDict(serialize_by_alias=True)

    name: str
    description: str = ""
    synthetic: bool = False
    generate: GeneratedInputs | None = None
    areas: Areas = Areas()
    inputs: Inputs
    survey: Survey | None = None
    seed: int = Field(default=1, ge=0, lt=2**31)
    imputation: Imputation = Imputation()
    bootstrap: Bootstrap = Bootstrap()
    factors: dict[Name, Factor]
    covariates: dict[Name, Covariate] = Field(default_factory=dict)
    all_conditions: dict[Name, Condition] = Field(min_length=1, alias="conditions")
    estimation: Estimation = Estimation()
    validation: Validation = Validation()
    case_finding: CaseFinding = CaseFinding()
    forecast: Forecast | None = None
    burden: Burden = Burden()
    what_ifs: dict[Name, WhatIf] = Field(default_factory=dict, max_length=limits.WHAT_IFS)
    groups: Groups = Field(default_factory=list, max_length=limits.GROUPINGS)
    thresholds: Thresholds = Thresholds()
    keep_releases: int = Field(default=5, ge=2)
    postgres: Postgres | None = None
    downloads: dict[FileName, Address] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _has_age_and_sex(self) -> Self:
        for name in (SEX, AGE):
            if name not in self.factors:
                raise ValueError(f'factors needs a factor named "{name}".')
        for name in {"intercept", "outcome", "wave", "all", "age_sex", "dependence", "adjustments"} & set(self.factors):
            raise ValueError(f'"{name}" cannot name a factor. Choose another name.')
        for band in self.factors[AGE].levels:
            if parse_ages(band) is None:
                raise ValueError(f'{AGE} level "{band}" must name its ages, like "16_24" or "75_plus".')
        return self

    @property
    def conditions(self) -> dict[str, Condition]:
        """Those that have a model."""
        return {name: condition for name, condition in self.all_conditions.items() if condition.has_model}

    @property
    def registered_conditions(self) -> dict[str, Condition]:
        return {name: condition for name, condition in self.all_conditions.items() if condition.qof_group}

    @property
    def age_bands(self) -> dict[str, Ages]:
        return {band: ages for band in self.factors[AGE].levels if (ages := parse_ages(band))}

    @property
    def ages(self) -> Ages:
        return Ages(min(self.age_bands.values()).first, max(self.age_bands.values()).last)

    @property
    def strata(self) -> dict[int, tuple[str, str]]:
        """(sex, age band) by stratum id. Ids start at 1, because 0 stands for everyone."""
        pairs = [(sex, band) for sex in self.factors[SEX].levels for band in self.age_bands]
        return dict(enumerate(pairs, start=1))

    @property
    def area_levels(self) -> list[str]:
        parents = self.inputs.hierarchy.parents if self.inputs.hierarchy else []
        return [self.areas.level, *parents, *self.areas.apportioned, *(["country"] if self.areas.country else [])]

    @property
    def surveyed_levels(self) -> list[str]:
        """The area levels that the survey names, from the smallest."""
        named = [*self.survey.areas, self.survey.region] if self.survey else []
        return [level for level in self.area_levels if level in named]

    @property
    def survey_region(self) -> str | None:
        """The level that has direct estimates."""
        return (self.survey and self.survey.region) or next(reversed(self.surveyed_levels), None)

    def random_levels(self, condition: Condition) -> list[str]:
        """Those with random intercepts, from the smallest."""
        wanted = condition.multilevel.levels or self.surveyed_levels if condition.multilevel else []
        return [level for level in self.area_levels if level in wanted]

    def is_bootstrapped(self, condition: Condition) -> bool:
        """Resampling needs the PSUs, and would leave out the error of area effects."""
        has_no_psus = condition.is_fitted and self.survey and self.survey.design.replicates
        return bool(self.bootstrap.replicates) and not (condition.multilevel or has_no_psus)

    @property
    def fitted_conditions(self) -> dict[str, Condition]:
        return {name: condition for name, condition in self.conditions.items() if condition.is_fitted}

    @property
    def surveyed_conditions(self) -> dict[str, Condition]:
        """Those that are fitted, and those whose prevalence in the survey is spread by a proxy."""
        return {name: condition for name, condition in self.conditions.items() if condition.outcome}

    @property
    def burden_factor(self) -> str | None:
        has_burden = any(condition.burden for condition in self.conditions.values())
        return self.burden.deprivation.factor if has_burden and self.burden.deprivation else None

    def grouping_named(self, name: str) -> Grouping:
        return next((one for one in self.groups if one.name == name), Grouping(factor=name))

    @property
    def groupings(self) -> list[Grouping]:
        """Those that are asked for, and the burden's."""
        return list(dict.fromkeys([*self.groups, *map(self.grouping_named, filter(None, [self.burden_factor]))]))

    def groups_of(self, grouping: Grouping) -> list[str]:
        """In the factor's order. Parts are numbered from the highest scores, as indices of deprivation are."""
        numbers = [str(number) for number in range(grouping.parts or 0, 0, -1)]
        return numbers or list(self.factors[grouping.factor].levels)

    def local_form(self, name: str) -> str | None:
        """The factor that stands for this one in areas: itself, one that collapses it, or none."""
        known = {key: factor for key, factor in self.factors.items() if factor.local or factor.is_shared_by_survey}
        if name in (SEX, AGE) or name in known:
            return name
        return next((key for key, factor in known.items() if factor.collapses == name), None)

    def local_terms(self, terms: list[Term]) -> list[Term]:
        forms = (tuple(filter(None, map(self.local_form, term))) for term in terms)
        return [form for form, term in zip(forms, terms, strict=True) if len(form) == len(term)]

    @property
    def applied_factors(self) -> set[str | None]:
        """Those that some model may have, as areas know them."""
        return {self.local_form(name) for one in self.conditions.values() for name in one.factors}

    @property
    def modelled_factors(self) -> dict[str, Factor]:
        """Age, sex and the factors whose shares in each area some result needs. Other factors' files are not read."""
        used = self.applied_factors | {SEX, AGE, *(one.factor for one in self.groupings)}
        if self.registered_conditions:
            used |= {name for name, one in self.factors.items() if one.local and one.in_usual_register}
        return {name: one for name, one in self.factors.items() if name in used and not one.is_shared_by_survey}

    def survey_factors(self, condition: Condition) -> list[str]:
        """The factors that are read from the survey for a condition's models. Collapsed ones follow from them."""
        factors = [] if condition.proxy else condition.factors
        return list(dict.fromkeys([SEX, AGE, *(self.factors[name].collapses or name for name in factors)]))

    @property
    def has_head_counts(self) -> bool:
        local = self.factors[AGE].local
        return bool(self.inputs.population or (local and self.inputs.tables[local.table].count))

    def is_known_by_stratum(self, factor: str) -> bool:
        local = self.factors[factor].local
        table = self.inputs.tables[local.table] if local else None
        return bool(table and (table.sex or table.age))

    def ages_of(self, condition: Condition) -> Ages:
        return Ages(
            self.ages.first if condition.min_age is None else condition.min_age,
            self.ages.last if condition.max_age is None else condition.max_age,
        )

    def is_narrowed(self, condition: Condition) -> bool:
        sexes = self.levels_of(condition, SEX)
        return self.ages_of(condition) != self.ages or len(sexes) < len(self.factors[SEX].levels)

    def models_everyone(self, condition: Condition) -> bool:
        """Whether its model has a risk for all the study's ages and sexes. Rates and files are checked later."""
        if condition.published and condition.published.rates:
            is_asked = condition.benchmark is not None and condition.benchmark.among == "everyone"
            return is_asked or not self.is_narrowed(condition)
        if published := condition.published:
            known = {factor: published.odds_ratios.get(factor, self.factors[factor].levels) for factor in (SEX, AGE)}
            return all(set(levels) == set(self.factors[factor].levels) for factor, levels in known.items())
        if condition.proxy and condition.proxy.is_for_all_ages:
            return set(condition.proxy.prevalence) == set(self.factors[SEX].levels)
        return bool(condition.model_file) or not self.is_narrowed(condition)

    def as_estimated(self, condition: Condition) -> Condition:
        """With the ages and sexes whose risks are worked out. A benchmark may need more than are reported."""
        needs_everyone = condition.benchmark and condition.benchmark.among == "everyone"
        return condition.for_everyone if needs_everyone and self.models_everyone(condition) else condition

    def spread_by(self, condition: Condition) -> list[str] | None:
        """The factors that spread a nation's printed rates or prevalence, unless it is another population's."""
        published = condition.published
        if not published or published.intercept is not None or published.reference_shares:
            return None
        # Another condition may withhold an area, and exact totals would then give its people back.
        if self.thresholds.withhold_below and len(self.conditions) > 1:
            return None
        factors = [name for name in published.main_effects if name not in (SEX, AGE)]
        return None if published.prevalence and any(map(self.is_known_by_stratum, factors)) else factors

    @property
    def oldest_needed(self) -> int:
        """The last age whose people bear on some figure."""
        return max(
            self.ages_of(one.for_everyone if one.proxy and one.proxy.is_for_all_ages else self.as_estimated(one)).last
            for one in self.all_conditions.values()
        )

    def strata_of(self, condition: Condition) -> list[int]:
        """Those whose risks are worked out."""
        sexes, bands = (self.levels_of(self.as_estimated(condition), factor) for factor in (SEX, AGE))
        return [key for key, (sex, band) in self.strata.items() if sex in sexes and band in bands]

    def age_limits(self) -> set[int]:
        """Every age at which head counts must be cut."""
        cuts = {band.first for band in self.age_bands.values()}
        for condition in self.all_conditions.values():
            ages = self.ages_of(condition)
            cuts |= {ages.first, ages.last + 1, condition.qof_min_age or 0}
        return cuts - {OLDEST + 1}

    def levels_of(self, condition: Condition, factor: str) -> list[str]:
        """The levels that people in the condition's ages and sexes can have, reference first."""
        levels = list(self.factors[factor].levels)
        if factor == AGE:
            levels = [band for band in levels if self.age_bands[band].overlaps(self.ages_of(condition))]
        elif self.factors[factor].collapses == AGE:
            covered = {self.factors[factor].merged_levels[band] for band in self.levels_of(condition, AGE)}
            levels = [level for level in levels if level in covered]
        elif factor == SEX and condition.sexes:
            levels = [sex for sex in levels if sex in condition.sexes]
        return sorted(levels, key=lambda level: level != self.factors[factor].reference)
