"""The demo's whole modelling workflow, and its models carried to another study."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from prevalence.errors import InputError
from prevalence.study import find_study
from prevalence.synthetic.people import LEVELS, TRUE_MODELS
from support import write_study
from warehouse import Warehouse

HYPERTENSION = "condition = 'hypertension_diagnosed'"


@pytest.fixture(scope="module")
def demo(generated, tmp_path_factory):
    return Warehouse(find_study("demo"), generated, tmp_path_factory.mktemp("work"))


@pytest.fixture(scope="module")
def raw(generated):
    """The adults with valid readings, straight from the files."""
    rows = pd.concat(
        pd.read_csv(generated / f"hse{year}ai.tab", sep="\t").rename(columns={"Age90": "age"}) for year in (2013, 2014)
    )
    return rows, rows[(rows["age"] >= 16) & (rows["bprespc"] == 1)]


@pytest.fixture(scope="module")
def models(demo):
    return dict(demo.ref("model_files").fetchall())


def test_the_flow_accounts_for_everyone(demo, raw):
    everyone, analysed = raw
    flow = demo.query(f"select * from sample_flow where {HYPERTENSION}").set_index("reason")
    assert flow["remaining"].iloc[[0, -1]].tolist() == [len(everyone), len(analysed)]
    assert flow.loc["not_eligible", "excluded"] == (everyone["age"] < 16).sum()


def test_descriptives_and_missing_values(demo, raw):
    _, people = raw
    shares = demo.query(f"select * from sample_characteristics where {HYPERTENSION} and wave = 'all' and sex = 'male'")
    men = people[people["sex"] == 1]
    is_high, is_treated = (men["omsysval"] >= 140) | (men["omdiaval"] >= 90), men["bpmedd2"] == 1
    groups = {
        "normotensive": ~is_high & ~is_treated,
        "controlled": ~is_high & is_treated,
        "uncontrolled": is_high & is_treated,
        "untreated": is_high & ~is_treated,
    }
    ours = shares[shares["variable"] == "blood_pressure"].set_index("level")["weighted_share"].to_dict()
    assert ours == pytest.approx({name: np.average(rows, weights=men["wt_nurse"]) for name, rows in groups.items()})
    missing = demo.query(f"select * from sample_missingness where {HYPERTENSION} and wave = 'all' and variable = 'bmi'")
    assert missing["missing"].item() == (people["bmival"] < 0).sum()


def test_the_true_models_are_recovered(demo):
    rows = demo.query("select * from model_coefficients where model = 'complete' and term != 'intercept'")
    z_scores = []
    for row in rows.itertuples():
        effects = TRUE_MODELS[row.condition][1].get(row.term)
        truth = dict(zip(LEVELS[row.term], effects, strict=True)) if effects else {}
        z_scores.append(
            (row.estimate - truth.get(row.level, 0) + truth.get(row.reference_level, 0)) / row.standard_error
        )
    assert np.abs(z_scores).max() < 4
    assert 0.7 < np.sqrt(np.mean(np.square(z_scores))) < 1.3


def test_selection_finds_the_strong_terms_and_not_the_noise(demo):
    final = demo.query("select * from model_selection where condition = 'depression' and action = 'final'")
    decisions = final.set_index("term")["decision"].to_dict()
    assert decisions["deprivation"] == "forced"
    assert decisions["bmi"] == decisions["ethnicity"] == "selected"
    assert "smoking" not in decisions
    assert len(demo.query(f"select * from model_interactions where {HYPERTENSION}")) == 2


def test_the_local_model_takes_the_collapsed_factors(demo):
    terms = demo.query(f"select * from model_terms where {HYPERTENSION} and model = 'local'")
    assert (
        terms.set_index("term")["term_df"].to_dict().items()
        >= {
            **{"sex": 1, "age_band": 6, "deprivation": 4, "bmi_local": 3, "illness_local": 1},
            **{"sex:bmi_local": 3, "ethnicity:illness_local": 4},
        }.items()
    )
    lost = demo.query(f"select * from model_performance where {HYPERTENSION} and model = 'local'")
    assert (lost["area_lost"] > 0).all()
    assert (lost["p_value"] < 0.01).all()


def test_estimates_are_near_the_truth_and_the_survey(demo, generated):
    ratios = demo.query(
        f"""select avg(prevalence) / avg(true_prevalence) as ratio from prevalence_estimates
        join '{generated}/true_prevalence.csv' using (condition, area_code) group by condition"""
    )
    # The gap is sampling error, plus the papers' assumption of independence, which the generator breaks.
    assert ratios["ratio"].tolist() == pytest.approx([1] * 5, abs=0.15)
    regions = demo.query(f"select * from regional_validation where {HYPERTENSION}")
    assert regions["area_level"].value_counts().to_dict() == {"region": 9, "country": 1}
    assert regions["model_prevalence"].corr(regions["direct_prevalence"]) > 0.5


def test_no_step_of_a_roc_curve_holds_only_a_few_people(demo):
    sizes = demo.query(
        "select * from sample_characteristics where variable = 'outcome' and wave = 'all' and sex = 'all'"
    )
    people = sizes.set_index(["condition", "level"])["respondents"]
    curves = demo.query("select * from model_roc_curves where weighting = 'unweighted'")
    for (condition, _), curve in curves.groupby(["condition", "model"]):
        assert len(curve) > 10
        assert (-curve["sensitivity"].diff() * people[condition, "yes"]).min() > 5 - 1e-6
        assert (curve["specificity"].diff() * people[condition, "no"]).min() > 5 - 1e-6


def test_summaries_are_percentiles_of_the_estimates(demo):
    where = f"where {HYPERTENSION} and area_level = 'practice'"
    prevalence = demo.query(f"select * from prevalence_estimates {where}")["prevalence"]
    summary = demo.query(f"select * from estimate_summaries {where}").iloc[0]
    assert summary[["p0", "p25", "p95"]].tolist() == pytest.approx(np.percentile(prevalence, [0, 25, 95]))


def test_bootstrap_and_delta_method_agree(demo):
    rows = demo.query("select * from prevalence_estimates")
    is_close = (rows["bootstrap_standard_error"] / rows["model_standard_error"] - 1).abs() < 0.1
    assert is_close.groupby([rows["condition"], rows["area_level"] == "practice"]).mean().min() >= 0.95
    assert not rows["do_intervals_disagree"].any()


def test_bootstrap_limits_equal_those_of_enumerated_replicates(demo, models):
    model = json.loads(models["chd"])
    names = [(one["term"], one["level"]) for one in model["coefficients"]]
    cells = demo.query(
        """select by_age_sex.sex, by_age_sex.age_band, illness.level as illness_local, deprivation.level as deprivation,
            sum(fraction * population * illness.share * deprivation.share) as people
        from area_membership as members
        join prevalence_by_age_sex as by_age_sex on base_area_code = by_age_sex.area_code and condition = 'chd'
        join area_shares as illness on base_area_code = illness.area_code and illness.factor = 'illness_local'
        join area_shares as deprivation on base_area_code = deprivation.area_code and deprivation.factor = 'deprivation'
        where members.area_code = 'E07900002' group by all"""
    ).assign(intercept="all")
    matrix = np.column_stack([cells[term] == level for term, level in names])
    replicates = np.average(expit(matrix @ np.transpose(model["replicates"])), axis=0, weights=cells["people"])
    ours = demo.query("select * from prevalence_estimates where condition = 'chd' and area_code = 'E07900002'").iloc[0]
    spread = replicates.std(ddof=1)
    assert ours.filter(like="bootstrap").to_dict() == pytest.approx(
        {
            "bootstrap_standard_error": spread,
            "bootstrap_lower_95": np.percentile(replicates, 2.5),
            "bootstrap_upper_95": np.percentile(replicates, 97.5),
            "bootstrap_normal_lower_95": ours["prevalence"] - 1.959964 * spread,
            "bootstrap_normal_upper_95": ours["prevalence"] + 1.959964 * spread,
        },
        abs=1e-8,
    )


def applying(folder, generated, texts, **changes):
    """A study with no survey, which applies these model files."""
    folder.mkdir(exist_ok=True)
    conditions = dict.fromkeys(TRUE_MODELS)
    for name, text in texts.items():
        (folder / f"{name}.json").write_text(text)
        conditions[name] = {"model_file": str(folder / f"{name}.json")} | changes.pop(name, {})
    study = {"extends": "demo", "survey": None, "synthetic": False, "conditions": conditions} | changes
    return Warehouse(write_study(folder, study), generated)


def test_an_exported_model_gives_the_same_estimates(demo, models, generated, tmp_path):
    elsewhere = applying(tmp_path, generated, models)
    query = "select * from prevalence_estimates"
    pd.testing.assert_frame_equal(elsewhere.query(query), demo.query(query), rtol=1e-12, atol=1e-12)
    assert elsewhere.failing_tests() == []


def test_an_exported_model_can_be_applied_to_fewer_ages(demo, models, generated, tmp_path):
    older = applying(tmp_path, generated, {"chd": models["chd"]}, chd={"min_age": 65})
    where = "where condition = 'chd' and area_level = 'country'"
    expected = demo.query(f"select * from prevalence_by_age_sex {where} and age_band >= '65'")["cases"].sum()
    assert older.query(f"select * from prevalence_estimates {where}")["cases"].item() == pytest.approx(expected)


def test_a_synthetic_model_marks_the_study_that_applies_it(models, generated, tmp_path):
    unmarked = tmp_path / "data"
    unmarked.mkdir()
    for path in generated.glob("*.csv"):
        (unmarked / path.name).write_bytes(path.read_bytes())
    assert applying(tmp_path, unmarked, {"chd": models["chd"]}).query("select * from study")["is_synthetic"].item()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format_version": ', '"format_version": 9', "format version 9.*Upgrade"),
        ('"replicates"', "", "not a whole model file"),
        ('"level": "male"', '"level": "men"', "coefficients are not those of the terms"),
        ("not_limiting", "none", 'has the levels none, limiting of "illness_local"'),
        ("illness_local", "illnes_local", 'Did you mean "illness_local"'),
        ('"min_age": 16', '"min_age": 18', "fitted on ages 18 to 120"),
    ],
)
def test_a_model_file_that_does_not_fit_is_refused(models, generated, tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        applying(tmp_path, generated, {"chd": models["chd"].replace(old, new)}, chd={"min_age": 16}).ref("study")
