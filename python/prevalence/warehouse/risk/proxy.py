"""A proxy's rates as a saturated logistic model, so that everything downstream treats it like any other."""

import numpy as np
import pandas as pd
from scipy.special import logit

from prevalence.errors import InputError, listing
from prevalence.readers.survey import LEVEL_PREFIX
from prevalence.stats import Floats
from prevalence.stats.printed import error_from_limits
from prevalence.stats.terms import Parameter, parameters_of
from prevalence.study import AGE, SEX, Study
from prevalence.study.methods import Proxy
from prevalence.warehouse.risk.samples import design_of, naming, rows_of
from prevalence.warehouse.tables import Relation

# The log odds of no cases at all are infinite.
_LEAST_RATE = 1e-12
# A covariance, and its degrees of freedom if it is from a survey.
_Spread = tuple[Floats, float | None]


def proxy_model(
    study: Study, name: str, rates: pd.DataFrame, survey: Relation
) -> tuple[list[Parameter], Floats, _Spread | None]:
    """The parameters, their estimates and, if the prevalence has an error, their spread."""
    condition = study.as_estimated(study.conditions[name])
    assert condition.proxy is not None
    levels = {factor: study.levels_of(condition, factor) for factor in condition.factors}
    parameters, cells = parameters_of(condition.forced_terms, levels), pd.MultiIndex.from_product(list(levels.values()))
    own = rates[rates["condition"] == name].set_index([SEX, AGE, "level"][: len(levels)])
    relative = own["relative_rate"].reindex(cells, fill_value=1.0).to_numpy()
    is_sex = cells.get_level_values(0).to_numpy()[:, None] == np.array(levels[SEX])
    if condition.proxy.prevalence:
        prevalences, spread = _stated(condition.proxy, levels[SEX])
    else:
        with naming(study, name):
            prevalences, spread = _mean_of_waves(study, rows_of(survey, name), levels[SEX])
    risks = np.maximum(relative * (is_sex @ prevalences), _LEAST_RATE)
    if not (risks < 1).all():
        source = study.inputs.proxies[condition.proxy.table]
        file = source.database or source.file[0]
        raise InputError(
            f'{file}: spread as these counts are, "{name}" would have more cases than people among those who are '
            f"{listing(cells[int(np.argmin(risks < 1))])}. Check that the counts and the population match."
        )
    matrix = np.array([[one.applies_to(dict(zip(levels, cell, strict=True))) for one in parameters] for cell in cells])
    estimates = np.linalg.solve(matrix.astype(float), logit(risks))
    if spread is None:
        return parameters, estimates, None
    slopes = np.linalg.solve(matrix.astype(float), is_sex / prevalences / (1 - risks)[:, None])
    return parameters, estimates, (slopes @ spread[0] @ slopes.T, spread[1])


def _stated(proxy: Proxy, sexes: list[str]) -> tuple[Floats, _Spread | None]:
    """The sexes' errors are taken to be independent."""
    prevalences = np.array([proxy.prevalence[sex] for sex in sexes])
    if not proxy.prevalence_limits:
        return prevalences, None
    return prevalences, (np.diag([error_from_limits(*proxy.prevalence_limits[sex]) ** 2 for sex in sexes]), None)


def _mean_of_waves(study: Study, rows: pd.DataFrame, sexes: list[str]) -> tuple[Floats, _Spread]:
    """Each wave counts alike, whatever its size."""
    counted = (rows["exclusion"].isna() & rows[LEVEL_PREFIX + SEX].notna()).to_numpy()
    design, people = design_of(study, rows, counted), rows[counted].assign(outcome=lambda x: x["outcome"].astype(float))
    groups, waves = [people["wave"], people[LEVEL_PREFIX + SEX]], people["wave"].nunique()
    shares = people["weight"] / people["weight"].groupby(groups).transform("sum")
    means = (shares * people["outcome"]).groupby(groups).transform("sum")
    is_sex = people[LEVEL_PREFIX + SEX].to_numpy()[:, None] == np.array(sexes)
    prevalences = (shares * people["outcome"]).to_numpy() @ is_sex / waves
    if not (np.allclose(shares.to_numpy() @ is_sex, waves) and prevalences.all()):
        raise InputError("each wave needs respondents of each sex, and each sex some cases. Check its waves and sexes.")
    influence = (shares * (people["outcome"] - means)).to_numpy()[:, None] * is_sex / waves
    return prevalences, (design.covariance_of_totals(influence), design.degrees_of_freedom)
