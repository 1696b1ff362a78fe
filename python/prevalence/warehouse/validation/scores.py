"""Each method's scores against the held-out respondents, over all the splits."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd

from prevalence.build.progress import Progress
from prevalence.stats.holdout import Scores, coverage, is_clearly_better, score
from prevalence.stats.sample import Sample
from prevalence.study import Condition, Study
from prevalence.warehouse.risk.cover import covered_areas
from prevalence.warehouse.tables import Relation, Row
from prevalence.warehouse.validation.splits import direct_by_area, scored_level, splits_of
from prevalence.warehouse.validation.trials import AREA_EFFECTS, trials_of

SCORE_COLUMNS: dict[str, type] = {
    **dict.fromkeys(["condition", "held_out", "method", "area_level", "refusal"], str),
    "is_chosen": bool,
    "beats_chosen": bool,
    "comparisons": int,
    **dict.fromkeys([*Scores._fields, "coverage", "model_coverage", "prediction_coverage", "share_of_areas"], float),
}
# By area: the prevalence and its variances. Or the reason that there are none.
Estimates = pd.DataFrame | str
_VARIANCES = ("variance", "model_variance", "prediction_variance")
_FEWEST_COMPARISONS = 3
_TOO_FEW = "too few areas have both an estimate and a held-out direct estimate. Use a larger validation.level."


def score_rows(
    study: Study,
    survey: Relation,
    samples: dict[str, Sample],
    fits: pd.DataFrame,
    moves: Relation,
    totals: pd.DataFrame,
    published: Relation,
) -> Iterator[Row]:
    refusals = dict(moves.filter("refusal is not null").select("model_id, refusal").fetchall())
    refusals |= fits.set_index("model_id")["refusal"].dropna().to_dict()
    progress = Progress()
    for name, sample in samples.items():
        pairs, people = defaultdict[tuple[str, str], list[Estimates]](list), _people(study, name, published)
        weights = pd.Series(sample.design.weights).groupby(np.asarray(sample.areas[scored_level(study)])).sum()
        covered = covered_areas(people, weights, study.estimation.least_region_cover)
        for split in splits_of(study, name, survey, sample):
            progress(f"validating {name}: scoring on held-out {split.held_out}, split {split.number + 1}")
            yardstick = _yardstick(study, sample.part(~split.is_fitted))
            yardstick = yardstick[yardstick.index.isin(covered)]
            methods: dict[str, Estimates] = {
                method: refusals.get(model_id) or totals[totals["model_id"] == model_id].set_index("area_code")
                for method, model_id, _ in trials_of(fits, name, split)
            }
            if split.held_out == "respondents":
                methods["direct"] = _direct(study, sample.part(split.is_fitted))
            for method, own in methods.items():
                pair = own if isinstance(own, str) else own.join(yardstick.add_prefix("their_"), how="inner")
                pairs[split.held_out, method].append(pair)
        chosen = _chosen(study, study.conditions[name])
        compared = {key: _together(own_pairs) for key, own_pairs in pairs.items()}
        surveyed = _share_surveyed(study, sample, people.index)
        for (held_out, method), rows in compared.items():
            share = surveyed if held_out == "respondents" else 1 - surveyed
            about = {"condition": name, "held_out": held_out, "method": method, "area_level": scored_level(study)}
            scores = _scores(rows, compared[held_out, chosen])
            yield about | {"is_chosen": method == chosen, "share_of_areas": share} | scores


def _people(study: Study, name: str, published: Relation) -> pd.Series:
    own = published.filter(f"condition = '{name}' and area_level = '{scored_level(study)}' and period_id = 0")
    people: pd.Series = own.df().set_index("area_code")["people"]
    return people


def _share_surveyed(study: Study, sample: Sample, published: pd.Index) -> float:
    sizes = pd.Series(sample.areas[scored_level(study)]).value_counts()
    return float(published.isin(sizes.index[sizes >= study.thresholds.fewest_respondents]).mean())


def _yardstick(study: Study, held_out: Sample) -> pd.DataFrame:
    """An area with no case stays, or only the high results would be scored.

    Its variance of 0 is right on average, but would have any limits miss it. For them it has that of a simple sample
    at everyone's prevalence.
    """
    direct, overall = direct_by_area(study, held_out), np.average(held_out.outcome, weights=held_out.design.weights)
    is_uniform = direct["prevalence"].isin([0, 1]) & (direct["degrees_of_freedom"] >= 1)
    variances = direct["standard_error"] ** 2
    direct["variance"] = variances.mask(is_uniform, 0)
    direct["allowance"] = variances.mask(is_uniform, overall * (1 - overall) / direct["respondents"])
    return direct[direct["variance"].notna() & (direct["respondents"] >= study.thresholds.fewest_respondents)]


def _direct(study: Study, fitted: Sample) -> pd.DataFrame:
    direct = direct_by_area(study, fitted)
    variances = direct["standard_error"].fillna(0) ** 2
    return direct.assign(**dict.fromkeys(_VARIANCES, variances))


def _chosen(study: Study, condition: Condition) -> str:
    if condition.multilevel:
        return "multilevel_with_covariates" if condition.multilevel.covariates else "multilevel"
    if study.estimation.area_effects:
        return AREA_EFFECTS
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
    own = {str(column): values.to_numpy() for column, values in rows.items()}
    estimates, yardstick = own["prevalence"], own["their_prevalence"]
    coverages = {
        name.replace("variance", "coverage"): coverage(estimates - yardstick, own[name] + own["their_allowance"])
        for name in _VARIANCES
        if rows[name].notna().all()
    }
    beats = None if isinstance(chosen, str) else _beats(rows, chosen)
    scores = score(estimates, own["variance"], yardstick, own["their_variance"])
    return scores._asdict() | coverages | {"comparisons": len(rows), "beats_chosen": beats}
