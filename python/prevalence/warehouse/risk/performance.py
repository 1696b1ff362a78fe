"""How the complete and local models fit the sample that they came from."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from prevalence.stats.discrimination import (
    Risks,
    calibration,
    crossing_point,
    paired_test,
    predict,
    risk_percentiles,
    roc_areas,
    roc_points,
)
from prevalence.stats.estimate import Z_95
from prevalence.stats.pooling import Pooled
from prevalence.stats.safe_curves import safe_curves
from prevalence.stats.sample import Sample
from prevalence.warehouse.risk.coefficients import model_of, terms_in
from prevalence.warehouse.risk.small_terms import with_margins
from prevalence.warehouse.tables import Row

_MODELS = ("complete", "local")
_WEIGHTINGS = {"weighted": True, "unweighted": False}
_STEPS = 200
PERCENTS = {f"p{percent}": percent for percent in (10, 25, 50, 75, 90)}


def performance_rows(samples: dict[str, Sample], fits: pd.DataFrame, fewest: int) -> Iterator[Row]:
    """A row for each model and weighting, with its ROC curve, calibration and percentiles of risk as lists."""
    for name, sample in samples.items():
        risks = [_risks(sample, model_of(fits, name, model)) for model in _MODELS]
        terms = with_margins(sample, [term for model in _MODELS for term in terms_in(model_of(fits, name, model))])
        groups, cut_offs = safe_curves(sample, terms, risks, _STEPS, fewest)
        for weighting, is_weighted in _WEIGHTINGS.items():
            areas = roc_areas(sample, risks, is_weighted)
            for index, model in enumerate(_MODELS):
                area, error = areas.estimates[index], areas.standard_errors[index]
                lower, upper = np.clip(area + np.array([-1, 1]) * Z_95 * error, 0, 1)
                points = roc_points(sample, risks[index], is_weighted, cut_offs[index])
                # Its two ends alone would draw a model that tells nobody apart.
                has_curve = len(points) > 2
                cut_off, accuracy = crossing_point(points) if has_curve else (None, None)
                row: Row = {"condition": name, "model": model, "weighting": weighting}
                row |= {"roc_area": area, "standard_error": error, "lower_95": lower, "upper_95": upper}
                row |= {"crossing_cut_off": cut_off, "crossing_value": accuracy}
                yield {
                    **row,
                    **(_lists(points) if has_curve else {}),
                    **(_lists(calibration(sample, risks[index], groups)) if is_weighted else {}),
                    **({} if is_weighted else _percentiles(sample, risks[index], fewest)),
                    **(_paired_test(areas) if model == "local" else {}),
                }


def _risks(sample: Sample, coefficients: pd.DataFrame) -> Risks:
    return predict(sample, terms_in(coefficients), coefficients["estimate"].to_numpy())


def _lists(frame: pd.DataFrame) -> Row:
    return {column: frame[column].tolist() for column in frame.columns}


def _percentiles(sample: Sample, risks: Risks, fewest: int) -> Row:
    """Each as a list of two, for non-cases and cases."""
    return dict(zip(PERCENTS, risk_percentiles(sample, risks, [*PERCENTS.values()], fewest).T.tolist(), strict=True))


def _paired_test(areas: Pooled) -> Row:
    return dict(zip(("area_lost", "area_lost_standard_error", "p_value"), paired_test(areas), strict=True))
