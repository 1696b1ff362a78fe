"""The `nhanes` study from its raw file, against R's survey package."""

import gzip
import io
import os

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from prevalence.errors import InputError
from r_sample import MAIN
from support import (
    POSTGRES,
    SHARED,
    build,
    needs_postgres,
    needs_shared,
    postgres_schema,
    r_name,
    reference,
    write_study,
)
from warehouse import Warehouse

pytestmark = needs_shared
DATA = SHARED / "data/nhanes"
UNDIAGNOSED_DIABETES = {"outcome": "DIQ010 != 1 and LBXGH >= 6.5", "eligible": "DIQ010 + LBXGH is not null"}
R_OUTCOMES = {
    "hypertension_diagnosed": "htn_diagnosed",
    "hypertension_undiagnosed": "htn_undiagnosed",
    "diabetes": "diabetes_diagnosed",
    "chd": "chd",
    "depression": "depression",
}


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    return build("nhanes", tmp_path_factory.mktemp("nhanes") / "out", "--data", DATA)


def variant(folder, condition, **settings):
    conditions = dict.fromkeys(R_OUTCOMES) | {"c": {"outcome": "BPQ020 = 1", "terms": MAIN} | condition}
    return Warehouse(
        write_study(folder, {"extends": "nhanes", "conditions": conditions, "bootstrap": {"replicates": 0}} | settings),
        DATA,
    )


def assert_fit_matches(tables, condition, answer):
    rows = tables.query(f"select * from model_coefficients where condition = '{condition}' and model = 'local'")
    assert [r_name(row.term, row.level) for row in rows.itertuples()] == answer["names"]
    np.testing.assert_allclose(rows["estimate"], answer["coef"], rtol=0, atol=1e-6)
    np.testing.assert_allclose(rows["standard_error"], answer["se"], rtol=0, atol=1e-6)
    summary = tables.query(f"select * from conditions where condition = '{condition}'").iloc[0]
    assert (summary["respondents"], summary["degrees_of_freedom"]) == (answer["n"], answer["design_df"])


def assert_areas_match(tables, condition, answers):
    rows = tables.query(f"select * from prevalence_estimates where condition = '{condition}'").set_index("area_code")
    assert set(rows.index) == set(answers["areas"])
    for area, answer in answers["areas"].items():
        ours = rows.loc[area, ["prevalence", "model_standard_error", "model_lower_95", "model_upper_95"]].tolist()
        assert ours == pytest.approx([answer["prevalence"], answer["se"], *answer["ci95_t"]], rel=0, abs=1e-6)


@pytest.mark.parametrize("condition", R_OUTCOMES)
def test_coefficients(release, condition):
    assert_fit_matches(release, condition, reference("a_outcomes.json")[R_OUTCOMES[condition]]["main"])


def test_the_main_model_and_its_areas(release):
    assert_fit_matches(release, "hypertension_diagnosed", reference("a_svyglm.json")["masked/all/main"])
    assert_areas_match(release, "hypertension_diagnosed", reference("b_area_prevalence.json")["masked/all/main"])


def test_direct_estimates(release):
    rows = release.query("from direct_estimates where breakdown = 'all'").set_index("condition")
    for condition, outcome in R_OUTCOMES.items():
        answer = reference("a_outcomes.json")[outcome]["prevalence"]
        ours = rows.loc[condition, ["respondents", "prevalence", "standard_error"]].tolist()
        assert ours == pytest.approx([answer["n"], answer["estimate"], answer["se"]], rel=0, abs=1e-8)


def test_published_wald_tests_and_roc_areas(release):
    where = "where condition = 'hypertension_diagnosed' and model = 'local'"
    tests = reference("a_svyglm.json")["masked/all/main"]["term_tests"]
    ours = release.query(f"from model_terms {where}").set_index("term")["p_value"].to_dict()
    assert ours == pytest.approx({term: test["wald_p_design_df"] for term, test in tests.items()}, rel=0, abs=1e-6)
    answer = reference("d_auc.json")["main"]
    areas = release.query(f"from model_performance {where} order by weighting")
    assert areas["roc_area"].tolist() == pytest.approx([answer["auc"], answer["auc_weighted"]], rel=0, abs=1e-6)
    assert areas.loc[0, ["lower_95", "upper_95"]].tolist() == pytest.approx(answer["ci95_delong"], rel=0, abs=1e-6)


def test_our_imputation_lands_where_mice_does(tmp_path):
    answer = reference("c_rubin.json")["masked"]
    rows = variant(tmp_path, {}, imputation={"copies": 20}).query(
        "select * from model_coefficients where model = 'local'"
    )
    errors = np.sqrt(np.diag(answer["cov_total"]))
    # Both are random, R's with only five copies.
    assert (np.abs(rows["estimate"] - answer["coef"]) / errors).max() < 0.5
    np.testing.assert_allclose(rows["standard_error"], errors, rtol=0.15)


def test_too_many_dropped_replicates_stop_the_build(tmp_path):
    warehouse = variant(tmp_path, {"outcome": "DIQ010 = 1"}, bootstrap={"replicates": 200, "max_dropped": 0.02})
    with pytest.raises(InputError, match=r'of 200 bootstrap replicates lost a level.*bmi_class "underweight"'):
        warehouse.ref("risk_replicates")


