"""A survey's replicate weights, as multiples of its full weight."""

import re

import numpy as np
import pandas as pd

from prevalence.errors import InputError, count
from prevalence.readers.headings import matching
from prevalence.readers.table import Table
from prevalence.stats.replication import spread_of_one_row
from prevalence.study.survey import Design

_SETTING = "survey.design.replicates"
# How far from 1 the spread of a row's weights may be. A wrong method or Fay's factor moves it by 2 times or more.
_USUAL_SPREAD = (0.6, 1.6)
# Every replicate stands for about the same people.
_MOST_APART = 4


def replicate_headings(design: Design, headings: list[str]) -> list[str]:
    """In the file's order. A pattern may also fit the full weight, which is no replicate."""
    patterns = design.replicates.columns if design.replicates else []
    found = {heading for pattern in patterns for heading in matching(pattern, headings)}
    others = [design.weight or "", *design.ignore]
    return [one for one in headings if one in found and not any(matching(name, [one]) for name in others)]


def read_multipliers(table: Table, design: Design) -> pd.Series:
    """An array for each row, or nothing for one with no weight."""
    settings, headings = design.replicates, replicate_headings(design, table.cells.columns.tolist())
    assert settings is not None and design.weight is not None  # noqa: PT018
    table.require([[pattern] for pattern in settings.columns])
    weights = table.counts(design.weight, are_whole=False)
    weighted = table.rows(weights > 0)
    headings = _without_flags(weighted, headings)
    if len(headings) < 2 or len(settings.scale) not in (0, 1, len(headings)):
        raise InputError(
            f"{table.name}: {_SETTING}.columns finds {count(len(headings), 'column')}. It needs two or more, and as "
            'many as there are numbers in any list under "scale". Correct study.yml.'
        )
    values = pd.DataFrame({heading: weighted.numbers(heading) for heading in headings})
    for heading in values.columns[values.isna().any()][:1]:
        name, row = table.place(values.index[values[heading].isna()][0])
        raise InputError(
            f"{name}: column {heading} has no number in {row}, which has a weight. Fill it in, or write 0."
        )
    multipliers = (values if settings.are_multipliers else values.div(weights[values.index], axis=0)).to_numpy()
    spread = spread_of_one_row(multipliers, np.array(settings.scales(len(headings)))) if len(values) else 1
    # A stated scale may allow for more than the weights show, such as a finite population.
    least, most = (0.01, 10) if settings.scale else _USUAL_SPREAD
    if not least <= spread <= most:
        raise InputError(
            f"{table.name}: its {len(headings)} replicate weights vary {spread:.3g} times as much as "
            f'"{settings.method}" implies, so every variance would be wrong. Compare method, fay, scale and '
            f"are_multipliers under {_SETTING} in study.yml with the survey's guide. A stratified jackknife needs "
            "its scale."
        )
    totals = weights[values.index] @ multipliers / weights[values.index].sum() if len(values) else np.ones(1)
    for place in np.flatnonzero((totals < 1 / _MOST_APART) | (totals > _MOST_APART))[:1]:
        raise _stray(table, headings[place], f"its total is {totals[place]:.3g} times the full weight's")
    return pd.Series(list(multipliers), index=values.index, dtype=object)


def _without_flags(table: Table, headings: list[str]) -> list[str]:
    """Replicates are numbered. A column that is not, and is the same for everyone, only says that there are some."""
    odd = [heading for heading in headings if not re.search(r"\d", heading)]
    if 2 * len(odd) >= len(headings):
        return headings
    for heading in (one for one in odd if table.column(one).nunique() > 1):
        raise _stray(table, heading, "it is not numbered as the others are")
    return [heading for heading in headings if heading not in odd]


def _stray(table: Table, heading: str, cause: str) -> InputError:
    return InputError(
        f"{table.name}: {_SETTING}.columns finds {heading}, but {cause}. If it is no replicate, add "
        f'"ignore: [{heading}]" under survey.design in study.yml. Otherwise correct it in the file.'
    )
