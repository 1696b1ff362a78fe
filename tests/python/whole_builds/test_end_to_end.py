"""dbt itself, the command around it, and the wheel."""

import hashlib
import json
import os
import re
import shutil
import sys
import zipfile
from pathlib import Path

import duckdb
import pandas as pd
import pytest

from browser import area_rows, click_on_the_map, drawn_charts, needs_browser, opened, search
from prevalence.cli import main
from prevalence.project import PROJECT_DIR
from prevalence.report import render_report
from server import assert_holds, keys_of, new_schema
from support import (
    POSTGRES,
    Release,
    assert_same_tables,
    command,
    copy_of_the_project,
    fingerprint,
    needs_postgres,
    write_study,
)
from village import FILES, SETTINGS, settings

OLD_DRIVER = Path(sys.prefix, "duckdb-1.1")


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """A copy of the project, after a bare `dbt build`."""
    folder = copy_of_the_project(tmp_path_factory.mktemp("checkout"))
    result = command("dbt", "build", cwd=folder)
    assert result.returncode == 0, result.stdout
    assert "deprecat" not in result.stdout.lower()
    return folder


@pytest.fixture(scope="module")
def release(checkout):
    return Release(checkout / "out/demo")


@pytest.fixture(scope="module")
def manifest(checkout):
    return json.loads((checkout / "target/manifest.json").read_text())


@pytest.fixture(scope="module")
def marts(manifest):
    return {node["name"]: node for node in manifest["nodes"].values() if node["path"].startswith("marts")}


def test_the_release_is_the_marts_and_all_are_marked_synthetic(release, marts):
    assert set(release.query("show tables")["name"]) == set(marts)
    assert {path.name for path in release.folder.glob("*.parquet")} == {f"{name}.parquet" for name in marts}
    for name in marts:
        rows = release.query(f"from {name}")
        assert rows["is_synthetic"].all(), name
        assert duckdb.read_parquet(str(release.folder / f"{name}.parquet")).df().equals(rows), name
    assert release.query("select distinct condition from prevalence_estimates order by all")["condition"].tolist() == [
        *("chd", "depression", "diabetes", "hypertension_diagnosed", "hypertension_undiagnosed")
    ]


def test_every_table_with_apportioned_rows_says_which(release):
    tables = release.query("from duckdb_columns() where column_name = 'area_level' and not internal")["table_name"]
    with_districts = 0
    for name in tables:
        rows = release.query(f"from {name}")
        if (is_apportioned := rows["area_level"].isin(["local_authority", "region"])).any():
            assert rows["is_apportioned"].tolist() == is_apportioned.tolist(), name
            with_districts += 1
    assert with_districts == 19


def test_any_area_can_be_expanded_in_the_published_database(release):
    cells = release.query("select weight, risk, levels['sex'] as sex from cell_weights('diabetes', 'Z00042')")
    published = release.query("from prevalence_estimates where condition = 'diabetes' and area_code = 'Z00042'")
    assert len(cells) == 2 * 7 * 5 * 4 * 5
    assert set(cells["sex"]) == {"female", "male"}
    assert cells["weight"] @ cells["risk"] == pytest.approx(published["prevalence"].item(), abs=1e-9)


@needs_browser
def test_the_report_finds_a_practice_and_shows_the_tables_numbers(release):
    published = release.query("""
        select label, prevalence, lower_95, upper_95, register from prevalence_estimates
        join conditions using (condition) left join qof_comparison using (condition, area_key)
        where area_key = 'practice:Z00042' order by label
    """)
    with opened(release.folder / "report.html") as page:
        assert page.inner_text(".banner").startswith("SYNTHETIC DATA")
        search(page, "practice 42")
        shown, charts = area_rows(page), set()
        for row in published.itertuples():
            assert shown[row.label]["Prevalence"] == f"{row.prevalence:.1%}"
            assert shown[row.label]["95% limits"] == f"{row.lower_95:.1%} to {row.upper_95:.1%}"
            assert pd.isna(row.register) or shown[row.label]["Registered"] == f"{row.register:,.0f}"
            page.get_by_role("radio", name=row.label, exact=True).check()
            charts |= set(drawn_charts(page))
        page.get_by_role("link", name="Synthetic England").click()
        page.wait_for_selector("#answer")
        page.get_by_role("radio", name="Coronary heart disease").check()
        charts |= set(drawn_charts(page))
        click_on_the_map(page, "icb:ZI002")
        charts |= set(drawn_charts(page))
        assert "SYNTHETIC PRACTICE 42 Z00042" in area_rows(page, "#list")
    assert charts == {
        *("drivers", "peers", "scatter", "bland_altman", "funnel", "intervals", "named_intervals"),
        *("burden_by_age", "burden_by_level", "forest", "roc", "cut_offs", "boxes"),
        *("gradient", "register_gradient", "rank_range"),
    }


