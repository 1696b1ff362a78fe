"""Maps, the report, GeoJSON and PostgreSQL, with all the other settings drawn at random."""

import json

import pandas as pd
import pytest

from browser import data_in
from prevalence.cli import main
from prevalence.release.publish import publish
from prevalence.report import render_report
from prevalence.warehouse import Run
from server import new_schema
from shapes import write_squares
from small_builds import Builds
from small_studies import DISTRICTS, draw
from support import POSTGRES, needs_postgres

FIXED = [{}, {"withholds": True, "benchmark": None}, {"source": "fitted", "validates": True}]


def with_maps(seed, folder, **settings):
    """The first study from this seed on that is not refused, and its release."""
    build = Builds(folder / "builds")
    write_squares(folder / "districts.json", DISTRICTS)
    write_squares(folder / "practices.json", [f"P{number:02}" for number in range(1, 36)])
    for study in (draw(seed + 100 * again, **FIXED[seed % 3]) for again in range(20)):
        files = {level: {"file": str(folder / f"{level}s.json")} for level in ("practice", "district")}
        study.settings["inputs"]["boundaries"] = files
        study.settings |= settings
        validates = study.choices["validates"] and study.choices["source"] == "fitted"
        if built := build(study, validate=validates):
            run = Run.of(built.ref("study"))
            return (
                study,
                built,
                run,
                publish(built.connection, built.ref("release_contents").fetchall(), {}, run, False, []),
            )
    pytest.fail("every study was refused")


@pytest.mark.parametrize("seed", range(8))
def test_maps_move_no_estimate_and_show_only_what_is_published(seed, tmp_path):
    study, built, run, folder = with_maps(seed, tmp_path)
    del study.settings["inputs"]["boundaries"]
    published = built.query("from prevalence_estimates")
    pd.testing.assert_frame_equal(published, Builds(tmp_path / "plain")(study).query("from prevalence_estimates"))
    published, areas = published.set_index("area_key"), built.query("from areas where not is_unallocated")
    shaped = set(areas.query("area_level in ('practice', 'district') and area_code != 'P00'")["area_key"])

    data = data_in(render_report(built.connection, ""))
    keys = [
        f"{data['levels'][level]['key']}:{code}"
        for level, code in zip(*map(data["areas"].get, ["level", "code"]), strict=True)
    ]
    assert {keys[int(place)] for place in data["shapes"]} == shaped
    [condition] = (one for one in data["conditions"] if one["key"] == "cough")
    shown = pd.Series(condition["figures"]["prevalence"], keys).dropna().to_dict()
    assert shown == pytest.approx(published["prevalence"].to_dict(), abs=0.5001 / 10 ** (condition["places"] + 2))

    assert main(["export", str(run.out_dir), "--to", str(tmp_path / "to"), "--format", "geojson"]) == 0
    features = [one for path in tmp_path.glob("to/geojson/*") for one in json.loads(path.read_text())["features"]]
    assert all(one["properties"]["is_synthetic"] for one in features)
    exported = {one["id"]: one["properties"]["cough_cases"] for one in features}
    released = set(pd.read_parquet(folder / "areas.parquet")["area_key"])
    assert exported == {key: published["cases"].get(key) for key in shaped & released}


@needs_postgres
@pytest.mark.parametrize("seed", range(8, 14))
def test_any_release_is_sent_whole_unless_it_is_a_trial(seed, tmp_path):
    with new_schema() as (server, schema):
        _, built, run, folder = with_maps(seed, tmp_path, postgres={"database": POSTGRES, "schema": schema})
        assert "postgres" not in built.query("from build_info")["settings"].item()
        if run.validates:
            assert not server.execute("select from pg_namespace where nspname = %s", [schema]).rowcount
        else:
            ledger = dict(server.execute("select table_name, row_count from release_tables").fetchall())
            assert ledger == {path.stem: len(pd.read_parquet(path)) for path in folder.glob("*.parquet")}
