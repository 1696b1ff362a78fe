"""Each condition's coefficients: fitted on the survey, or taken from published odds ratios."""

import math
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from prevalence.errors import InputError, listing
from prevalence.readers.survey import LEVEL_PREFIX
from prevalence.stats import UPPER_95
from prevalence.stats.design import Design
from prevalence.stats.intercept import solve_intercept
from prevalence.stats.logistic import Fit, fit_logistic
from prevalence.stats.terms import Levels, Parameter
from prevalence.study import AGE, SEX, Condition, Published, Study
from prevalence.study.conditions import REFERENCE

Row = dict[str, Any]


def coefficient_rows(study: Study, survey: pd.DataFrame, national_shares: pd.DataFrame) -> list[Row]:
    rows = []
    for name, condition in study.conditions.items():
        if condition.published:
            coefficients = _published_rows(study, condition, condition.published, national_shares)
        else:
            fit = fit_condition(study, name, survey[survey["condition"] == name])
            coefficients = _fitted_rows(fit, _levels(study, condition))
        rows += [{"condition": name, "parameter": i} | row for i, row in enumerate(coefficients, start=1)]
    return rows


def fit_condition(study: Study, name: str, sample: pd.DataFrame) -> Fit:
    assert study.survey is not None
    condition = study.conditions[name]
    sample = sample.sort_values(["wave", "file_row"])
    analysed = sample["exclusion"].isna().to_numpy()
    in_design = (sample["stratum"].notna() & sample["psu"].notna()).to_numpy()
    levels = _levels(study, condition)
    people = pd.DataFrame({factor: sample[LEVEL_PREFIX + factor][analysed] for factor in levels})
    units = sample[in_design]
    try:
        design = Design.of(
            units["stratum"] + " of wave " + units["wave"],
            units["psu"],
            units["weight"],
            analysed[in_design],
            study.survey.design.lonely_psu,
        )
        outcome = sample["outcome"][analysed].to_numpy(float)
        return fit_logistic(people, outcome, condition.term_factors, levels, design)
    except InputError as error:
        files = listing(wave.file for key, wave in study.survey.waves.items() if key in set(sample["wave"]))
        raise InputError(f'{files}: the model for "{name}" cannot be fitted: {error}') from None


def _levels(study: Study, condition: Condition) -> Levels:
    return {factor: study.levels_of(condition, factor) for factor in [SEX, AGE, *condition.factors]}


def _names(parameter: Parameter, references: dict[str, str]) -> Row:
    return {
        "term": ":".join(parameter.factors) or "intercept",
        "level": ":".join(parameter.levels) or "all",
        "reference_level": ":".join(references[factor] for factor in parameter.factors) or None,
    }


def _fitted_rows(fit: Fit, levels: Levels) -> list[Row]:
    references = {factor: names[0] for factor, names in levels.items()}
    errors = np.sqrt(np.diag(fit.covariance))
    quantile = stdtrit(fit.degrees_of_freedom, UPPER_95)
    return [
        _names(parameter, references)
        | {
            "estimate": estimate,
            "standard_error": error,
            "lower_95": np.exp(estimate - quantile * error),
            "upper_95": np.exp(estimate + quantile * error),
            "p_value": 2 * stdtr(fit.degrees_of_freedom, -abs(estimate / error)),
            "covariances": list(covariances),
            "degrees_of_freedom": fit.degrees_of_freedom,
            "t_quantile": quantile,
            "source": "Fitted on the survey",
        }
        for parameter, estimate, error, covariances in zip(
            fit.parameters, fit.estimates, errors, fit.covariance, strict=True
        )
    ]


def _published_rows(
    study: Study, condition: Condition, published: Published, national_shares: pd.DataFrame
) -> list[Row]:
    rows, mixes = [], []
    for factor, ratios in published.odds_ratios.items():
        levels = study.levels_of(condition, factor)
        national = national_shares[national_shares["factor"] == factor].set_index("level")["share"]
        shares = published.reference_shares.get(factor) or national.to_dict()
        mixes.append((np.log([ratios[level][0] for level in levels]), np.array([shares.get(x, 0.0) for x in levels])))
        if not mixes[-1][1].sum() > 0:
            raise InputError(f'No area has anyone at any level of "{factor}". Check its table in study.yml.')
        reference = next(level for level, ratio in ratios.items() if ratio == REFERENCE)
        rows += [
            _names(Parameter((factor,), (level,)), {factor: reference})
            | {"estimate": math.log(ratio), "lower_95": lower, "upper_95": upper}
            for level, (ratio, lower, upper) in ratios.items()
            if level in levels and level != reference
        ]
    intercept = _names(Parameter(), {}) | {"estimate": solve_intercept(mixes, published.prevalence)}
    unknown = dict.fromkeys(
        [
            "standard_error",
            "lower_95",
            "upper_95",
            "p_value",
            "covariances",
            "degrees_of_freedom",
            "t_quantile",
        ]
    )
    return [unknown | row | {"source": published.source} for row in [intercept, *rows]]
