"""Most tests run the models through helpers/warehouse.py. It must do what dbt does."""

import ast
import json
import re

import pytest

from support import Release, assert_same_tables, command, copy_of_the_project, write_study
from village import FILES, SETTINGS
from warehouse import DATA_TESTS, MODELS, Warehouse, render


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """After a build with the unit tests, and with its data named by the environment."""
    folder = copy_of_the_project(tmp_path_factory.mktemp("project"))
    write_study(folder / "village", SETTINGS)
    data = write_study(folder / "data", {}, **FILES).parent
    variables = json.dumps({"study": "village", "unit_tests": True})
    result = command("dbt", "build", "--vars", variables, cwd=folder, PREVALENCE_DATA=str(data))
    assert result.returncode == 0, result.stdout
    return folder


@pytest.fixture(scope="module")
def manifest(project):
    return json.loads((project / "target/manifest.json").read_text())


@pytest.fixture(scope="module")
def nodes(manifest):
    return {node["name"]: node for node in manifest["nodes"].values() if node["name"] in MODELS | DATA_TESTS}


def test_every_unit_test_passes(project):
    written = sum(path.read_text().count("\n  - name: ") for path in project.glob("models/**/_unit_tests.yml"))
    results = json.loads((project / "target/run_results.json").read_text())["results"]
    assert written > 10
    assert [one["status"] for one in results if one["unique_id"].startswith("unit_test.")] == ["pass"] * written


def test_each_sql_file_is_rendered_as_dbt_compiled_it(nodes, manifest):
    files = {name: path for name, path in (MODELS | DATA_TESTS).items() if path.suffix == ".sql"}
    assert set(files) == {name for name, node in nodes.items() if node.get("language") == "sql"}
    facts = manifest["metadata"]
    for name, path in files.items():
        ours, refs = render(path)
        theirs = nodes[name]["compiled_code"].replace(facts["invocation_id"], "id")
        theirs = re.sub(r'"warehouse"\."main"\."(\w+)"', r"\1", theirs)
        theirs = re.sub(r"'\d{4}-\d\d-\d\d [\d:.]+\+00:00'", "'2000-01-01'", theirs)
        assert ours.split() == theirs.split(), name
        assert set(refs) == {ref["name"] for ref in nodes[name]["refs"]}, name


def test_dbt_sees_every_ref_of_each_python_model(nodes):
    """The imitation follows a `ref` when it is called. dbt finds them by reading the file, and can miss one."""
    for name, path in ((name, path) for name, path in MODELS.items() if path.suffix == ".py"):
        calls = (node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Call))
        refs = {call.args[0].value for call in calls if ast.unparse(call.func) == "dbt.ref"}
        assert refs == {ref["name"] for ref in nodes[name]["refs"]}, name


def test_both_make_the_same_tables(project):
    release, warehouse = Release(project / "out/village"), Warehouse(project / "village/study.yml", project / "data")
    tables = set(release.query("show tables")["name"]) - {"build_info"}
    assert "prevalence_estimates" in tables
    assert_same_tables(warehouse, release, tables)
