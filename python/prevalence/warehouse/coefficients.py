"""Coefficients as rows, whether fitted here, read from a model file, published as odds ratios or taken from a proxy."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from prevalence.errors import InputError
from prevalence.readers.model_file import ModelFile, read_model_files
from prevalence.stats import UPPER_95, Floats
from prevalence.stats.intercept import solve_intercept
from prevalence.stats.terms import Levels, Parameter, Term
from prevalence.study import Condition, Published, Study
from prevalence.study.conditions import REFERENCE
from prevalence.warehouse.proxy import proxy_model
from prevalence.warehouse.run import Run
from prevalence.warehouse.tables import Relation, Row

COEFFICIENT_COLUMNS: dict[str, type] = {
    "condition": str,
    "parameter": int,
    "term": str,
    "level": str,
    "reference_level": str,
    "estimate": float,
    "standard_error": float,
    "lower_95": float,
    "upper_95": float,
    "t_test_p_value": float,
    "covariances": list[float],
    "degrees_of_freedom": float,
    "t_quantile": float,
    "respondents": int,
    "copies": int,
}


def local_rows(
    run: Run, fits: pd.DataFrame, national_shares: pd.DataFrame, proxy_rates: pd.DataFrame, survey: Relation
) -> Iterator[Row]:
    """The model that is applied to areas, for every condition."""
    files = read_model_files(run.study, run.folder())
    for model_id, (name, condition) in enumerate(run.study.conditions.items(), start=1):
        if published := condition.published:
            estimated = run.study.as_estimated(condition)
            rows, source = _published_rows(run.study, estimated, published, national_shares), published.source
        elif proxy := condition.proxy:
            rows, source = _proxy_rows(run.study, name, proxy_rates, survey), f'Spread by the proxy "{proxy.table}"'
        elif model := files.get(name):
            rows, source = _file_rows(model), f'Fitted by the study "{model.study}"'
        else:
            records = model_of(fits, name, "local").to_dict("records")
            rows, source = [{str(key): value for key, value in row.items()} for row in records], "Fitted on the survey"
        about = {"condition": name, "model_id": model_id, "source": source}
        yield from (row | about | {"parameter": i} for i, row in enumerate(rows, start=1))


def model_of(fits: pd.DataFrame, condition: str, model: str) -> pd.DataFrame:
    return fits[(fits["condition"] == condition) & (fits["model"] == model)].sort_values("parameter")


def parameters_in(coefficients: pd.DataFrame) -> list[Parameter]:
    return [Parameter.named(*names) for names in zip(coefficients["term"], coefficients["level"], strict=True)]


def terms_in(coefficients: pd.DataFrame) -> list[Term]:
    return list(dict.fromkeys(one.factors for one in parameters_in(coefficients) if one.factors))


def fitted_rows(
    parameters: Sequence[Parameter], levels: Levels, estimates: Floats, covariance: Floats, degrees: Floats
) -> list[Row]:
    errors, quantiles = np.sqrt(np.diag(covariance)), stdtrit(degrees, UPPER_95)
    references = {factor: names[0] for factor, names in levels.items()}
    return [
        _names(parameter, references)
        | {
            "parameter": i + 1,
            "estimate": estimates[i],
            "standard_error": errors[i],
            "lower_95": np.exp(estimates[i] - quantiles[i] * errors[i]),
            "upper_95": np.exp(estimates[i] + quantiles[i] * errors[i]),
            "t_test_p_value": 2 * stdtr(degrees[i], -abs(estimates[i] / errors[i])),
            "covariances": list(covariance[i]),
            "degrees_of_freedom": degrees[i],
            "t_quantile": quantiles[i],
        }
        for i, parameter in enumerate(parameters)
    ]


def _names(parameter: Parameter, references: dict[str, str]) -> Row:
    reference = ":".join(references[factor] for factor in parameter.factors) or None
    return {"term": parameter.term, "level": parameter.level, "reference_level": reference}


def _file_rows(model: ModelFile) -> list[Row]:
    parameters = [Parameter.named(one.term, one.level) for one in model.coefficients]
    estimates, degrees = np.array([(one.estimate, one.degrees_of_freedom) for one in model.coefficients]).T
    rows = fitted_rows(parameters, model.levels, estimates, np.array(model.covariance), degrees)
    return [row | {"respondents": model.respondents} for row in rows]


def _proxy_rows(study: Study, name: str, rates: pd.DataFrame, survey: Relation) -> list[Row]:
    """The proxy is taken to be exact, so a single coefficient's limits would mean nothing."""
    parameters, estimates, spread = proxy_model(study, name, rates, survey)
    condition = study.as_estimated(study.conditions[name])
    references = {factor: study.levels_of(condition, factor)[0] for factor in condition.factors}
    rows = [_names(one, references) | {"estimate": value} for one, value in zip(parameters, estimates, strict=True)]
    if spread is None:
        return rows
    degrees = {"degrees_of_freedom": spread[1], "t_quantile": stdtrit(spread[1], UPPER_95)}
    return [row | degrees | {"covariances": list(own)} for row, own in zip(rows, spread[0], strict=True)]


def _published_rows(
    study: Study, condition: Condition, published: Published, national_shares: pd.DataFrame
) -> list[Row]:
    """The intercept is solved in the whole of the published sample, whoever the condition reports on."""
    rows, mixes = [], []
    for factor, ratios in published.odds_ratios.items():
        levels = study.levels_of(condition, factor)
        national = national_shares[national_shares["factor"] == factor].set_index("level")["share"]
        shares = published.reference_shares.get(factor) or national.to_dict()
        mixes.append((np.log([ratio for ratio, *_ in ratios.values()]), np.array([shares.get(x, 0.0) for x in ratios])))
        if not mixes[-1][1].sum() > 0:
            raise InputError(
                f'The national shares of "{factor}" are unknown, since its table has no counts to add up. Give the '
                "table a row with the code of areas.country, or set them under published.reference_shares in study.yml."
            )
        reference = next(level for level, ratio in ratios.items() if ratio == REFERENCE)
        rows += [
            _names(Parameter((factor,), (level,)), {factor: reference})
            | {"estimate": math.log(ratio), "lower_95": lower, "upper_95": upper}
            for level, (ratio, lower, upper) in ratios.items()
            if level in levels and level != reference
        ]
    return [_names(Parameter(), {}) | {"estimate": solve_intercept(mixes, published.prevalence)}, *rows]
