"""Each method's estimates for the survey's areas in each split, and their scores against the held-out respondents."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from prevalence.errors import InputError
from prevalence.progress import Progress
from prevalence.stats.direct import Direct, direct_prevalence
from prevalence.stats.holdout import Scores, is_clearly_better, score
from prevalence.stats.sample import Sample
from prevalence.study import Condition, Study
from prevalence.warehouse.raking import raked_table
from prevalence.warehouse.regions import shrunk_to_direct, thinly_covered
from prevalence.warehouse.splits import Split, scored_level, splits_of
from prevalence.warehouse.strata import members_of
from prevalence.warehouse.tables import Relation, Row
from prevalence.warehouse.trials import INDEPENDENT

SCORE_COLUMNS: dict[str, type] = {
    **dict.fromkeys(["condition", "held_out", "method", "area_level", "refusal"], str),
    "is_chosen": bool,
    "beats_chosen": bool,
    "comparisons": int,
    **dict.fromkeys([*Scores._fields, "prediction_coverage"], float),
}
_FEWEST_COMPARISONS = 3
_TOO_FEW = "too few areas have both an estimate and a held-out direct estimate. Use a larger validation.level."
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
        direct = _direct(self.study, fitted)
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


def score_rows(trials: Trials, survey: Relation, samples: dict[str, Sample]) -> Iterator[Row]:
    study, progress = trials.study, Progress()
    for name, sample in samples.items():
        pairs, covered = defaultdict[tuple[str, str], list[Estimates]](list), trials.covered_areas(name, sample)
        for split in splits_of(study, name, survey, sample):
            progress(f"validating {name}: scoring on held-out {split.held_out}, split {split.number + 1}")
            yardstick = _direct(study, sample.part(~split.is_fitted))
            is_usable = (yardstick["standard_error"] > 0) & yardstick.index.isin(covered)
            yardstick = yardstick[is_usable & (yardstick["respondents"] >= study.thresholds.fewest_respondents)]
            for method, own in trials.estimates(name, split, sample.part(split.is_fitted)):
                pair = own if isinstance(own, str) else own.join(yardstick.add_prefix("their_"), how="inner")
                pairs[split.held_out, method].append(pair)
        chosen = _chosen(study, study.conditions[name])
        compared = {key: _together(own_pairs) for key, own_pairs in pairs.items()}
        for (held_out, method), rows in compared.items():
            about = {"condition": name, "held_out": held_out, "method": method, "area_level": scored_level(study)}
            yield about | {"is_chosen": method == chosen} | _scores(rows, compared[held_out, chosen])


def _direct(study: Study, sample: Sample) -> pd.DataFrame:
    areas = sample.areas[scored_level(study)].remove_unused_categories()
    members = (areas.codes == number for number in range(len(areas.categories)))
    rows = [direct_prevalence(sample.design.domain(own), sample.outcome[own]) for own in members]
    return pd.DataFrame(rows, areas.categories, list(Direct._fields), dtype=float)


def _chosen(study: Study, condition: Condition) -> str:
    if condition.multilevel:
        return "multilevel_with_covariates" if condition.multilevel.covariates else "multilevel"
    if study.estimation.area_effects:
        return "area_effects"
    return study.estimation.joint


def _together(pairs: list[Estimates]) -> Estimates:
    """A method that fails in any split has no score, or it would be judged on the easier ones."""
    for refusal in (one for one in pairs if isinstance(one, str)):
        return refusal
    rows: pd.DataFrame = pd.concat(one for one in pairs if not isinstance(one, str))
    return rows if len(rows) >= _FEWEST_COMPARISONS else _TOO_FEW


def _beats(rows: pd.DataFrame, rival: pd.DataFrame) -> bool:
    own, theirs = (((x["prevalence"] - x["their_prevalence"]) ** 2).groupby(level=0).mean() for x in (rows, rival))
    return is_clearly_better(*(errors.to_numpy() for errors in own.align(theirs, join="inner")))


def _scores(rows: Estimates, chosen: Estimates) -> Row:
    if isinstance(rows, str):
        return {"comparisons": 0, "refusal": rows}
    estimates, yardstick = rows["prevalence"].to_numpy(), rows["their_prevalence"].to_numpy()
    confidence, prediction = (
        score(estimates, rows[variance].to_numpy(), yardstick, rows["their_standard_error"].to_numpy() ** 2)
        for variance in ("variance", "prediction_variance")
    )
    coverage = prediction.coverage if rows["prediction_variance"].notna().all() else None
    beats = None if isinstance(chosen, str) else _beats(rows, chosen)
    return confidence._asdict() | {"comparisons": len(rows), "prediction_coverage": coverage, "beats_chosen": beats}
