"""Each method's estimates for the survey's areas, in one of validation's splits."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from prevalence.errors import InputError
from prevalence.stats.direct import Direct, direct_prevalence
from prevalence.stats.sample import Sample
from prevalence.study import Study
from prevalence.warehouse.estimates.raking import raked_table
from prevalence.warehouse.estimates.regions import shrunk_to_direct
from prevalence.warehouse.estimates.strata import members_of
from prevalence.warehouse.risk.multilevel import thinly_covered
from prevalence.warehouse.tables import Relation
from prevalence.warehouse.validation.splits import Split, scored_level
from prevalence.warehouse.validation.trials import INDEPENDENT

# By area: prevalence, variance and prediction_variance. Or the reason that there are none.
Estimates = pd.DataFrame | str


@dataclass(frozen=True)
class Trials:
    study: Study
    fits: pd.DataFrame
    base_estimates: Relation
    parents: Relation
    strata: Relation
    marginals: Relation

    def estimates(self, name: str, split: Split, fitted: Sample) -> Iterator[tuple[str, Estimates]]:
        direct = direct_by_area(self.study, fitted)
        if split.held_out == "respondents":
            variances = direct["standard_error"].fillna(0) ** 2
            yield "direct", direct.assign(variance=variances, prediction_variance=variances)
        own = self.fits.groupby(["condition", "held_out", "split"]).get_group((name, split.held_out, split.number))
        for model_id, rows in own.groupby("model_id"):
            method, model = rows["method"].iloc[0], rows.dropna(subset="parameter").sort_values("parameter")
            if model.empty:
                methods = [method, "raked", "area_effects"] if method == INDEPENDENT else [method]
                yield from ((one, rows["refusal"].iloc[0]) for one in methods)
                continue
            base = self.base_estimates.filter(f"model_id = {model_id}").order("area_code").df()
            yield method, (totals := self._rolled_up(base, model))
            if method == INDEPENDENT:
                yield "raked", self._rolled_up(self._raked(name, fitted, base, model), model)
                yield "area_effects", self._with_area_effects(name, totals, direct)

    def _rolled_up(self, base: pd.DataFrame, model: pd.DataFrame) -> pd.DataFrame:
        """Gradients add up, and so do the errors from each source."""
        codes, members = members_of(scored_level(self.study), base, self.parents)
        totals = pd.DataFrame({key: members @ base[key] for key in ("people", "cases", "slope", "shift_slope")}, codes)
        gradients = members @ np.array(list(base["gradients"])).reshape(len(base), len(model))
        variance = np.sum(gradients @ np.stack(list(model["covariances"])) * gradients, axis=1)
        parts = base.dropna(subset="sources").explode(["sources", "errors"])
        sources, names = pd.factorize(parts["sources"])
        errors = csr_array(
            ((parts["slope"] * parts["errors"]).to_numpy(float), (parts.index, sources)), (len(base), len(names))
        )
        variance += (members @ errors).power(2).sum(axis=1)
        between = model["area_variance"].iloc[0] if model["method"].iloc[0] == INDEPENDENT else 0
        return totals.assign(
            prevalence=totals["cases"] / totals["people"],
            variance=variance / totals["people"] ** 2,
            prediction_variance=(variance + between * totals["slope"] ** 2) / totals["people"] ** 2,
        )

    def _raked(self, name: str, fitted: Sample, base: pd.DataFrame, model: pd.DataFrame) -> pd.DataFrame:
        """Base areas that cannot be raked keep the papers' estimate."""
        raked = raked_table(self.study, {name: fitted}, model, self.strata, self.marginals).to_pandas()
        strata = self.strata.filter(f"condition = '{name}'").select("target_id, stratum_id, area_code, people").df()
        rows = raked.dropna(subset="risk").merge(strata)
        means = np.column_stack([rows["risk"], np.array(list(rows["gradients"])).reshape(len(rows), len(model))])
        sums = pd.DataFrame(means * rows[["people"]].to_numpy()).groupby(rows["area_code"]).sum()
        own = {"cases": sums[0], "slope": sums[1], "gradients": list(sums.iloc[:, 1:].to_numpy())}
        changed = base.set_index("area_code")
        changed.update(pd.DataFrame(own))
        return changed.reset_index()

    def _with_area_effects(self, name: str, totals: pd.DataFrame, direct: pd.DataFrame) -> Estimates:
        before = totals["prevalence"]
        try:
            regions = shrunk_to_direct(self.study, name, scored_level(self.study), before, direct, totals.index)
        except InputError as error:
            return str(error)
        after = regions["prevalence"]
        variance = totals["variance"] + (totals["shift_slope"] / totals["people"] * regions["standard_error"]) ** 2
        variance *= (after * (1 - after) / (before * (1 - before))) ** 2
        return totals.assign(prevalence=after, variance=variance, prediction_variance=variance)

    def covered_areas(self, name: str, sample: Sample) -> pd.Index:
        """The survey's areas that the study's cover well enough to stand for."""
        level = scored_level(self.study)
        base = self.strata.filter(f"condition = '{name}'").aggregate("area_code, sum(people) as people").df()
        codes, members = members_of(level, base, self.parents)
        weights = pd.Series(sample.design.weights).groupby(np.asarray(sample.areas[level])).sum()
        people, least = pd.Series(members @ base["people"], codes), self.study.estimation.least_region_cover
        return weights.index.intersection(codes).difference(thinly_covered(people, weights, least))


def direct_by_area(study: Study, sample: Sample) -> pd.DataFrame:
    areas = sample.areas[scored_level(study)].remove_unused_categories()
    members = (areas.codes == number for number in range(len(areas.categories)))
    rows = [direct_prevalence(sample.design.domain(own), sample.outcome[own]) for own in members]
    return pd.DataFrame(rows, areas.categories, list(Direct._fields), dtype=float)
