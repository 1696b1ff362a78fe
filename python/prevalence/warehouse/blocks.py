"""A model cut into blocks whose effects add up, which is what lets the sum over cells factorise.

A block is a factor, or several that interact. It is repeated for each age-sex stratum if its shares or
its effects depend on age or sex; otherwise it has stratum 0, for everyone.
"""

from collections.abc import Iterator
from itertools import count, product
from typing import Any

import pandas as pd

from prevalence.stats.terms import Parameter, Term, interacting_blocks
from prevalence.study import AGE, SEX, Condition, Study

_AGE_SEX = {SEX, AGE}


def cell_rows(study: Study, coefficients: pd.DataFrame) -> list[dict[str, Any]]:
    rows, block_ids, cell_ids = [], count(1), count(1)
    for model_id, (name, condition) in enumerate(study.conditions.items(), start=1):
        own = coefficients[coefficients["condition"] == name].sort_values("parameter")
        parameters = [Parameter.named(term, level) for term, level in zip(own["term"], own["level"], strict=True)]
        for kind, factors, members, stratum_id in _blocks(study, condition, parameters):
            block_id = next(block_ids)
            stratum = dict(zip((SEX, AGE), study.strata.get(stratum_id, ()), strict=False))
            for levels in product(*(study.factors[factor].levels for factor in factors)):
                person = stratum | dict(zip(factors, levels, strict=True))
                applied = [index for index in members if parameters[index].applies_to(person)]
                rows.append(
                    {
                        "condition": name,
                        "model_id": model_id,
                        "block_id": block_id,
                        "kind": kind,
                        "stratum_id": stratum_id,
                        "cell_id": next(cell_ids),
                        "factors": list(factors),
                        "levels": list(levels),
                        "parameters": [index + 1 for index in applied],
                        "effect": own["estimate"].to_numpy()[applied].sum(),
                    }
                )
    return rows


def _blocks(
    study: Study, condition: Condition, parameters: list[Parameter]
) -> Iterator[tuple[str, Term, list[int], int]]:
    """(kind, factors other than age and sex, the indices of its parameters, stratum id) for each block."""
    sexes, bands = study.levels_of(condition, SEX), study.levels_of(condition, AGE)
    strata = [key for key, (sex, band) in study.strata.items() if sex in sexes and band in bands]
    others = [tuple(name for name in one.factors if name not in _AGE_SEX) for one in parameters]

    yield "intercept", (), [index for index, one in enumerate(parameters) if not one.factors], 0
    members = [index for index, one in enumerate(parameters) if one.factors and not others[index]]
    yield from (("age_sex", (), members, stratum_id) for stratum_id in strata)
    for factors in interacting_blocks(others):
        members = [index for index, own in enumerate(others) if set(own) & set(factors)]
        interacts = any(_AGE_SEX & set(parameters[index].factors) for index in members)
        by_stratum = interacts or any(map(study.is_known_by_stratum, factors))
        yield from (("factors", factors, members, stratum_id) for stratum_id in (strata if by_stratum else [0]))
