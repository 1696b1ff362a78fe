"""No layer reads a later one, in the dbt graph or in the package."""

import ast
import json
from importlib import import_module
from pathlib import PurePath

import networkx
import pytest

from prevalence.project import PROJECT_DIR
from support import command, copy_of_the_project

MODEL_LAYERS = [
    *("inputs", "staging", "geography", "population", "quality"),
    *("risk/sample", "risk/selection", "risk/fits", "risk/coefficients"),
    *("estimates", "validation", "comparison", "limits", "burden", "checks", "marts", "publish"),
]
PACKAGE_LAYERS = [
    *("errors", "project", "postgres", "stats", "study", "readers", "gate", "synthetic"),
    *("release", "build", "report", "export", "warehouse", "cli", "__init__", "__main__"),
]
PACKAGE = PROJECT_DIR / "python/prevalence"


@pytest.fixture(scope="module")
def manifest(tmp_path_factory):
    folder = copy_of_the_project(tmp_path_factory.mktemp("project"))
    result = command("dbt", "parse", cwd=folder)
    assert result.returncode == 0, result.stdout
    return json.loads((folder / "target/manifest.json").read_text())


@pytest.fixture(scope="module")
def layer_of(manifest):
    paths = {key: PurePath(node["path"]) for key, node in manifest["nodes"].items() if key.startswith("model.")}
    return {key: next(filter(path.is_relative_to, MODEL_LAYERS)) for key, path in paths.items()}


@pytest.fixture(scope="module")
def readings(manifest, layer_of):
    """Pairs of a model and a model that it reads."""
    return [(key, parent) for key in layer_of for parent in manifest["parent_map"][key] if parent in layer_of]


def test_no_model_reads_a_later_layer(layer_of, readings):
    assert set(layer_of.values()) == set(MODEL_LAYERS)
    place = {key: MODEL_LAYERS.index(layer) for key, layer in layer_of.items()}
    assert [(key, parent) for key, parent in readings if place[parent] > place[key]] == []


def test_only_publishing_reads_the_marts(layer_of, readings):
    assert {layer_of[key] for key, parent in readings if layer_of[parent] == "marts"} == {"publish"}


def test_each_kind_of_input_is_a_source_with_one_reader(manifest):
    readers = {source["name"]: manifest["child_map"][key] for key, source in manifest["sources"].items()}
    assert {"population", "registers", "survey", "tables"} <= set(readers)
    assert readers == {name: [f"model.prevalence.read_{name}"] for name in readers}


def test_every_model_and_so_every_test_is_above_publish(manifest):
    above = networkx.descendants(networkx.DiGraph(manifest["parent_map"]), "model.prevalence.publish")
    models = {key for key, node in manifest["nodes"].items() if node["resource_type"] != "test"}
    assert models - above == {"model.prevalence.publish"}


def test_no_estimate_rests_on_the_registers_or_on_the_last_release(manifest, layer_of):
    """Other than through the two small tables that are stamped by their content. So a refresh can keep them."""
    graph = networkx.DiGraph(manifest["child_map"])
    graph.remove_nodes_from(["model.prevalence.base_areas", "model.prevalence.fit_inputs"])
    for start in ("read_registers", "previous_release"):
        below = {layer_of.get(key) for key in networkx.descendants(graph, f"model.prevalence.{start}")}
        assert below <= {None, "staging", "quality", "comparison", "limits", "burden", "checks", "marts", "publish"}, (
            start
        )


def test_the_architecture_page_lists_the_layers_in_their_order():
    rows = [line.split("`")[1] for line in (PROJECT_DIR / "docs/architecture.md").open() if line.startswith("| `")]
    assert [name for row in rows if (name := row.removesuffix("/")) in MODEL_LAYERS] == MODEL_LAYERS


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def test_no_module_imports_a_later_layer():
    def place(name):
        return PACKAGE_LAYERS.index(name.removesuffix(".py"))

    pairs = [(path.relative_to(PACKAGE), name) for path in PACKAGE.rglob("*.py") for name in imports_of(path)]
    ours = [(path, name) for path, name in pairs if name.startswith("prevalence.")]
    assert {path.parts[0] for path, _ in ours} >= {"cli", "stats", "warehouse"}
    assert [(path, name) for path, name in ours if place(name.split(".")[1]) > place(path.parts[0])] == []


def test_the_statistics_know_nothing_of_the_warehouse_or_files():
    imported = {name for path in PACKAGE.glob("stats/*.py") for name in imports_of(path)}
    assert "numpy" in imported
    assert [name for name in imported if name.startswith(("dbt", "duckdb", "pathlib"))] == []


def test_the_benchmarks_import_only_names_that_exist():
    """CI does not run them."""
    nodes = (node for path in PROJECT_DIR.glob("benchmarks/*.py") for node in ast.walk(ast.parse(path.read_text())))
    ours = [node for node in nodes if isinstance(node, ast.ImportFrom) and node.module.startswith("prevalence")]
    names = [(node.module, one.name) for node in ours for one in node.names]
    assert names
    assert [(module, name) for module, name in names if not hasattr(import_module(module), name)] == []
