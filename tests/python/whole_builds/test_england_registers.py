"""Every register of QOF 2024-25. The targets come from a separate trial on the same files."""

import json
import re
import runpy
import sys

import pandas as pd
import pytest

from prevalence.project import PROJECT_DIR
from prevalence.study import find_study
from support import SHARED, build, needs_shared
from warehouse import Warehouse

pytestmark = needs_shared
FOLDERS = [str(SHARED / "data" / name) for name in ("england-current", "england", "qof-years")]
TRIAL = {"HYP": 0.754, "DM": 0.692, "CHD": 0.738, "AF": 0.852, "CKD": 0.511, "COPD": 0.714, "STIA": 0.764}
TRIAL |= {"HF": 0.570, "DEP": 0.476, "DEM": 0.612, "AST": 0.598}


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folders = [part for folder in FOLDERS for part in ("--data", folder)]
    return build("england-registers", tmp_path_factory.mktemp("registers") / "out", *folders)


def test_every_register_in_the_file_is_published_on_its_own_ages(release):
    file = pd.read_csv(SHARED / "data/england/PREVALENCE_2425.csv.gz").groupby("GROUP_CODE")
    rows = release.query("""
        from conditions join qof_history using (condition) where area_level = 'country' and period = '2024-25'
    """).set_index("qof_group")
    assert rows["register"].to_dict() == file["REGISTER"].sum().to_dict()
    ages = file["PATIENT_LIST_TYPE"].first().replace("TOTAL", "00").str[:2].astype(int)
    assert rows["qof_min_age"].to_dict() == ages.to_dict()


def test_held_out_agreement_is_the_trials_and_the_unexplained_have_no_signal(release):
    fits = release.query("from register_fits join conditions using (condition)").set_index("qof_group")
    assert (fits["held_out_tau"] - pd.Series(TRIAL)).min() > -0.02
    assert set(fits["no_signal_reason"].dropna().index) == {"NDH", "OST", "PC"}
    assert set(fits["held_out_level"]) == {"icb"}


def test_the_documented_query_gives_the_tables_first_rows(release):
    query = re.search(r"```sql\n(.*?);", (PROJECT_DIR / "docs/case-finding.md").read_text(), re.S)[1]
    first = release.query("from case_finding where condition = 'hypertension_diagnosed' limit 10")
    assert release.query(query)["area_name"].tolist() == first["area_name"].tolist()
    assert release.query("from case_finding where extra_at_upper_quartile > greatest(gap, 0) and gap is not null").empty


def test_the_signals_are_fair_and_find_planted_shortfalls(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", [str(PROJECT_DIR / "benchmarks"), *sys.path])
    benchmark = runpy.run_path(str(PROJECT_DIR / "benchmarks/case_finding.py"))
    warehouse = Warehouse(find_study("england-registers"), json.dumps(FOLDERS[:2]), tmp_path / "work")
    correlations = benchmark["fairness"](warehouse)[["deprivation", "young"]].dropna()
    assert len(correlations) == 18
    assert correlations.abs().max(axis=None) < 0.1
    rows = pd.concat(benchmark["planted"](warehouse, 0.4, seed) for seed in range(2))
    low = rows[rows["is_large"]].pivot_table("is_low", "condition", "is_short")
    low = low.loc[["hypertension_diagnosed", "diabetes", "chd"]]
    assert low[True].min() >= 0.85
    assert low[False].max() < 0.07


def test_a_plain_model_of_diabetes_has_believable_rates_by_age(tmp_path):
    study = SHARED / "cases/questions/age_allowance_runs_wild/study.yml"
    warehouse = Warehouse(study, json.dumps(FOLDERS[:2]), tmp_path / "work")
    ratios = warehouse.query("from register_ratios_by_age where condition = 'diabetes'").set_index("age_band")
    # The study's rates are 1% at 16 to 34, and 12% at 55 to 64.
    assert ratios["detection_ratio"][["16_24", "25_34"]].max() < 3
    assert ratios["detection_ratio"][["55_59", "60_64"]].between(0.7, 1.5).all()
    rows = warehouse.query("from case_finding where condition = 'diabetes' and visit_order is not null")
    assert len(rows) > 50
    assert (rows["extra_at_upper_quartile"] < rows["register"]).all()
