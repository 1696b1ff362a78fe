"""A model cut into blocks whose effects add up, which is what lets the sum over cells factorise.

A block is a factor, or several that interact or whose joint shares come from the survey. It is repeated for each
age-sex stratum if its shares or its effects depend on age or sex; otherwise it has stratum 0, for everyone.
"""

from collections.abc import Iterator
from itertools import count, product

import pandas as pd

from prevalence.errors import InputError
from prevalence.stats.groups import tally_groups
from prevalence.stats.sample import Sample
from prevalence.stats.terms import Parameter, Term, interacting_blocks
from prevalence.study import AGE, SEX, Study
from prevalence.warehouse.risk.coefficients import parameters_in
from prevalence.warehouse.tables import Row

CELL_COLUMNS: dict[str, type] = {
    "condition": str,
    "model_id": int,
    "block_id": int,
    "kind": str,
    "stratum_id": int,
    "block_stratum_id": int,
    "cell_id": int,
    "factors": list[str],
    "levels": list[str],
    "parameters": list[int],
    "effect": float,
    "unadjusted_effect": float,
    "group_factors": str,
    "group_levels": str,
    "group_share": float,
    "group_respondents": float,
}

_AGE_SEX = {SEX, AGE}
# By sex and age band: each risk group's levels, and its columns.
Groups = dict[tuple[str, str], list[tuple[dict[str, str], Row]]]


def with_survey_shares(study: Study) -> list[str]:
    """The conditions whose cells may need their sample."""
    return [name for name, one in study.fitted_conditions.items() if _survey_factors(study, one.factors)]


def cell_rows(study: Study, coefficients: pd.DataFrame, samples: dict[str, Sample]) -> Iterator[Row]:
    """`factors` and `levels` are those that each area has its own shares of.

    An age-sex cell's `block_stratum_id` is its stratum if strata have blocks of their own, and otherwise 0.
    A multilevel model has the same cells as the papers' model, whose effects are `unadjusted_effect`.
    """
    block_ids, cell_ids, strata = count(1), count(1), study.strata
    for model_id, own in coefficients.sort_values("parameter").groupby("model_id"):
        name, parameters, estimates = own["condition"].iloc[0], parameters_in(own), own["estimate"].to_numpy()
        unadjusted = own.get("unadjusted_estimate", own["estimate"]).to_numpy()
        shared = _survey_factors(study, [factor for one in parameters for factor in one.factors])
        groups = _groups(study, name, samples[name], shared) if shared else {}
        blocks = list(_blocks(study, name, parameters, shared))
        strata_differ = any(stratum_id for kind, _, _, stratum_id in blocks if kind == "factors")
        for kind, factors, members, stratum_id in blocks:
            local = [factor for factor in factors if factor not in shared]
            block = {"condition": name, "model_id": model_id, "block_id": next(block_ids), "kind": kind}
            block |= {"stratum_id": stratum_id, "factors": local}
            if kind == "age_sex":
                block["block_stratum_id"] = stratum_id if strata_differ else 0
            stratum = dict(zip((SEX, AGE), strata.get(stratum_id, ()), strict=False))
            own_groups = groups[strata[stratum_id]] if len(local) < len(factors) else [({}, {"group_share": 1})]
            for (group, columns), levels in product(own_groups, product(*(study.factors[x].levels for x in local))):
                person = stratum | group | dict(zip(local, levels, strict=True))
                applied = [index for index in members if parameters[index].applies_to(person)]
                cell = {"cell_id": next(cell_ids), "levels": list(levels), "effect": estimates[applied].sum()}
                cell["unadjusted_effect"] = unadjusted[applied].sum()
                yield block | columns | cell | {"parameters": [index + 1 for index in applied]}


def _survey_factors(study: Study, factors: list[str]) -> Term:
    forms = set(filter(None, map(study.local_form, factors)))
    return tuple(sorted(factor for factor in forms if study.factors[factor].is_shared_by_survey))


def _groups(study: Study, name: str, sample: Sample, factors: Term) -> Groups:
    tallies = tally_groups(sample, [SEX, AGE, *factors])
    tallies["share"] = tallies["weight"] / tallies.groupby([SEX, AGE])["weight"].transform("sum")
    groups: Groups = {(sex, band): [] for sex in sample.levels[SEX] for band in sample.levels[AGE]}
    for (sex, band, *levels), _, respondents, share in tallies.itertuples():
        columns = {"group_factors": ":".join(factors), "group_levels": ":".join(levels)}
        columns |= {"group_share": share, "group_respondents": respondents}
        groups[sex, band].append((dict(zip(factors, levels, strict=True)), columns))
    for sex, band in (key for key, own in groups.items() if not own):
        raise InputError(
            f'The survey has nobody who is "{sex}" and {band} for "{name}", so their shares of {factors[0]} are '
            f"unknown. Merge levels of {AGE} in study.yml."
        )
    return groups


def _blocks(
    study: Study, name: str, parameters: list[Parameter], shared: Term
) -> Iterator[tuple[str, Term, list[int], int]]:
    """(kind, factors other than age and sex, the indices of its parameters, stratum id) for each block."""
    strata = study.strata_of(study.conditions[name])
    others = [tuple(factor for factor in one.factors if factor not in _AGE_SEX) for one in parameters]

    yield "intercept", (), [index for index, one in enumerate(parameters) if not one.factors], 0
    members = [index for index, one in enumerate(parameters) if one.factors and not others[index]]
    yield from (("age_sex", (), members, stratum_id) for stratum_id in strata)
    for factors in interacting_blocks([*others, shared]):
        members = [index for index, own in enumerate(others) if set(own) & set(factors)]
        interacts = any(_AGE_SEX & set(parameters[index].factors) for index in members)
        by_stratum = interacts or any(factor in shared or study.is_known_by_stratum(factor) for factor in factors)
        yield from (("factors", factors, members, stratum_id) for stratum_id in (strata if by_stratum else [0]))