@pytest.mark.skipif(not OLD_DRIVER.is_dir() and not os.environ.get("CI"), reason="`make test` installs DuckDB 1.1")
def test_duckdb_1_1_opens_the_release_with_its_comments_and_function(release, marts):
    queries = [
        " union all ".join(f"select '{name}', count(*) from (select distinct * from {name})" for name in sorted(marts)),
        "select table_name, column_name, comment from duckdb_columns() where not internal",
        "select table_name, comment from duckdb_tables()",
        "select area_key, condition, prevalence from prevalence_estimates",
        "select count(*), round(sum(weight * risk), 9) from cell_weights('hypertension_diagnosed', 'Z00042')",
    ]
    program = """if True:
        import duckdb, json, sys
        release = duckdb.connect(sys.argv[1], read_only=True)
        print(json.dumps([duckdb.__version__, *(sorted(release.sql(query).fetchall()) for query in sys.argv[2:])]))
    """
    arguments = ["-c", program, release.folder / "prevalence.duckdb", *queries]
    old, new = (command("python", *arguments, cwd=release.out, PYTHONPATH=path) for path in (str(OLD_DRIVER), ""))
    assert old.returncode == 0, old.stderr
    (version, *theirs), (_, *ours) = json.loads(old.stdout), json.loads(new.stdout)
    assert version.startswith("1.1.")
    assert theirs == ours
    assert all(comment for *_, comment in theirs[1] + theirs[2])


@needs_postgres
def test_postgres_holds_every_table_with_its_key_and_comments(release, marts):
    with new_schema() as (server, schema):
        assert main(["send", str(release.out), "--database", POSTGRES, "--schema", schema]) == 0
        assert_holds(server, release.folder)
        assert [name for name in marts if not keys_of(server, name)] == ["build_info"]
        assert keys_of(server, "prevalence_estimates") == ["PRIMARY KEY (condition, area_level, area_code)"]
        for name, mart in marts.items():
            query = """select obj_description(%(t)s::regclass),
                array(select col_description(%(t)s::regclass, generate_series(1, %(n)s)))"""
            comments = server.execute(query, {"t": name, "n": len(mart["columns"])}).fetchone()
            assert comments == (mart["description"], [column["description"] for column in mart["columns"].values()])


def test_the_report_needs_only_the_published_tables(release):
    with duckdb.connect(release.folder / "prevalence.duckdb", read_only=True) as database:
        before, after = render_report(database, "LIBRARY").split("LIBRARY")
    published = (release.folder / "report.html").read_text(encoding="utf-8")
    assert published.startswith(before)
    assert published.endswith(after)


def test_each_fitted_model_is_exported(release):
    files = {path.stem: json.loads(path.read_text()) for path in release.folder.glob("models/*.json")}
    kept = release.query("from conditions").set_index("condition")["bootstrap_replicates"].to_dict()
    assert {name: len(model["replicates"]) for name, model in files.items()} == kept


def test_no_published_file_holds_a_respondents_identifier(release):
    files = release.out.glob("work/generated/hse*")
    serials = set(pd.concat(pd.read_csv(path, sep="\t", dtype=str) for path in files)["pserial"])
    texts = [path.read_bytes().decode("latin-1") for path in release.folder.rglob("*") if path.is_file()]
    texts += [pd.read_parquet(path).to_csv() for path in release.folder.glob("*.parquet")]
    texts += [release.query(f"from {name}").to_csv() for name in release.query("show tables")["name"]]
    texts.append((release.out / "data_quality.csv").read_text())
    assert len(serials) > 6000
    assert not serials & {number for text in texts for number in re.findall(r"(?<![\d.])\d{11}(?!\d)", text)}
    assert not any("level_of_sex" in text for text in texts)