def test_a_collapsed_factor_mends_the_separated_model(tmp_path):
    levels = {"under_25": {"merges": ["underweight", "normal"]}, "overweight": {}, "obese": {}, "severely_obese": {}}
    factor = {"collapses": "bmi_class", "local": {"table": "shares", "name": "bmi_class"}, "levels": levels}
    warehouse = variant(tmp_path, UNDIAGNOSED_DIABETES | {"terms": ["age_band", "bmi_4"]}, factors={"bmi_4": factor})
    assert len(warehouse.query("select * from prevalence_estimates")) == 5
    assert warehouse.failing_tests() == []


@pytest.mark.parametrize(("design", "psu"), [("masked", "SDMVPSU"), ("fine", "10 * SDMVPSU + SEQN % 8")])
def test_an_interaction(tmp_path, design, psu):
    survey = {"derive": {"psu": psu}, "design": {"psu": "psu"}}
    warehouse = variant(tmp_path, {"terms": [*MAIN, "sex:age_band"]}, survey=survey)
    assert_fit_matches(warehouse, "c", reference("a_svyglm.json")[f"{design}/all/interaction"])
    assert_areas_match(warehouse, "c", reference("b_area_prevalence.json")[f"{design}/all/interaction"])
    assert warehouse.failing_tests() == []


def test_an_age_limit_is_a_domain(tmp_path):
    warehouse = variant(tmp_path, {"min_age": 45})
    assert_fit_matches(warehouse, "c", reference("a_svyglm.json")["masked/age45/main"])
    assert warehouse.query("select area_code from excluded_areas")["area_code"].tolist() == ["zeros"]


@pytest.mark.parametrize("choice", ["adjust", "certainty", "fail"])
def test_lonely_psus(tmp_path, choice):
    lost = "SDMVSTRA in (104, 105) and SDMVPSU = 2"
    survey = {"derive": {"psu": f"if({lost}, null, SDMVPSU)"}, "design": {"psu": "psu", "lonely_psu": choice}}
    warehouse = variant(tmp_path, {"eligible": "psu is not null"}, survey=survey)
    if choice == "fail":
        with pytest.raises(InputError, match=r"merged.csv.*stratum 104 .*105 .*only one PSU"):
            warehouse.ref("model_coefficients")
    else:
        assert_fit_matches(warehouse, "c", reference("a_svyglm.json")[f"masked/lonely_{choice}/main"])


def test_the_separated_model_is_refused_by_its_level(tmp_path):
    with pytest.raises(InputError, match='bmi_class "underweight" has no cases among its 77 respondents'):
        variant(tmp_path, UNDIAGNOSED_DIABETES).ref("model_coefficients")


def test_choice_by_criteria_for_diabetes(tmp_path):
    select = {"method": "criteria", "candidates": MAIN}
    warehouse = variant(tmp_path, {"outcome": "DIQ010 = 1", "terms": [], "select": select})
    candidates, decisions = warehouse.query("from model_candidates"), warehouse.query("from model_decisions")

    assert candidates["terms"][0] == "age_band"
    assert candidates["small_group_share"].is_monotonic_increasing
    assert candidates.query("is_final")["terms"].item() == "age_band, bmi_class"
    assert decisions["decision"].tolist()[-4:] == ["relaxed", "current_fits_better", "kept", "chosen"]
    assert warehouse.failing_tests() == []


def assert_same_estimates(one, other):
    for table in ("prevalence_estimates", "model_coefficients", "sample_flow"):
        pd.testing.assert_frame_equal(*(own.query(f"from {table} order by all") for own in (one, other)), rtol=1e-10)


def test_the_surveys_own_twelve_files_give_the_same_estimates(release, tmp_path):
    raw = build("nhanes", tmp_path / "out", "--data", DATA / "xpt", "--data", DATA)
    assert_same_estimates(raw, release)
    joins = raw.query("from data_quality where check_name = 'rows_join'").set_index("subject")
    assert (len(joins), joins["affected"].sum(), joins.loc["BMX_H.xpt.gz", "total"]) == (11, 0, 9813)


@needs_postgres
def test_tables_in_postgres_give_the_same_estimates_and_the_password_is_written_nowhere(release, tmp_path):
    paths = sorted(DATA.glob("xpt/*"), key=lambda path: not path.name.startswith("DEMO"))
    tables = {
        path.name[:3].lower(): pyreadstat.read_xport(io.BytesIO(gzip.decompress(path.read_bytes())))[0]
        for path in paths
    }
    with postgres_schema(**tables, shares=pd.read_csv(DATA / "area_shares.csv")) as schema:
        wave = {"database": POSTGRES, "table": [f"{schema}.{name}" for name in tables]}
        shares = {"database": POSTGRES, "query": f"select * from {schema}.shares"}
        changes = {"survey": {"waves": {"2013-2014": wave}}, "inputs": {"tables": {"shares": shares}}}
        served = build(write_study(tmp_path, {"extends": "nhanes", **changes}), tmp_path / "out")
    assert_same_estimates(served, release)
    password = os.environ["PGPASSWORD"]
    assert password not in served.query("from build_info").to_csv()
    assert [path for path in tmp_path.rglob("*") if path.is_file() and password.encode() in path.read_bytes()] == []
