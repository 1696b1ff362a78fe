"""The study `us`: a real survey, real counties, and yardsticks that the model never saw."""

import json

import numpy as np
import pandas as pd
import pytest

from browser import click_on_the_map, data_in, needs_browser, opened, search
from prevalence.stats.design import Design
from prevalence.stats.logistic import fit_logistic
from prevalence.stats.multilevel import Nesting, fit_multilevel
from prevalence.stats.sample import Sample
from r_answers import acs, answers, brfss_tenth
from support import SHARED, Release, command, needs_shared, write_study
from warehouse import Warehouse

pytestmark = needs_shared
DATA = SHARED / "data/us"


@pytest.fixture(scope="module")
def validated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("us")
    result = command("prevalence", "validate", "us", "--data", DATA, "--data", SHARED / "data/boundaries", cwd=folder)
    assert result.returncode == 0, result.stderr
    assert [path.name for path in (folder / "out").iterdir()] == ["us-validation"]
    return Release(folder / "out/us-validation"), result.stdout


@pytest.mark.parametrize(
    ("condition", "most", "of_the_trial"),
    [
        ("diabetes", 1.00, (1.59, 1.33, 0.50)),
        ("depression", 1.90, (2.34, 2.87, 0.73)),
        ("chd", 0.60, (1.06, 0.79, 0.32)),
    ],
)
def test_states_are_near_the_respondents_who_were_held_out(validated, condition, most, of_the_trial):
    """The trial was a separate calculation, of the direct estimate's error, the papers' and the yardstick's."""
    rows = (
        validated[0].query(f"from model_validation where condition = '{condition}'").set_index(["held_out", "method"])
    )
    assert rows.groupby("held_out")["comparisons"].unique().map(list).to_dict() == {"areas": [35], "respondents": [175]}
    [own] = rows.loc["respondents"].query("is_chosen").to_dict("records")
    assert 100 * own["error"] <= most
    assert own["coverage"] >= 0.88
    direct, papers = (rows.loc["respondents", method] for method in ("direct", "independent"))
    ours = 100 * np.array([direct["error"], papers["error"], own["yardstick_error"]])
    assert ours.tolist() == pytest.approx(of_the_trial, abs=0.015)
    assert papers["model_coverage"] < 0.7 < 0.88 <= papers["coverage"]
    assert rows.loc["areas", "error"].idxmin() == "multilevel_with_covariates"


def test_the_command_and_the_report_show_the_scores(validated):
    release, printed = validated
    [error] = release.query("from model_validation where is_chosen and held_out = 'respondents' limit 1")["error"]
    for text in (printed, (release.folder / "report.html").read_text()):
        assert f"misses held-out results by {100 * error:.2f} points" in text
    assert "diabetes by state, on held-out areas" in printed


@needs_browser
def test_the_map_has_all_counties_but_one_and_the_headlines_have_their_scores(validated):
    release, report = validated[0], validated[0].folder / "report.html"
    [message] = release.query("from data_quality where subject = 'inputs.boundaries.county' and affected > 0")[
        "message"
    ]
    assert "1 of 3,142 areas at county level have no shape in it, such as Falls Church" in message
    data = data_in(report.read_text(encoding="utf-8"))
    alaska, hawaii, texas, maine = (
        data["shapes"][str(data["areas"]["code"].index(code))]["box"] for code in ("02", "15", "48", "23")
    )
    assert alaska[0] < hawaii[0] < texas[2] < maine[0]
    assert maine[3] < texas[1] < min(alaska[1], hawaii[1])
    [error] = release.query("from model_validation where is_chosen and held_out = 'respondents' and condition = 'chd'")[
        "error"
    ]
    with opened(report) as page:
        assert f"misses a typical state by {100 * error:.2f} points" in page.inner_text(".cards article")
        assert page.locator("#map a").count() == 3141
        page.select_option("#level", "state")
        click_on_the_map(page, "state:21")
        assert page.locator("#map a").count() == page.locator("#list tbody tr").count() == 120


