import ast

from prevalence.project import PROJECT_DIR


def test_the_statistics_know_nothing_of_the_warehouse_or_files():
    imported = set()
    for path in PROJECT_DIR.glob("python/prevalence/stats/*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module)
    forbidden = ("dbt", "duckdb", "pathlib", "prevalence.readers", "prevalence.study", "prevalence.warehouse")
    assert "numpy" in imported
    assert [name for name in imported if name.startswith(forbidden)] == []
