"""What was released at commit fb9d9d3 keeps working."""

import json
import re
import tarfile
from pathlib import Path

import duckdb
import pandas as pd
import pytest

from interface import interface
from prevalence.cli import main
from prevalence.release.releases import Releases
from prevalence.report import render_report
from prevalence.study import load_study
from server import assert_holds, new_schema
from support import POSTGRES, Release, build, fingerprint, needs_postgres, write_study
from warehouse import Warehouse

RELEASED = Path(__file__).with_name("released")
THEN = json.loads((RELEASED / "interface.json").read_text())
COLUMNS = "select table_name, column_name, data_type, column_index from duckdb_columns() where not internal"


def unpacked(folder):
    with tarfile.open(RELEASED / "release.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return folder


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    return unpacked(tmp_path_factory.mktemp("stored"))


@pytest.fixture(scope="module")
def rebuilt(tmp_path_factory):
    """The stored study, built today into the folder that holds its release."""
    folder = unpacked(tmp_path_factory.mktemp("rebuilt"))
    return build(folder / "study", folder / "out")


@pytest.mark.parametrize("part", ["study_keys", "flags", "words"])
def test_no_name_is_lost(part):
    now = interface()[part]
    assert {name: lost for name, own in THEN[part].items() if (lost := set(own) - set(now.get(name, [])))} == {}


def test_exit_codes_keep_their_meanings():
    assert interface()["exit_codes"].items() >= THEN["exit_codes"].items()


def test_every_column_keeps_its_table_type_and_place(stored, rebuilt):
    then, now = (set(one.query(COLUMNS).itertuples(index=False)) for one in (Release(stored / "out"), rebuilt))
    assert len({column.table_name for column in then}) == 39
    assert then - now == set()
    assert set(fingerprint(stored / "out/current")) <= set(fingerprint(rebuilt.folder))


@pytest.mark.parametrize(
    "table", ["prevalence_estimates", "prevalence_forecasts", "model_coefficients", "area_effects", "qof_comparison"]
)
def test_a_stored_study_gives_the_same_figures(stored, rebuilt, table):
    then = Release(stored / "out").query(f"from {table}")
    # Coverage is now of the list, which the study's LSOA rows miss by their rounding.
    then = then.drop(columns="lsoa_coverage", errors="ignore")
    if table.startswith("prevalence"):
        # CHANGELOG.md has this step. The prediction limits and their note are new.
        then = then.rename(columns={name: f"model_{name}" for name in ("standard_error", "lower_95", "upper_95")})
        then = then.drop(columns=["prediction_lower_95", "prediction_upper_95", "interval_note"], errors="ignore")
    assert len(then)
    pd.testing.assert_frame_equal(rebuilt.query(f"from {table}")[then.columns], then, rtol=1e-6)


def test_a_stored_release_is_compared_with_restored_and_exported(stored, rebuilt, tmp_path):
    changes = rebuilt.query("from release_changes")
    assert set(changes["previous_release"]) == {Releases(stored / "out").current_id()}
    assert set(changes["status"]) == {"kept"}
    out = unpacked(tmp_path) / "out"
    assert main(["restore", str(out), Releases(out).current_id()]) == 0
    assert main(["export", str(out), "--to", str(tmp_path / "exports")]) == 0
    published = Release(out).query("from prevalence_estimates")["cases"].tolist()
    assert pd.read_csv(tmp_path / "exports/fingertips.csv")["Count"].tolist() == pytest.approx(published)
    assert len(list(tmp_path.glob("exports/csv/*.csv"))) == 39 + 1
    assert Release(out).query("select sum(weight) from cell_weights('cough', 'P00')").iloc[0, 0] == pytest.approx(1)


def test_a_stored_release_can_still_be_reported_on(stored):
    [(cases,)] = Release(stored / "out").query("select cases from prevalence_estimates where area_code = 'ALL'").values
    with duckdb.connect(stored / "out/current/prevalence.duckdb", read_only=True) as release:
        shown = re.search(r"<dt>Cases</dt><dd>([\d,]+)</dd>", render_report(release, ""))[1]
    assert shown in [f"{float(f'{cases:.{figures}g}'):,.0f}" for figures in (2, 3, 4)]


@needs_postgres
def test_a_stored_release_is_sent_and_then_replaced_by_todays(stored, rebuilt):
    with new_schema() as (server, schema):
        for out in (stored / "out", rebuilt.out):
            assert main(["send", str(out), "--database", POSTGRES, "--schema", schema]) == 0
            assert_holds(server, out / "current")


def test_its_settings_and_its_model_file_still_open(stored, tmp_path):
    release = Release(stored / "out")
    settings = json.loads(release.query("from build_info")["settings"].item())
    # A release records the defaults of its day.
    assert settings["estimation"].pop("cluster_decay") == 0.5
    assert load_study(write_study(tmp_path, settings)) == load_study(stored / "study/study.yml")

    settings["conditions"]["cough"]["model_file"] = str(release.folder / "models/cough.json")
    applied = Warehouse(write_study(tmp_path, settings | {"survey": None, "estimation": {}}), stored / "study")
    ours, theirs = (one.query("from prevalence_estimates") for one in (applied, release))
    assert ours["prevalence"].tolist() == pytest.approx(theirs["unadjusted_prevalence"].tolist(), abs=1e-9)
    assert ours[["standard_error", "bootstrap_standard_error"]].notna().all(axis=None)
