"""Prediction intervals from the variance between the areas that a survey names."""

import numpy as np
import pytest
from scipy.special import expit, logit

from shires import Shires, estimates_of, terms_of


def added_variances(warehouse):
    """Of each area's prevalence, read back from its two intervals."""
    rows = estimates_of(warehouse)
    widths = [logit(rows[upper]) - logit(rows["prevalence"]) for upper in ("upper_95", "prediction_upper_95")]
    return rows["standard_error"] ** 2 * ((widths[1] / widths[0]) ** 2 - 1)


@pytest.mark.parametrize("within", [0, 2])
def test_named_areas_vary_together_and_towns_by_the_stated_multiple(tmp_path, within):
    shires = Shires()
    del shires.condition["multilevel"]
    shires.settings["estimation"] = {"within_area_variance": within}
    warehouse, cells = shires.warehouse(tmp_path), shires.cells
    variances = warehouse.query("from model_adjustments").set_index("subject")["estimate"]
    risk = expit(terms_of(cells) @ warehouse.query("from model_coefficients where model = 'local'")["estimate"])
    cells["slope"], added = cells["n"] * risk * (1 - risk), added_variances(warehouse)
    for level in ("town", "district", "region", "country"):
        for code, own in cells.groupby(level):
            expected = sum(variances[x] * (own.groupby(x)["slope"].sum() ** 2).sum() for x in ("district", "region"))
            expected += within * variances["district"] * own["slope"].sum() ** 2 * (level == "town")
            assert added[code] == pytest.approx(expected / own["n"].sum() ** 2, rel=1e-6)
    notes = estimates_of(warehouse).groupby("area_level")["interval_note"].first()
    assert notes.str.contains("assumes").to_dict() == {
        "country": False,
        "district": False,
        "region": False,
        "town": True,
    }


def test_the_variances_are_those_that_made_the_survey(tmp_path):
    """Districts have SD 0.25, and poverty adds 0.04 x 4.2. The prior leans upwards."""
    found = []
    for seed in range(8):
        shires = Shires(seed, respondents=12_000)
        found.append(shires.warehouse(tmp_path / str(seed)).query("from model_adjustments where subject = 'district'"))
    assert np.mean([one["estimate"].item() for one in found]) == pytest.approx(0.25**2 + 0.168**2, rel=0.25)


def test_an_effect_that_the_model_has_estimated_is_not_added_again(tmp_path):
    added = added_variances(Shires().warehouse(tmp_path))
    is_town = added.index.str.startswith("T")
    assert added[~is_town].abs().max() < 1e-14
    assert added[is_town].min() > 1e-4


def test_they_can_be_switched_off_and_need_three_areas(tmp_path):
    off, few = Shires(), Shires()
    off.settings["estimation"] = {"prediction_intervals": False}
    few.survey = few.survey.query("district in ('D01', 'D02')")
    del few.condition["multilevel"]
    for name, shires in [("off", off), ("few", few)]:
        assert estimates_of(shires.warehouse(tmp_path / name))["prediction_upper_95"].isna().all()
