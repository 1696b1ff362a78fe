"""Coefficients as rows, whether fitted here, read from a model file, published as odds ratios or taken from a proxy."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from prevalence.build.run import Run
from prevalence.readers.model_file import ModelFile, read_model_files
from prevalence.readers.model_parts import Coefficient
from prevalence.stats import UPPER_95, Floats
from prevalence.stats.estimate import Z_95
from prevalence.stats.logistic import Fit
from prevalence.stats.terms import Levels, Parameter, Term
from prevalence.study import Condition, Published, Study
from prevalence.warehouse.risk.nation import Areas
from prevalence.warehouse.risk.proxy import proxy_model
from prevalence.warehouse.risk.published import PublishedModel, published_model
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
    "root": list[float],
    "degrees_of_freedom": float,
    "t_quantile": float,
    "respondents": int,
    "copies": int,
}


def local_rows(
    run: Run,
    fits: pd.DataFrame,
    areas: Areas,
    proxy_rates: pd.DataFrame,
    survey: Relation,
    stratum_rates: pd.DataFrame,
) -> Iterator[Row]:
    """The model that is applied to areas, for every condition."""
    files = read_model_files(run.study, run.folder())
    for model_id, (name, condition) in enumerate(run.study.conditions.items(), start=1):
        if published := condition.published:
            rates = stratum_rates[stratum_rates["condition"] == name]
            solved = published_model(run.study, published, areas.national_shares, rates, areas.nation(run.study, name))
            source = published.source
            rows = _published_rows(run.study, run.study.as_estimated(condition), published, solved)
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


def coefficients_of(coefficients: pd.DataFrame, condition: str) -> pd.DataFrame:
    """From a table with one model for each condition."""
    return coefficients[coefficients["condition"] == condition].sort_values("parameter")


def parameters_in(coefficients: pd.DataFrame) -> list[Parameter]:
    return [Parameter.named(*names) for names in zip(coefficients["term"], coefficients["level"], strict=True)]


def terms_in(coefficients: pd.DataFrame) -> list[Term]:
    return list(dict.fromkeys(one.factors for one in parameters_in(coefficients) if one.factors))


def fitted_rows(
    parameters: Sequence[Parameter], levels: Levels, estimates: Floats, covariance: Floats, degrees: Floats
) -> list[Row]:
    errors, quantiles, own = np.sqrt(np.diag(covariance)), stdtrit(degrees, UPPER_95), _covariance_rows(covariance)
    references = {factor: names[0] for factor, names in levels.items()}
    return [
        _names(parameter, references)
        | own[i]
        | {
            "parameter": i + 1,
            "estimate": estimates[i],
            "standard_error": errors[i],
            "lower_95": np.exp(estimates[i] - quantiles[i] * errors[i]),
            "upper_95": np.exp(estimates[i] + quantiles[i] * errors[i]),
            "t_test_p_value": 2 * stdtr(degrees[i], -abs(estimates[i] / errors[i])),
            "degrees_of_freedom": degrees[i],
            "t_quantile": quantiles[i],
        }
        for i, parameter in enumerate(parameters)
    ]


def _covariance_rows(covariance: Floats) -> list[Row]:
    """Each coefficient's row of V, and a column of an R with RR' = V. V may be singular, and its scales far apart."""
    scales = np.sqrt(np.maximum(np.diag(covariance), 0))
    divisors = np.where(scales > 0, scales, 1)
    sizes, axes = np.linalg.eigh(covariance / np.outer(divisors, divisors))
    roots = (axes * np.sqrt(np.maximum(sizes, 0))) @ axes.T * scales
    return [{"covariances": list(own), "root": list(root)} for own, root in zip(covariance, roots, strict=True)]


def rows_of_fit(fit: Fit, levels: Levels) -> list[Row]:
    pooled = fit.pooled
    return fitted_rows(fit.parameters, levels, pooled.estimates, pooled.covariance, pooled.degrees_of_freedom)


def stored_rows(coefficients: Sequence[Coefficient], levels: Levels, covariance: list[list[float]]) -> list[Row]:
    """For a model as its file holds it."""
    parameters = [Parameter.named(one.term, one.level) for one in coefficients]
    estimates, degrees = np.array([(one.estimate, one.degrees_of_freedom) for one in coefficients]).T
    return fitted_rows(parameters, levels, estimates, np.array(covariance), degrees)


def _names(parameter: Parameter, references: dict[str, str]) -> Row:
    reference = ":".join(references[factor] for factor in parameter.factors) or None
    return {"term": parameter.term, "level": parameter.level, "reference_level": reference}


def _file_rows(model: ModelFile) -> list[Row]:
    rows = stored_rows(model.coefficients, model.levels, model.covariance)
    return [row | {"respondents": model.respondents} for row in rows]


def _proxy_rows(study: Study, name: str, rates: pd.DataFrame, survey: Relation) -> list[Row]:
    """The proxy is taken to be exact, so a single coefficient's limits would mean nothing."""
    parameters, estimates, spread = proxy_model(study, name, rates, survey)
    condition = study.as_estimated(study.conditions[name])
    references = {factor: study.levels_of(condition, factor)[0] for factor in condition.factors}
    rows = [_names(one, references) | {"estimate": value} for one, value in zip(parameters, estimates, strict=True)]
    if spread is None:
        return rows
    degrees = {"degrees_of_freedom": spread[1], "t_quantile": stdtrit(spread[1], UPPER_95) if spread[1] else Z_95}
    return [row | degrees | own for row, own in zip(rows, _covariance_rows(spread[0]), strict=True)]


def _published_rows(study: Study, condition: Condition, published: Published, model: PublishedModel) -> list[Row]:
    """Those that the condition's people can have. A stratum's intercept is set against no other level."""
    levels = {factor: study.levels_of(condition, factor) for factor in condition.factors}
    references = {factor: published.reference_of(factor) or own[0] for factor, own in levels.items()}
    kept = [
        place
        for place, one in enumerate(model.parameters)
        if all(level in levels[factor] for factor, level in zip(one.factors, one.levels, strict=True))
    ]
    rows, printed = [], published.coefficients
    for place in kept:
        parameter = model.parameters[place]
        row = _names(parameter, references) | {"estimate": model.estimates[place]}
        if ratio := printed.get(parameter):
            row |= {"lower_95": ratio[1], "upper_95": ratio[2]}
        else:
            row |= {"reference_level": None}
        rows.append(row)
    if model.covariance is None:
        return rows
    covariance = model.covariance[np.ix_(kept, kept)]
    if model.is_partial:
        return [
            row | {"partial_root": own["root"]} for row, own in zip(rows, _covariance_rows(covariance), strict=True)
        ]
    return [
        row | own | {"t_quantile": Z_95, "standard_error": math.sqrt(max(variance, 0)) or None}
        for row, own, variance in zip(rows, _covariance_rows(covariance), np.diag(covariance), strict=True)
    ]
