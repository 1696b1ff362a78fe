"""Where a survey's design could be read in two ways that give different figures."""

import re
from collections.abc import Iterator, Mapping

import pandas as pd

from prevalence.errors import listing
from prevalence.readers.headings import matching
from prevalence.readers.survey_values import Answers
from prevalence.readers.syntax import names_in
from prevalence.study import Condition, Study
from prevalence.study.cells import as_codes, as_numbers, as_written

_WEIGHT = re.compile(
    r"(?i)(^|[\W_])(wt|pond|peso|fex|pw$)|wt\d*$|wgh?t|(?<!over)(?<!under)(?<!birth)weight|gewicht"
    r"|^(finalw|h?v005|[rp]b0[45]0)"
)
_CLUSTER = re.compile(r"(?i)psu|cluster|^upm|grappe")
# How many times the variance must grow for a reading to matter. A column's name alone is weaker evidence.
_WIDER, _WIDER_BY_NAME = 1.2, 1.5
# Waves are on one scale if either their mean weights or their totals are within this factor.
_SAME_SCALE = 20


def looks_like_design(study: Study, heading: str) -> bool:
    """Like a part of the design that the study does not name."""
    assert study.survey is not None
    design = study.survey.design
    lacks_weight = not (design.weight or all(one.weight for one in study.surveyed_conditions.values()))
    lacks_clusters = not (design.psu or design.replicates)
    return bool((lacks_weight and _WEIGHT.search(heading)) or (lacks_clusters and _CLUSTER.search(heading)))


def unnamed_design(study: Study, name: str, condition: Condition, one: Answers) -> Iterator[str]:
    assert study.survey is not None
    design = study.survey.design
    spared = [*design.ignore, *(own for _, sql, _ in one.wave.steps for own in names_in(sql))]
    spared += [*names_in(condition.outcome or ""), *(factor.survey or key for key, factor in study.factors.items())]
    others = [own.weight for own in study.conditions.values() if own.weight]
    if not (is_unweighted := not (condition.weight or design.weight)) and (design.psu or design.replicates):
        return
    for heading, cells in one.wave.every_column():
        if any(matching(own, [heading]) for own in spared):
            continue
        cure = f'under survey.design in study.yml or, if it is not one, "ignore: [{heading}]".'
        if is_unweighted and _is_like_a_weight(heading, cells, others):
            yield f'{one.file}: "{name}" has no weight, and {heading} looks like one. Add "weight: {heading}" {cure}'
        elif not (design.psu or design.replicates) and _CLUSTER.search(heading):
            rows = one.sample[one.counted]
            clustered, as_named = (_variance(rows, rows["stratum"], own) for own in (as_codes(cells), rows["psu"]))
            if clustered > _WIDER_BY_NAME * as_named > 0:
                yield f'{one.file}: {heading} looks like the PSU, and widens the limits. Add "psu: {heading}" {cure}'


def _is_like_a_weight(heading: str, cells: pd.Series, named_elsewhere: list[str]) -> bool:
    """By its name, or by being scaled to a mean of 1."""
    if _WEIGHT.search(heading) or any(matching(name, [heading]) for name in named_elsewhere):
        return cells.nunique() > 1 and as_codes(cells).str.contains(r"\d").mean() > 0.2
    numbers = as_numbers(as_written(cells))[0]
    return bool(numbers.min() > 0 and abs(numbers.mean() - 1) < 0.02 and numbers.nunique() > 20)


def pooled_design(study: Study, name: str, condition: Condition, waves: Mapping[str, Answers]) -> Iterator[str]:
    assert study.survey is not None
    design, files = study.survey.design, listing(one.file for one in waves.values())
    if len(waves) < 2:
        return
    rows = pd.concat({wave: one.sample[one.counted] for wave, one in waves.items()}, names=["wave", None])
    rows = rows.reset_index("wave").reset_index(drop=True)
    sizes, weight = rows.groupby("wave")["weight"].agg(["mean", "sum"]), condition.weight or design.weight or ""
    is_rescaled = any(matching(weight, study.survey.waves[wave].derive) for wave in waves)
    # A proxy takes the mean of its waves' own prevalences.
    if not (is_rescaled or condition.proxy) and (sizes.max() > _SAME_SCALE * sizes.min()).all():
        small, large = sizes["mean"].idxmin(), sizes["mean"].idxmax()
        times = sizes["mean"].max() / sizes["mean"].min()
        yield (
            f"{waves[str(large)].file}: its weights are {times:,.0f} times those of {waves[str(small)].file}, which "
            f'would hardly count. Add "derive: {{{weight}: {weight} / {times:.3g}}}" to survey.waves.{large} in '
            "study.yml, or divide by 1 if it does stand for so many more people."
        )
    units = "psu" if design.psu or design.household else "id"
    if design.waves_share_psus is None and not design.replicates and units in rows:
        nested = _variance(rows, rows["stratum"] + " " + rows["wave"], rows[units])
        is_repeated = rows.groupby(["stratum", units])["wave"].nunique().max() > 1
        if is_repeated and _variance(rows, rows["stratum"], rows[units]) > _WIDER * nested > 0:
            yield (
                f"{files}: the same codes of {design.psu or design.household or design.id} occur in several waves. If "
                f'they are the same places or people, the limits of "{name}" are wider. Add "waves_share_psus: true" '
                "under survey.design in study.yml, or false if each wave numbers its own."
            )


def _variance(rows: pd.DataFrame, strata: pd.Series, units: pd.Series) -> float:
    """Of the weighted cases about their mean, from the strata that have several units."""
    outcome, weights = rows["outcome"].astype(float), rows["weight"]
    residuals = weights * (outcome - (weights * outcome).sum() / weights.sum())
    totals = residuals.groupby([strata, units]).sum().groupby(level=0)
    return float((totals.var() * totals.size()).sum())
