"""Publishing follows the tests, in a project that its user has added to and under a scheduler's settings."""

import json
import os
import sys

import pytest

from prevalence.release.releases import Releases
from server import assert_holds, new_schema
from support import POSTGRES, Release, command, copy_of_the_project, fingerprint, needs_postgres, write_study
from village import FILES, SETTINGS

SHORTLIST = """
models:
  - name: my_shortlist
    columns:
      - name: area_code
        data_tests:
          - accepted_values: {arguments: {values: %s}}
"""


@pytest.fixture
def project(tmp_path):
    write_study(tmp_path / "village", SETTINGS, **FILES)
    return copy_of_the_project(tmp_path)


def dbt(project, *arguments):
    return command("dbt", *arguments, "--vars", json.dumps({"study": "village", "out": "out"}), cwd=project)


def write(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)


def add_an_analysis_and_hooks(project):
    write(project / "analyses/how_many.sql", "select count(*) from {{ ref('prevalence_estimates') }}")
    with (project / "dbt_project.yml").open("a") as settings:
        settings.write('on-run-start: ["select 1"]\non-run-end: ["select 1"]\n')


def test_analyses_and_hooks_do_not_stop_a_release_and_a_users_failing_test_does(project):
    add_an_analysis_and_hooks(project)
    result = dbt(project, "build")
    assert result.returncode == 0, result.stdout
    first = fingerprint(project / "out/current")
    assert first

    write(project / "models/mine/my_shortlist.sql", "select area_code from {{ ref('prevalence_estimates') }}")
    write(project / "models/mine/_mine.yml", SHORTLIST % ["NOWHERE"])
    result = dbt(project, "build", "--selector", "keep_fits")
    assert result.returncode == 1
    assert "Not in the release: my_shortlist. To add one, give it the tag prevalence_release." in result.stdout
    assert fingerprint(project / "out/current") == first
    assert len(list(project.glob("out/releases/*"))) == 1

    write(project / "models/mine/_mine.yml", SHORTLIST % ["007", "P2", "ALL"])
    tagged = """{{ config(tags='prevalence_release', materialized='view') }}
        select count(*) as n from {{ ref('my_shortlist') }}"""
    write(project / "models/mine/my_count.sql", tagged)
    result = dbt(project, "build", "--selector", "keep_fits")
    assert result.returncode == 0, result.stdout
    assert Releases(project / "out").current_id().startswith("00002")
    assert "Not in the release" not in result.stdout
    assert Release(project / "out").query("from my_count").to_dict("records") == [{"n": 3, "is_synthetic": False}]
    assert not (project / "out/current/my_shortlist.parquet").exists()

    # This release waits for the end of the build, where no node is left to fail.
    server = {"database": "postgresql://nobody@127.0.0.1/none", "password_variable": "NOT_SET_ANYWHERE"}
    write_study(project / "village", SETTINGS | {"postgres": server})
    result = dbt(project, "build")
    assert (result.returncode, "but was not sent to PostgreSQL" in result.stdout) == (2, True), result.stdout
    assert Releases(project / "out").current_id().startswith("00003")


@needs_postgres
def test_a_build_that_cannot_send_has_published_and_logs_no_password(tmp_path):
    with new_schema() as (server, schema):
        target = {"database": POSTGRES, "schema": schema, "password_variable": "SECRET"}
        study = write_study(tmp_path, SETTINGS | {"postgres": target}, **FILES)
        passwords, out = ["wrong-hunter2", os.environ["PGPASSWORD"]], tmp_path / "out"
        failed, sent = (
            command("prevalence", "build", study, "--out", out, cwd=tmp_path, SECRET=one) for one in passwords
        )
        assert (failed.returncode, sent.returncode) == (7, 0), failed.stderr + sent.stderr
        assert "password authentication failed" in failed.stderr
        assert f"prevalence send {out} {Releases(out).ids()[0]} --database" in failed.stderr
        assert "The new release is in" in failed.stderr
        assert f'Sent release {Releases(out).current_id()} to the PostgreSQL schema "{schema}"' in sent.stdout
        assert_holds(server, out / "current")
    texts = [path.read_bytes().decode("latin-1") for path in out.rglob("*") if path.is_file()]
    assert not any(one in text for one in passwords for text in [*texts, str(failed), str(sent)])


def test_a_retry_says_that_it_does_not_read_the_files_again(project):
    (project / "village/people.csv").rename(project / "away.csv")
    first = dbt(project, "build", "--select", "+input_quality")
    assert (first.returncode, "dbt retry" in first.stdout) == (1, False)
    (project / "away.csv").rename(project / "village/people.csv")
    again = dbt(project, "retry")
    assert again.returncode == 1
    assert "`dbt retry` does not read the files again, so this may be mended. Run `dbt build`." in again.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="a folder's name cannot hold a colon")
def test_a_schedulers_paths_and_environment(tmp_path):
    study = write_study(tmp_path / "study", SETTINGS)
    landed = write_study(tmp_path / '2025-04-01T06:00:00 "it\'s" [new]', {}, **FILES).parent
    variables = {"DBT_TARGET": "prod", "DBT_PROFILE": "other", "DBT_EMPTY": "true", "PYTHONIOENCODING": "cp1252"}
    out = tmp_path / "out Łódź's 100%;"
    for arguments in (["build", study, "--data", landed, "--out", out], ["export", out, "--format", "csv"]):
        result = command("prevalence", *arguments, cwd=tmp_path, **variables)
        assert result.returncode == 0, result.stderr
        assert "out \\u0141" in result.stdout
    assert len(Release(out).query("from prevalence_estimates")) == 3


@pytest.mark.parametrize("sign", "#?")
def test_a_sign_that_dbt_cannot_take_is_named(tmp_path, sign):
    study = write_study(tmp_path, SETTINGS, **FILES)
    result = command("prevalence", "check", study, "--out", f"run {sign}2", cwd=tmp_path)
    assert (result.returncode, f'has "{sign}" in its path' in result.stderr) == (1, True)
    assert not (tmp_path / f"run {sign}2").exists()
