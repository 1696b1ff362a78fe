"""Shifts of the areas' log odds: regional effects, then false negatives, then a benchmark."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.special import expit, logit

from prevalence.errors import InputError, suggestion
from prevalence.stats import Floats
from prevalence.stats.area_effects import fay_herriot
from prevalence.stats.shifts import shifts_to_totals
from prevalence.study import Study
from prevalence.study.methods import Benchmark
from prevalence.warehouse.tables import Relation, Row

_FEWEST_REGIONS = 3


class _Strata:
    """One condition's strata in every base area, and the log odds that they have so far."""

    def __init__(self, name: str, risks: Relation, parents: Relation) -> None:
        self.rows = risks.filter(f"condition = '{name}'").order("target_id, stratum_id").df()
        self.people, self.log_odds = self.rows["people"].to_numpy(), logit(self.rows["risk"].to_numpy())
        self._parents = parents

    def members(self, level: str) -> tuple[pd.Index, csr_array]:
        """The areas of a level, and [area, row]: the fraction of each row that counts to each."""
        rows = self.rows[["area_code"]].reset_index().rename(columns={"area_code": "base_area_code"})
        links = rows.merge(self._parents.filter(f"area_level = '{level}'").df())
        place, codes = pd.factorize(links["area_code"], sort=True)
        return pd.Index(codes), csr_array((links["fraction"], (place, links["index"])), (len(codes), len(rows)))

    def bring_to(self, members: csr_array, prevalences: Floats) -> None:
        self.log_odds += shifts_to_totals(self.log_odds, self.people, members, prevalences * (members @ self.people))


def region_rows(study: Study, risks: Relation, parents: Relation, direct: pd.DataFrame) -> Iterator[Row]:
    """A region with no usable direct estimate keeps its synthetic one, and has the whole variance as its error."""
    for name in study.fitted_conditions if study.estimation.area_effects else []:
        assert study.survey is not None and study.survey.region is not None  # noqa: PT018
        strata, level = _Strata(name, risks, parents), study.survey.region
        codes, members = strata.members(level)
        synthetic = members @ (strata.people * expit(strata.log_odds)) / (members @ strata.people)
        own = direct[(direct["condition"] == name) & (direct["breakdown"] == level)].set_index("level").reindex(codes)
        is_usable = (
            (own["standard_error"] > 0) & (own["respondents"] >= study.thresholds.fewest_respondents)
        ).to_numpy()
        if is_usable.sum() < _FEWEST_REGIONS:
            raise InputError(
                f'Only {is_usable.sum()} areas of the level "{level}" have a direct estimate of "{name}", too few for '
                f"estimation.area_effects. Check that the levels of factors.{level} in study.yml are the areas' codes."
            )
        rates, errors = (own[column].where(is_usable).to_numpy() for column in ("prevalence", "standard_error"))
        differences, variances = logit(rates) - logit(synthetic), (errors / (rates * (1 - rates))) ** 2
        fit = fay_herriot(differences[is_usable], variances[is_usable])
        weights, squared_errors = np.zeros(len(codes)), np.full(len(codes), fit.variance)
        weights[is_usable], squared_errors[is_usable] = fit.weights, fit.squared_errors
        effects = weights * np.nan_to_num(differences)
        columns = {
            "area_code": codes,
            "synthetic_prevalence": synthetic,
            "direct_prevalence": rates,
            "direct_standard_error": errors,
            "direct_weight": weights,
            "effect": effects,
            "standard_error": np.sqrt(squared_errors),
            "prevalence": expit(logit(synthetic) + effects),
        }
        about = {"condition": name, "area_level": level, "variance": fit.variance}
        yield from (about | dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))


def shift_frame(
    study: Study, risks: Relation, parents: Relation, regions: pd.DataFrame, adjustments: pd.DataFrame
) -> pd.DataFrame:
    """A row for each stratum of each target of the conditions that have any shift."""
    frames = [pd.DataFrame()]
    for name, condition in study.conditions.items():
        effects = regions[regions["condition"] == name].set_index("area_code")
        missed = adjustments[(adjustments["condition"] == name) & (adjustments["adjustment"] == "false_negatives")]
        if effects.empty and missed.empty and not condition.benchmark:
            continue
        strata = _Strata(name, risks, parents)
        if not effects.empty:
            codes, members = strata.members(effects["area_level"].iloc[0])
            strata.bring_to(members, effects.loc[codes, "prevalence"].to_numpy())
        first_ages = strata.rows["stratum_id"].map(
            {key: study.age_bands[x].first for key, (_, x) in study.strata.items()}
        )
        for min_age, shift in zip(missed["min_age"], missed["estimate"], strict=True):
            strata.log_odds += shift * (first_ages >= min_age).to_numpy()
        if condition.benchmark:
            _benchmark(strata, f"conditions.{name}.benchmark", condition.benchmark)
        frames.append(strata.rows[["target_id", "stratum_id"]].assign(risk=expit(strata.log_odds)))
    return pd.concat(frames)


def _benchmark(strata: _Strata, place: str, benchmark: Benchmark) -> None:
    figures, (codes, members) = benchmark.prevalence or benchmark.cases, strata.members(benchmark.level)
    for code in (code for code in figures if code not in codes):
        raise InputError(
            f'{place} in study.yml: no {benchmark.level} "{code}" has an estimate. {suggestion(code, codes)}'
        )
    members = members[codes.get_indexer(pd.Index(list(figures)))]
    prevalences = np.array(list(figures.values())) / (members @ strata.people if benchmark.cases else 1)
    try:
        strata.bring_to(members, prevalences)
    except InputError as error:
        raise InputError(f"{place} in study.yml: {error} Check that none is above its area's population.") from None
