"""Whether those whose outcome is known can stand for everyone whom the condition reports on."""

import re
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from prevalence.errors import listing
from prevalence.readers.headings import matching
from prevalence.readers.survey_values import Answers, declared
from prevalence.study import AGE, SEX, Condition, Study
from prevalence.study.cells import as_codes

# Of the cases, or of the others if they are fewer.
_MOST_BIAS = 0.05
# Of a band's people: those beyond the respondents' ages.
_MOST_UNSEEN = 0.3
# Each year of age has about as many people up to the first, and then ever fewer up to the second.
_THINNING = (60, 95)
_FLAG = re.compile(r"(?i)sampl|flag|module|select|version|visit|exam")


def lopsided_blanks(study: Study, name: str, condition: Condition, one: Answers) -> Iterator[str]:
    is_unknown = one.sample["exclusion"] == "outcome_missing"
    asked = one.counted | is_unknown
    if is_unknown.sum() > 0.4 * _MOST_BIAS * asked.sum():
        own = {use.column for use in one.wave.behind(condition.outcome or "")}
        yield from _known_for_one_side(name, condition.outcome or "", one, own, is_unknown)
        by_age = (~is_unknown[asked]).groupby(one.levels[AGE]).agg(["mean", "sum"]).query("sum >= 10")["mean"]
        has_signs = one.sample["outcome"][one.counted].mean() > 1 / 3 or by_age.max() > 2 * by_age.min()
        if test := _asked_only_where(study, one, own, is_unknown[asked], has_signs):
            yield (
                f'{one.file}: "{name}" is known only where {test}, and {is_unknown.sum():,} others are left out. If '
                f'they were not asked because they cannot have it, write "outcome: {test} and ({condition.outcome})" '
                f'under conditions.{name} in study.yml. If those asked are a random subsample, add "eligible: {test}".'
            )
    for factor in study.survey_factors(condition):
        if (is_blank := one.levels[factor].isna()[one.counted]).mean() >= 0.2:
            rates = one.sample["outcome"].groupby(is_blank).mean()
            heading = one.wave.table.column(study.factors[factor].survey or factor).name
            own = {use.column for use in one.wave.behind(f'"{heading}"')}
            if test := _asked_only_where(study, one, own, is_blank, rates.max() > 1.5 * rates.min()):
                yield (
                    f'{one.file}: "{factor}" is known only where {test}. If the others were not asked because their '
                    f"level is plain, name it as factors.{factor}.missing_as in study.yml. If not, list that column "
                    "under survey.design.ignore."
                )


def _known_for_one_side(name: str, sql: str, one: Answers, own: set[str], is_unknown: pd.Series) -> Iterator[str]:
    """With one part blank, `or` keeps only cases and `and` only the others. The rest are like those it would drop."""
    outcome = one.sample["outcome"][one.counted].astype(float)
    for heading in sorted(own):
        is_blank = as_codes(one.wave.given.column(heading)).isna()
        lost, donors = (is_blank & is_unknown).sum(), one.counted & ~is_blank
        if lost and (is_blank & one.counted).any() and donors.sum() > 1:
            like_them = one.wave.without(heading, donors, sql).holds(sql, f"conditions.{name}.outcome").isna()
            found, rate = outcome.mean(), outcome[like_them.index[like_them]].mean()
            likely = (outcome.sum() + lost * rate) / (len(outcome) + lost)
            if abs(found - likely) > _MOST_BIAS * min(likely, 1 - likely):
                yield (
                    f'{one.file}: where {heading} is blank, "{name}" is known for some by their other answers, and '
                    f"{lost:,} are left out. That makes it {found:.1%} of respondents, where about {likely:.1%} is "
                    f'likely. If {heading} is for a subsample, add "eligible: {heading} is not null" to '
                    f"conditions.{name} in study.yml. Otherwise say in the outcome what a blank counts as, with "
                    "coalesce."
                )


def _asked_only_where(study: Study, one: Answers, own: set[str], is_unknown: pd.Series, has_signs: bool) -> str | None:
    """The answer that led to a question. A random subsample's flag looks the same, so there must be other signs."""
    assert study.survey is not None
    is_known, ignored = ~is_unknown, study.survey.design.ignore
    if (
        is_unknown.mean() < 0.2
        or min(is_unknown.sum(), is_known.sum()) < 20
        or _is_for_some_ages_or_sexes(one, is_unknown)
    ):
        return None
    for heading, cells in one.wave.every_column():
        is_spared = heading in own or _FLAG.search(heading) or any(matching(name, [heading]) for name in ignored)
        if is_spared or not (has_signs or declared(study.survey, heading)) or cells.nunique() > 8:
            continue
        answers = as_codes(cells).reindex(is_known.index).dropna()
        shares, known = is_known.groupby(answers).mean(), is_known[answers.index]
        leads_on = answers.isin(leading := shares.index[shares > 0.5])
        if 0 < len(leading) <= 2 and leads_on[known].mean() > 0.99 and (~leads_on[~known]).mean() > 0.8:
            values = [x if x.isdecimal() else f"'{x}'" for x in leading]
            return f"{heading} = {values[0]}" if len(values) == 1 else f"{heading} in ({', '.join(values)})"
    return None


def _is_for_some_ages_or_sexes(one: Answers, is_unknown: pd.Series) -> bool:
    levels, known = one.levels.loc[is_unknown.index, [SEX, AGE]], is_unknown.index[~is_unknown]
    is_inside = levels[SEX].isin(levels.loc[known, SEX]) & levels[AGE].isin(levels.loc[known, AGE])
    if one.ages is not None:
        is_inside &= one.ages[is_unknown.index].between(one.ages[known].min(), one.ages[known].max())
    return bool(is_inside[is_unknown].mean() < 0.2)


def unseen_ages(study: Study, name: str, condition: Condition, waves: Mapping[str, Answers]) -> Iterator[str]:
    """Ages that stop dead, well inside a band. Those that are capped pile up, and those of a small sample tail off."""
    assert study.survey is not None
    parts = [one.ages[one.counted] for one in waves.values() if one.ages is not None]
    if not parts or (ages := pd.concat(parts).dropna() // 1).empty:
        return
    sizes, wanted = ages.value_counts(), study.ages_of(condition)
    for key, end, inwards in [("min_age", int(ages.min()), 1), ("max_age", int(ages.max()), -1)]:
        last, *before = (sizes.get(end + inwards * step, 0) for step in range(5))
        is_abrupt = np.count_nonzero(before) > 2 and sum(before) >= 10 and last <= 2.5 * np.mean(before)
        for label, band in study.age_bands.items():
            years = np.arange(max(band.first, wanted.first), min(band.last, wanted.last) + 1)
            people = np.interp(years + 0.5, _THINNING, (1, 0))
            is_short = end in years and people[inwards * (years - end) < 0].sum() > _MOST_UNSEEN * people.sum()
            if is_abrupt and is_short and end != study.survey.top_age:
                capped = f' If {end} stands for everyone older, add "top_age: {end}" under survey.' * (inwards < 0)
                yield (
                    f'{listing(one.file for one in waves.values())}: the respondents for "{name}" '
                    f"{'end' if inwards < 0 else 'start'} at age {end}, and their risk would be given to all of "
                    f'{label}. Add "{key}: {end}" to conditions.{name} in study.yml.{capped}'
                )
