"""Runs the project's own model files on an in-memory DuckDB, without dbt's start-up time.

whole_builds/test_imitation.py holds its SQL, its graph and its results to dbt's own.
"""

import re
import runpy
from collections import defaultdict
from functools import cache
from types import SimpleNamespace

import duckdb
import jinja2
import yaml

from prevalence.errors import InputError
from prevalence.project import PROJECT_DIR

MODELS = {path.stem: path for path in PROJECT_DIR.glob("models/**/*") if path.suffix in (".sql", ".py")}
MODELS |= {path.stem: path for path in PROJECT_DIR.glob("seeds/*.csv")}
SEEDS = yaml.safe_load((PROJECT_DIR / "seeds/_seeds.yml").read_text())["seeds"]
SEED_TYPES = {seed["name"]: seed["config"]["column_types"] for seed in SEEDS}
DATA_TESTS = {path.stem: path for path in PROJECT_DIR.glob("tests/data/*.sql")}


class Relation(str):
    @property
    def identifier(self):
        return str(self)


REFS = []


def ref(name):
    REFS.append(name)
    return Relation(name)


@cache
def jinja():
    """With the project's macros, and stand-ins for the few of dbt's that models use."""
    environment = jinja2.Environment(undefined=jinja2.StrictUndefined, extensions=["jinja2.ext.do"])
    environment.globals.update(ref=ref, config=lambda **_: "", var=lambda _, default: default)
    environment.globals.update(invocation_id="id", run_started_at="2000-01-01")
    text = "".join(macro.read_text() for macro in PROJECT_DIR.glob("macros/*/*.sql"))
    macros = environment.from_string(re.sub(r"{% (test|materialization) .*?{% end\1 %}", "", text, flags=re.S)).module
    environment.globals.update({name: one for name, one in vars(macros).items() if not name.startswith("_")})
    return environment


@cache
def render(path):
    """A SQL file's text, and the models that it refers to."""
    REFS.clear()
    return jinja().from_string(path.read_text()).render(), [*REFS]


class Warehouse:
    """Builds a model, and whatever it needs, when it is first asked for."""

    def __init__(self, study=None, data="", work=None, validate=False):
        self.connection = duckdb.connect(config={"threads": 1})
        self.built = set()
        self.children = defaultdict(set)
        work = work or (study and study.parent / "work")
        meta = {"study": str(study), "data": str(data), "database": f"{work}/warehouse.duckdb", "validate": validate}
        self.config = SimpleNamespace(meta_get=meta.get)

    def put(self, name, rows):
        self.connection.register("given", rows)
        self.connection.execute(f"create table {name} as from given")
        self.built.add(name)

    def ref(self, name, child=None):
        self.children[name].add(child)
        if name not in self.built:
            path = MODELS[name]
            if path.suffix == ".csv":
                self.put(name, self.connection.read_csv(str(path), dtype=SEED_TYPES[name]).to_arrow_table())
            elif path.suffix == ".py":
                dbt = SimpleNamespace(ref=lambda parent: self.ref(parent, name), source=self.source, config=self.config)
                self.put(name, runpy.run_path(str(path))["model"](dbt, self.connection))
            elif name == "cell_weights":
                function = f"{name}(chosen_condition, chosen_area)"
                self.connection.execute(f"create or replace macro {function} as table {self.compile(path)}")
                return None
            else:
                self.connection.execute(f"create table {name} as {self.compile(path)}")
                self.built.add(name)
        return self.connection.table(name)

    def source(self, _, name):
        return self.connection.sql(f"select '{name}' as kind")

    def forget(self, name):
        """Drop a model and all below it, so that they are built afresh."""
        if name in self.built:
            self.built.remove(name)
            self.connection.execute(f"drop table {name}")
            for child in self.children[name]:
                self.forget(child)

    def compile(self, path):
        sql, refs = render(path)
        for name in refs:
            self.ref(name, path.stem)
        if path.stem == "stg_survey":
            self.gate()
        return sql

    def gate(self):
        """dbt stops below a failing test, and this one's message is what the user sees."""
        try:
            self.failures("inputs_pass_the_gate")
        except duckdb.InvalidInputException as error:
            raise InputError(str(error).removeprefix("Invalid Input Error: ")) from None

    def query(self, sql):
        for name in MODELS:
            if re.search(rf"\b(from|join) {name}\b", sql):
                self.ref(name)
        return self.connection.sql(sql).df()

    def failures(self, test):
        """The number of failing rows, counted as dbt counts them."""
        [(count,)] = self.connection.sql(f"select count(*) from (\n{self.compile(DATA_TESTS[test])}\n)").fetchall()
        return count

    def failing_tests(self):
        return [test for test in DATA_TESTS if self.failures(test)]