@needs_browser
def test_the_report_says_which_counties_the_survey_missed(validated):
    with opened(validated[0].folder / "report.html") as page:
        for county, is_missed in [("Harris County, Texas", True), ("Autauga", False)]:
            search(page, county)
            assert ("The survey has no respondents" in page.inner_text("#area")) == is_missed
            page.fill("#search", "")


def test_every_county_has_an_estimate_and_diabetes_follows_places(validated):
    rows = validated[0].query("from prevalence_estimates where area_level = 'county'")
    assert rows.dropna(subset="prediction_upper_95").groupby("condition").size().tolist() == [3142] * 3
    places = pd.read_csv(next(SHARED.glob("data/checks/PLACES*")), dtype={"CountyFIPS": str}, index_col="CountyFIPS")
    own = rows.query("condition == 'diabetes' and not is_unsurveyed").set_index("area_code")
    assert (len(own), own.index.str[:2].nunique()) == (1909, 35)
    assert own["prevalence"].corr(places["DIABETES_CrudePrev"]) >= 0.91
    assert own["unadjusted_prevalence"].corr(places["DIABETES_CrudePrev"]) == pytest.approx(0.775, abs=0.002)
    assert "places" not in json.dumps(validated[0].query("from build_info").astype(str).to_dict()).lower()


def test_other_races_are_what_the_three_tables_leave(validated):
    """Women of 35 to 44 are in two bands of the table for everyone, and one of the others."""
    parts = pd.DataFrame({race: acs(f"B01001{race}")["HD01_VD26"] for race in "BHI"})
    other = (acs("B01001")[["HD01_VD37", "HD01_VD38"]].sum(axis=1) - parts.sum(axis=1)).clip(lower=0)
    ours = validated[0].query("from area_shares where level = 'other' and sex = 'female' and age_band = '35_44'")
    assert ours["share"].tolist() == pytest.approx((other / (other + parts.sum(axis=1))).dropna().tolist())


def assert_as_glmer(coefficients, deviations, key):
    theirs = answers()[key]
    assert list(coefficients) == pytest.approx(theirs["coefficients"], rel=0, abs=1e-3)
    assert list(deviations) == pytest.approx(np.ravel(theirs["standard_deviations"]), rel=0.002)


def test_the_unweighted_fit_is_glmers(tmp_path):
    study = {
        "extends": "us",
        "survey": {"design": {"weight": None, "stratum": None, "ignore": "_LLCPWT"}, "eligible": "SEQNO % 10 = 0"},
        "imputation": {"copies": 0},
        "conditions": {"diabetes": {"multilevel": {"prior": False}}, "depression": None, "chd": None},
    }
    fits = Warehouse(write_study(tmp_path, study), DATA).query("from multilevel_fits")
    deviations = fits.dropna(subset="area_level").query("area_code.isna()")["error"]
    assert_as_glmer(fits["estimate"].dropna(), deviations, "states")


def test_so_is_one_with_hundreds_of_strata_within_the_states():
    rows, factors = brfss_tenth(), ["sex", "age_band", "race", "education"]
    alone = pd.Series(range(len(rows)))
    design = Design.of(alone * 0, alone, alone * 0 + 1, np.ones(len(rows), dtype=bool), "fail")
    levels = {name: list(map(str, range(rows[name].max() + 1))) for name in factors}
    sample = Sample(design, rows["ill"].to_numpy(float), levels, {name: rows[[name]].to_numpy().T for name in factors})
    strata, terms = rows.groupby("ststr").first(), [(name,) for name in factors]
    nesting = Nesting(
        rows.groupby("ststr").ngroup().to_numpy(), pd.factorize(strata["state"])[0], strata[["poverty"]].to_numpy()
    )
    fit = fit_multilevel(sample, terms, nesting, fit_logistic(sample, terms).pooled.estimates, has_prior=False)
    assert_as_glmer(fit.pooled.estimates, fit.standard_deviations, "strata_in_states")
