"""Validation's scores against whole builds on the same parts of the survey."""

import re

import numpy as np
import pandas as pd
import pytest

from prevalence.cli import main
from prevalence.errors import InputError
from prevalence.release.verdict import verdict
from prevalence.report import render_report
from prevalence.stats.holdout import is_clearly_better
from shires import Shires, estimates_of

METHODS = {
    "independent": (None, {}),
    "raked": (None, {"joint": "raked"}),
    "area_effects": (None, {"area_effects": True}),
    "multilevel": ({}, {}),
    "multilevel_with_covariates": ({"covariates": ["poverty"]}, {}),
}


def by_district():
    shires = Shires()
    shires.settings["survey"]["areas"] = {"district": "district"}
    shires.settings["validation"] = {"split_by": "id", "parts": 3, "repeats": 1, "area_groups": 19}
    return shires


@pytest.fixture(scope="module")
def scores(tmp_path_factory):
    warehouse = by_district().warehouse(tmp_path_factory.mktemp("scores"), validate=True)
    return warehouse.query("from model_validation").set_index(["held_out", "method"])


def direct(rows):
    """By hand, for a survey of 6,000 people who were each drawn alone."""
    shares = rows["weight"] / rows.groupby("district")["weight"].transform("sum")
    means = (shares * rows["ill"]).groupby(rows["district"]).sum()
    squares = (shares * (rows["ill"] - rows["district"].map(means))) ** 2
    return means, squares.groupby(rows["district"]).sum() * 6000 / 5999


def build_on(folder, eligible, method):
    shires = by_district()
    shires.condition["eligible"] = eligible
    shires.condition["multilevel"], shires.settings["estimation"] = METHODS[method]
    return estimates_of(shires.warehouse(folder))