def test_build_info_has_each_inputs_hash(release):
    for entry in json.loads(release.query("from build_info")["inputs"].item()):
        content = (release.out / "work/generated" / entry["file"]).read_bytes()
        assert entry["sha256"] == hashlib.sha256(content).hexdigest()


def test_every_model_and_mart_column_is_described(manifest, marts):
    for node in manifest["nodes"].values():
        assert node["resource_type"] == "test" or node["description"], node["name"]
    for name, mart in marts.items():
        assert mart["contract"]["enforced"]
        assert all(column["description"] for column in mart["columns"].values()), name


def test_the_published_database_carries_the_descriptions(release, marts):
    comments = release.query("select table_name, comment from duckdb_tables()").values
    assert dict(comments) == {name: mart["description"] for name, mart in marts.items()}
    expected = {
        (name, column): about["description"]
        for name, mart in marts.items()
        for column, about in mart["columns"].items()
    }
    assert expected["prevalence_estimates", "cases"].startswith("People expected to have the condition")
    columns = release.query("from duckdb_columns() where not internal").set_index(["table_name", "column_name"])
    assert columns["comment"].to_dict() == expected
    dictionary = pd.read_csv(release.folder / "dictionary.csv").dropna().set_index(["table_name", "column_name"])
    assert dictionary["description"].to_dict() == expected


def test_the_docs_site_has_an_overview_whose_links_lead_somewhere(manifest):
    links = re.findall(r"\(#!/model/(.*?)\)", manifest["docs"]["doc.prevalence.__overview__"]["block_contents"])
    assert links
    assert set(links) <= set(manifest["nodes"])
    assert len(manifest["exposures"]) == 3
    assert all("model.prevalence.publish" in manifest["parent_map"][key] for key in manifest["exposures"])


def test_every_table_of_a_real_release_is_exported_exactly(release, marts, tmp_path):
    formats = ["--format", "csv", "--format", "fingertips"]
    assert main(["export", str(release.out), "--to", str(tmp_path), *formats]) == 0
    for name in marts:
        published = duckdb.read_parquet(str(release.folder / f"{name}.parquet"))
        exported = duckdb.read_csv(tmp_path / f"csv/{name}.csv", header=True, dtype=list(map(str, published.types)))
        assert exported.fetchall() == published.fetchall(), name
    ours, theirs = pd.read_csv(tmp_path / "fingertips.csv"), release.query("from prevalence_estimates")
    assert ours["Area Code"].str.removeprefix("n").tolist() == theirs["area_code"].tolist()
    for heading, column in [("Lower CI 95.0 limit", "lower_95"), ("Upper CI 95.0 limit", "upper_95")]:
        assert (ours[heading] / 100).tolist() == pytest.approx(theirs[column].tolist(), rel=1e-12)


