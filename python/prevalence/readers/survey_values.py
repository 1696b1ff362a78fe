"""Every value that a model reads is an answer or is missing."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from typing import NamedTuple

import pandas as pd

from prevalence.errors import listing
from prevalence.readers.expressions import as_typed
from prevalence.readers.headings import matching
from prevalence.readers.sentinels import sentinels
from prevalence.readers.survey_derived import Derived
from prevalence.readers.syntax import Use
from prevalence.study import AGE, Condition, Study
from prevalence.study.cells import as_codes, as_numbers, codes_of
from prevalence.study.survey import Column, Survey

_NO_ANSWER = re.compile(
    r"n.?t know|unknown|unsure|refus|missing|declin|prefer|\bdk\b|skip|blank|no (answer|resp)"
    r"|not (app|ans|ask|stat|rec|giv|know|sure)"
)


class Answers(NamedTuple):
    """One wave, as one condition sees it."""

    wave: Derived
    # The design, weight, outcome and exclusion of every row.
    sample: pd.DataFrame
    levels: pd.DataFrame
    # In years, unless the survey has only bands.
    ages: pd.Series | None

    @property
    def counted(self) -> pd.Series:
        return self.sample["exclusion"].isna() | (self.sample["exclusion"] == "factor_missing")

    @property
    def file(self) -> str:
        return self.wave.given.name


def declared(survey: Survey, heading: str) -> Column | None:
    return next((one for name, one in survey.columns.items() if matching(name, [heading])), None)


def unaccounted_values(study: Study, condition: Condition, waves: Mapping[str, Answers]) -> Iterator[str]:
    """Among those who are analysed, so that a value which an expression or `eligible` sets aside is accounted for."""
    assert study.survey is not None
    sizes, uses, files = defaultdict(list), defaultdict(list), defaultdict(list)
    for one in waves.values():
        rows: dict[str, pd.Series] = {}
        for use, has_effect in columns_read(study, condition, one):
            own = declared(study.survey, use.column) or Column()
            is_read = use.role == "measure" or (use.role != "result" and use.values)
            if is_read and own.codes is None and (own.range is None or None in own.range):
                uses[use.column].append(use)
                rows[use.column] = rows.get(use.column, has_effect) | has_effect
        for heading, mask in rows.items():
            sizes[heading].append(one.wave.plain(heading)[mask].value_counts())
            files[heading].append(one)
    for heading, parts in sizes.items():
        counts = pd.concat(parts)
        is_vouched = (declared(study.survey, heading) or Column()).missing is not None or any(
            heading in one.wave.given.page.missing_codes for one in files[heading]
        )
        labels = {code: text for one in files[heading] for code, text in labels_of(one, heading).items()}
        if problem := _problem(heading, counts, uses[heading], labels, is_vouched):
            yield f"{listing(one.file for one in files[heading])}: column {heading} {problem}"


def columns_read(
    study: Study, condition: Condition, one: Answers, is_shared: bool = False
) -> Iterator[tuple[Use, pd.Series]]:
    """Each use of a given column, with the rows in which it bears on the model."""
    assert study.survey is not None
    counted, check = one.counted, condition.false_negatives
    for sql in filter(None, [condition.outcome, check.evidence if check else None]):
        yield from ((use, counted) for use in one.wave.behind(sql, is_shared=is_shared))
    for sql in filter(None, [study.survey.eligible, condition.eligible]):
        yield from ((use, counted) for use in one.wave.behind(sql, is_shared=is_shared) if use.role == "measure")
    for name in study.survey_factors(condition):
        factor = study.factors[name]
        is_measured = factor.is_measured or (name == AGE and not factor.is_coded)
        for heading in filter(None, [factor.survey or name, factor.self_reported]):
            # A factor's own codes are checked as it is read.
            result = Use("", "measure" if is_measured else "result", tuple(factor.missing))
            uses = one.wave.behind(f'"{one.wave.table.column(heading).name}"', result, is_shared)
            yield from ((use, counted & one.levels[name].notna()) for use in uses)


def _problem(
    heading: str, sizes: pd.Series, uses: list[Use], labels: dict[str, str], has_missing_codes: bool
) -> str | None:
    named = {as_typed(code) for use in uses for code in codes_of(use.values)}
    is_matched = any(use.role in ("code", "text") and use.values for use in uses)
    is_measured = any(use.role == "measure" for use in uses)
    numbers = as_numbers(sizes.index.to_series())[0]
    found = codes_of(map(str, sentinels(sizes.set_axis(numbers), negatives_are_codes=True)))
    if codes := ", ".join(code for code in found if code not in named):
        return (
            f'has {codes}, far from its other values. If that means "no value", add "{heading}: '
            f'{{missing: [{codes}]}}" under survey.columns in study.yml. If it is real, give the column a "range" '
            "there, with both ends."
        )
    if not (is_matched or labels or numbers.count() <= 10):
        return None
    values = as_codes(sizes.index.to_series()).dropna().map(as_typed)
    others, meant = ([labels.get(code, code) for code in codes] for codes in (set(values) - named, named))
    has_strays = is_matched and not is_measured and len(others) > 1 and not _are_plainly_answers(others, meant)
    ends_in_a_code = is_measured and numbers.count() <= 10 and numbers.max() in (7, 8, 9) and not (numbers % 1).any()
    has_labelled_gaps = is_measured and any(_NO_ANSWER.search(labels.get(code, "")) for code in set(values) - named)
    if not has_missing_codes and (ends_in_a_code or has_strays or has_labelled_gaps):
        return (
            f"has the values {listing(sorted(set(values), key=lambda x: str(x).zfill(9)), 12)}, and nothing says "
            f'which are answers. Add "{heading}: {{missing: [...]}}" under survey.columns in study.yml, with those '
            "that are refusals or unknown, or with [] if none is."
        )
    return None


def _are_plainly_answers(others: list[str], named: list[str]) -> bool:
    """Words show it, unless one is a refusal, a third reply to a yes or no, or a named one spelt otherwise."""
    is_respelt = any(get_close_matches(one, named, cutoff=0.8) or one.startswith(tuple(named)) for one in others)
    are_words = all(re.search(r"[^\W\d_]{3}", one) and not _NO_ANSWER.search(one) for one in others)
    return are_words and not is_respelt and not {"yes", "no", "oui", "ja", "si", "s\u00ed", "sim"} & {*others, *named}


def labels_of(one: Answers, heading: str) -> dict[str, str]:
    """Of the codes that it still holds, and so not of those that the study reads by their labels."""
    cells = one.wave.given.column(heading)
    labels = one.wave.given.page.value_labels.get(str(cells.name), {})
    held = set(as_codes(cells.drop_duplicates())) if labels else set()
    return {code: as_typed(text) for value, text in labels.items() for code in codes_of([str(value)]) if code in held}