def assert_scored(row, estimates, variances, held_out):
    yardstick, own = direct(held_out)
    estimates, variances = estimates[yardstick.index], variances[yardstick.index]
    differences = estimates - yardstick
    expected = {
        "comparisons": 19,
        "error": np.sqrt(np.mean(differences**2)),
        "yardstick_error": np.sqrt(own.mean()),
        "net_error": np.sqrt(max(np.mean(differences**2) - own.mean(), 0)),
        "bias": differences.mean(),
        "correlation": estimates.corr(yardstick),
        "standard_error": np.sqrt(variances.mean()),
        "coverage": (differences.abs() <= 1.96 * np.sqrt(variances + own)).mean(),
    }
    assert row[list(expected)].to_dict() == pytest.approx(expected, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_a_method_scores_as_its_own_build_on_the_part_does(scores, tmp_path, method):
    theirs, held_out = build_on(tmp_path, "id % 3 = 0", method), by_district().survey.query("id % 3 != 0")
    row = scores.loc["respondents", method]
    assert_scored(row, theirs["prevalence"], theirs["standard_error"] ** 2, held_out)
    yardstick, own = direct(held_out)
    ratios = (theirs["prevalence"] - yardstick).abs() / np.sqrt(theirs["model_standard_error"] ** 2 + own)
    assert row["model_coverage"] == pytest.approx((ratios.dropna() <= 1.96).mean())
    assert (row["coverage"] > row["model_coverage"]) == (method in ("independent", "raked"))


def test_the_direct_estimate_is_scored_only_where_it_has_respondents(scores):
    survey = by_district().survey
    assert_scored(
        scores.loc["respondents", "direct"], *direct(survey.query("id % 3 == 0")), survey.query("id % 3 != 0")
    )
    assert ("areas", "direct") not in scores.index
    assert scores.index[scores["is_chosen"]].get_level_values("method").tolist() == ["multilevel_with_covariates"] * 2


def test_a_held_out_area_scores_as_a_build_that_never_saw_it(scores, tmp_path):
    survey, method = by_district().survey, "multilevel_with_covariates"
    codes = survey["district"].unique()
    theirs = pd.DataFrame(build_on(tmp_path / code, f"district != '{code}'", method).loc[code] for code in codes)
    assert theirs["is_unsurveyed"].all()
    assert_scored(scores.loc["areas", method], theirs["prevalence"], theirs["standard_error"] ** 2, survey)


def test_by_default_clusters_stay_whole(tmp_path):
    """Everyone is listed twice. If the two were parted, the direct estimate would partly be its own yardstick."""
    shires = Shires(respondents=3000)
    shires.survey = pd.concat([shires.survey] * 2)
    shires.settings["survey"]["design"]["psu"] = "id"
    shires.settings["validation"] = {"level": "district", "area_groups": 2}
    rows = shires.warehouse(tmp_path, validate=True).query("from model_validation where method = 'direct'")
    assert rows["comparisons"].item() == 2 * 19
    assert rows["error"].item() == pytest.approx(np.sqrt(2) * rows["yardstick_error"].item(), rel=0.3)


def test_a_method_that_cannot_be_fitted_says_why_and_the_rest_are_scored(tmp_path):
    shires = by_district()
    shires.survey = shires.survey.query("region == 'R1'")
    rows = shires.warehouse(tmp_path, validate=True).query("from model_validation")
    [refused] = rows.dropna(subset="refusal").to_dict("records")
    assert (refused["held_out"], refused["method"]) == ("areas", "multilevel_with_covariates")
    assert '3 areas of the level "district"' in refused["refusal"]
    assert rows["error"].count() == len(rows) - 1 == 10


def test_areas_with_no_held_out_case_are_scored_too(tmp_path):
    shires = by_district()
    shires.survey = shires.survey.head(2500).assign(ill=(np.random.default_rng(1).random(2500) < 0.015).astype(int))
    shires.settings["validation"] |= {"parts": 2, "area_groups": 2}
    shires.condition["multilevel"] = None
    rows = shires.warehouse(tmp_path, validate=True).query("from model_validation").set_index(["held_out", "method"])
    (fitted, _), (held_out, variances) = (direct(shires.survey.query(f"id % 2 == {part}")) for part in (0, 1))
    assert (held_out == 0).sum() >= 5
    row = rows.loc["respondents", "direct"]
    assert [row["comparisons"], row["bias"]] == pytest.approx([19, (fitted - held_out).mean()])
    assert row["yardstick_error"] == pytest.approx(np.sqrt(variances.mean()), rel=1e-3)
    assert rows.loc[("respondents", "independent"), "coverage"] > 0.85


def test_the_headline_is_the_test_that_fits_most_areas(scores, tmp_path):
    """The survey reaches 19 of the 24 districts, and then 8."""
    shires = by_district()
    shires.survey, shires.settings["validation"]["area_groups"] = shires.survey.query("region in ('R1', 'R2')"), 4
    warehouse = shires.warehouse(tmp_path, validate=True)
    for rows, held_out, share in [
        (scores.reset_index(), "respondents", 19 / 24),
        (warehouse.query("from model_validation"), "areas", 16 / 24),
    ]:
        [own] = rows[rows["is_chosen"] & (rows["held_out"] == held_out)].to_dict("records")
        assert own["share_of_areas"] == pytest.approx(share)
        assert f"by {100 * own['error']:.2f} points" in verdict(rows.to_dict("records"))
    warehouse.ref("release_contents")
    html = render_report(warehouse.connection, "")
    assert re.search(rf"Tested on held-out areas.*?cover {own['coverage']:.0%}", html, re.S)


def test_an_ordinary_build_validates_nothing(tmp_path):
    assert by_district().warehouse(tmp_path).query("from model_validation").empty


def test_what_cannot_be_validated_is_refused_at_once(tmp_path, capsys):
    shires = by_district()
    shires.settings["survey"]["areas"], shires.condition["multilevel"] = {}, None
    assert main(["validate", str(shires.write(tmp_path)), "--out", str(tmp_path / "out")]) == 1
    assert main(["validate", "england", "--out", str(tmp_path / "other")]) == 1
    errors = capsys.readouterr().err
    assert "Name their column under survey.areas" in errors
    assert "no condition is fitted" in errors


def test_a_split_that_leaves_a_part_empty_is_refused(tmp_path):
    shires = by_district()
    shires.settings["validation"]["split_by"] = "3 * id"
    with pytest.raises(InputError, match=r"part 0 holds nobody, or everyone.*split_by"):
        shires.warehouse(tmp_path, validate=True).ref("model_validation")


def test_a_lead_is_clear_only_if_it_is_large_and_steady():
    rivals = np.linspace(1, 2, 10)
    assert is_clearly_better(0.8 * rivals, rivals)
    assert not is_clearly_better(0.95 * rivals, rivals)
    assert not is_clearly_better(rivals, np.r_[30, rivals[1:]])


def test_the_verdict_names_a_clearly_better_setting_and_narrow_intervals():
    about = {"held_out": "respondents", "yardstick_error": 0.005, "coverage": 0.55, "correlation": 0.7}
    chosen = about | {"method": "independent", "is_chosen": True, "beats_chosen": False, "error": 0.013}
    rival = about | {"method": "area_effects", "is_chosen": False, "beats_chosen": True}
    assert "at 1.10: try estimation.area_effects. Its limits cover only 55%" in verdict(
        [chosen, rival | {"error": 0.011}]
    )
    assert "No other setting does clearly better" in verdict([chosen, rival | {"error": 0.011, "beats_chosen": False}])
    assert "does not bear out its order of areas (correlation 0.10)" in verdict([chosen | {"correlation": 0.1}])
    assert "could not be scored" in verdict([chosen | {"error": None}])