def test_a_refresh_keeps_the_fits_unless_what_they_rest_on_has_changed(checkout, release, tmp_path):
    out = shutil.copytree(release.out, tmp_path / "out", symlinks=True)
    data = shutil.copytree(out / "work/generated", tmp_path / "data")
    registers = pd.read_csv(data / "PREVALENCE_2425.csv")
    registers.assign(REGISTER=registers["REGISTER"] // 2).to_csv(data / "PREVALENCE_2425.csv", index=False)

    variables = {"data": str(data), "out": str(out), "batch_areas": 70}
    result = command("dbt", "build", "--selector", "keep_fits", "--vars", json.dumps(variables), cwd=checkout)
    assert result.returncode == 0, result.stdout
    assert ("risk_fits" in result.stdout, "base_estimates" in result.stdout) == (False, True)
    # Nor do three batches in place of one change anything.
    for table in ("prevalence_estimates", "prevalence_forecasts", "burden_by_deprivation", "prevalence_by_age_sex"):
        pd.testing.assert_frame_equal(*(one.query(f"from {table}") for one in (Release(out), release)), rtol=1e-12)
    practices = "select register from qof_comparison where area_code like 'Z0%'"
    assert Release(out).query(practices).equals(release.query(practices) // 2)

    published = fingerprint(out / "current")
    survey = data / "hse2013ai.tab"
    survey.write_text("".join(survey.read_text().splitlines(keepends=True)[:-1]))
    result = command("prevalence", "build", "demo", "--data", data, "--out", out, "--keep-fits", cwd=tmp_path)
    assert result.returncode == 1
    assert result.stderr.startswith("The fits cannot be kept: a survey file or a model file has changed. Run a whole")
    assert fingerprint(out / "current") == published


@pytest.mark.parametrize(
    "arguments",
    [["build", "--select", "publish"], ["run"], ["build", "--exclude-resource-type", "test"]],
    ids=" ".join,
)
def test_a_run_without_the_tests_does_not_publish(checkout, tmp_path, arguments):
    study = write_study(tmp_path / "village", SETTINGS, **FILES)
    variables = [] if "publish" in arguments else ["--vars", json.dumps({"study": str(study), "out": "out/demo"})]
    before = fingerprint(checkout / "out/demo/current")
    result = command("dbt", *arguments, *variables, "--target-path", tmp_path / "target", cwd=checkout)
    assert result.returncode == 0, result.stdout
    assert "Not publishing" in result.stdout
    assert fingerprint(checkout / "out/demo/current") == before


def test_a_failing_test_leaves_the_last_release(checkout, tmp_path):
    faulty = shutil.copytree(checkout, tmp_path / "faulty", symlinks=True, ignore=shutil.ignore_patterns("target"))
    macro = faulty / "macros/formulas/factorised_sum.sql"
    macro.write_text(macro.read_text().replace("least(greatest(", "least(greatest(0.00001 + "))
    before = fingerprint(faulty / "out/demo/current")
    study = write_study(tmp_path / "village", SETTINGS, **FILES)
    result = command("dbt", "build", "--vars", json.dumps({"study": str(study), "out": "out/demo"}), cwd=faulty)
    assert result.returncode == 1
    assert "Failure in test factorised_sum_equals_expansion" in result.stdout
    assert fingerprint(faulty / "out/demo/current") == before


def test_a_users_mistake_gets_a_message_and_no_traceback(tmp_path):
    files = FILES | {"=people": FILES["people"].replace("220", "many")}
    study = write_study(tmp_path, settings(inputs__population__file="=people.csv"), **files)
    result = command("prevalence", "check", study, cwd=tmp_path)
    assert result.returncode == 1
    assert result.stderr.startswith('=people.csv: column n has "many" in 1 row (first: row 4)')
    report = pd.read_csv(next(tmp_path.glob("out/*/data_quality.csv")))
    assert report.loc[0, ["outcome", "subject"]].tolist() == ["error", "'=people.csv: n"]
    assert not report["message"].str.startswith("=").any()
    assert "Traceback" not in result.stderr + result.stdout
    assert not list(tmp_path.glob("out/*/current"))
    assert 'has "many"' in next(tmp_path.glob("out/**/logs/dbt.log")).read_text()


def test_a_second_wrong_folder_is_the_one_that_is_named(tmp_path):
    study = write_study(tmp_path, SETTINGS)
    for folder in (tmp_path / "one", tmp_path / "other"):
        folder.mkdir()
        result = command("prevalence", "check", study, "--data", folder, cwd=tmp_path)
        assert result.stderr.startswith(f"No file in {folder} matches")


def test_the_wheel_builds_the_same_tables_on_one_thread_and_writes_nothing_into_itself(tmp_path, release, marts):
    packing = command("hatchling", "build", "--target", "wheel", "--directory", tmp_path, cwd=PROJECT_DIR)
    assert packing.returncode == 0, packing.stderr
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    before = fingerprint(tmp_path / "site")
    program = "import sys, prevalence.cli as c, prevalence.project as p; print(p.PROJECT_DIR); sys.exit(c.main())"
    # Bytecode is Python's own writing. Unlike -B, the variable reaches the build's child processes.
    variables = {"PYTHONPATH": str(tmp_path / "site"), "OPENBLAS_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": "1"}
    result = command("python", "-c", program, "build", "demo", "--threads", "1", cwd=tmp_path, **variables)
    assert result.returncode == 0, result.stderr
    assert result.stdout.startswith(str(tmp_path / "site"))
    assert "(SYNTHETIC)" in result.stdout
    assert re.findall(r"^\[(\d)/6\]", result.stdout, re.MULTILINE) == list("123456")
    assert "base_estimates" not in result.stdout
    dictionary = (tmp_path / "out/demo/current/dictionary.csv").read_text()
    assert dictionary == (release.folder / "dictionary.csv").read_text()
    assert_same_tables(Release(tmp_path / "out/demo"), release, set(marts) - {"build_info"})
    assert fingerprint(tmp_path / "site") == before
