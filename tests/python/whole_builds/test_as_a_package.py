"""The worked example, examples/team: this project as a package inside another, which adds a model to the release."""

import shutil

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from prevalence.cli import main
from prevalence.project import PROJECT_DIR
from prevalence.release.releases import Releases
from server import assert_holds, keys_of, new_schema
from support import POSTGRES, Release, assert_same_tables, command, fingerprint, needs_postgres, write_study
from warehouse import Warehouse

STUDY = {"extends": "england", "generate": {"practices": 80, "respondents": 200}, "synthetic": True}
TAGGED = "{{ config(tags='prevalence_release'%s) }} "


def dbt(project, *arguments):
    return command("dbt", *arguments, cwd=project, PREVALENCE_PROJECT=str(PROJECT_DIR))


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def example_in(folder):
    project = shutil.copytree(
        PROJECT_DIR / "examples/team",
        folder / "team",
        ignore=shutil.ignore_patterns("out", "target", "dbt_packages", "package-lock.yml"),
    )
    edit(project / "dbt_project.yml", "study: demo", "study: mine")
    write_study(project / "mine", STUDY)
    assert dbt(project, "deps").returncode == 0
    return project


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """After a build that leaves out a model which has nothing to do with the release."""
    project = example_in(tmp_path_factory.mktemp("example"))
    (project / "models/payroll.sql").write_text("select error('not this one')")
    result = dbt(project, "build", "--select", "package:prevalence", "+tag:prevalence_release")
    assert result.returncode == 0, result.stdout
    assert "WARNING" not in result.stdout
    (project / "models/payroll.sql").unlink()
    return project


def test_the_study_in_its_vars_gives_the_tables_that_it_gives_alone(project, tmp_path):
    release, alone = Release(project / "out"), Warehouse(project / "mine/study.yml", work=tmp_path / "work")
    assert release.query("from build_info")["study"].item() == "mine"
    assert_same_tables(alone, release, set(release.query("show tables")["name"]) - {"build_info", "practices_to_visit"})


def test_its_model_is_in_the_release_and_the_exports_marked_as_synthetic(project, tmp_path):
    release = Release(project / "out")
    rows, finding = release.query("from practices_to_visit"), release.query("from case_finding where visit_order > 0")
    finding["icb"] = (finding["area_code"].str[1:].astype(int) - 1) // 40
    first = finding.sort_values("z_score").groupby(["icb", "condition"]).head(3)
    assert sorted(rows["condition"] + rows["area_key"]) == sorted(first["condition"] + first["area_key"])
    assert set(rows["is_synthetic"]) == {True}

    assert main(["export", str(release.out), "--to", str(tmp_path), "--sheet", "practices_to_visit"]) == 0
    for copy in (
        pd.read_parquet(release.folder / "practices_to_visit.parquet"),
        pd.read_csv(tmp_path / "csv/practices_to_visit.csv"),
    ):
        pd.testing.assert_frame_equal(copy, rows, check_dtype=False)
    columns = CalamineWorkbook.from_path(tmp_path / "prevalence.xlsx").get_sheet_by_name("Columns").to_python()
    assert any(name == "people_to_find" and text.startswith("How many more") for _, name, _, text in columns)


def test_its_failing_test_holds_the_release_back(project):
    before, ids = fingerprint(project / "out/current"), Releases(project / "out").ids()
    (project / "tests").mkdir()
    (project / "tests/nobody.sql").write_text("from {{ ref('practices_to_visit') }}")
    result = dbt(project, "build")
    shutil.rmtree(project / "tests")
    assert (result.returncode, "Not publishing: a model or a test has failed." in result.stdout) == (1, True)
    assert "ERROR=1 " in result.stdout
    assert (fingerprint(project / "out/current"), Releases(project / "out").ids()) == (before, ids)


@needs_postgres
def test_it_reaches_postgres_with_the_rest(project):
    with new_schema() as (server, schema):
        write_study(project / "mine", STUDY | {"postgres": {"database": POSTGRES, "schema": schema}})
        result = dbt(project, "build")
        write_study(project / "mine", STUDY)
        assert result.returncode == 0, result.stdout
        assert_holds(server, project / "out/current")
        assert keys_of(server, "practices_to_visit") == ["PRIMARY KEY (condition, area_key)"]


@pytest.fixture(scope="module")
def unbuilt(tmp_path_factory):
    return example_in(tmp_path_factory.mktemp("unbuilt"))


@pytest.mark.parametrize(
    ("models", "cause"),
    [
        (
            {"step": "from {{ ref('stg_survey') }}", "leak": TAGGED % "" + "from {{ ref('step') }}"},
            "leak.sql has the tag prevalence_release, but rests on stg_survey, which is not a published table",
        ),
        ({"mine": TAGGED % ", schema='team', alias='areas'" + "select 1"}, 'cannot be published as "areas"'),
        ({"mine": TAGGED % ", materialized='ephemeral'" + "select 1"}, "is ephemeral. Make it a table or a view."),
        ({"conditions": "{{ config(schema='team') }} select 1"}, 'Your model "conditions" would hide one'),
    ],
    ids=["respondents", "alias", "ephemeral", "name"],
)
def test_a_model_that_cannot_join_is_refused_at_the_first_node(unbuilt, models, cause):
    for name, text in models.items():
        (unbuilt / f"models/{name}.sql").write_text(text)
    result = dbt(unbuilt, "run", "--select", "study")
    for name in models:
        (unbuilt / f"models/{name}.sql").unlink()
    assert (result.returncode, cause in result.stdout) == (1, True), result.stdout


def test_a_profile_that_cannot_run_it_is_told_what_it_needs(tmp_path):
    project = example_in(tmp_path)
    (project / "profiles.yml").write_text("team: {target: dev, outputs: {dev: {type: duckdb, path: dev.duckdb}}}")
    result = dbt(project, "build")
    assert result.returncode == 2
    assert 'the target "dev" cannot run the package prevalence. Give it "type: duckdb"' in result.stdout
    assert not (project / "dev.duckdb").exists()
