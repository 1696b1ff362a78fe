import hashlib
import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

import duckdb
import pandas as pd
import psycopg
import pytest
import yaml

from prevalence.project import PROJECT_DIR

SHARED = PROJECT_DIR.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the real data and R's answers (../shared) are absent")


def reference(name):
    return json.loads((SHARED / "reference" / name).read_text())


def r_name(term, level):
    """A coefficient as R names it."""
    pairs = zip(term.split(":"), level.split(":"), strict=True)
    return "(Intercept)" if term == "intercept" else ":".join(factor + own for factor, own in pairs)


def write_study(folder, settings, **files):
    """Write a study, and a CSV file for each keyword."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / f"{name}.csv").write_text("\n".join(line.strip() for line in text.strip().splitlines()) + "\n")
    path = folder / "study.yml"
    path.write_text(yaml.safe_dump(settings, sort_keys=False))
    return path


def warnings(warehouse):
    return "\n".join(warehouse.query("select * from data_quality where outcome = 'warning'")["message"])


def fingerprint(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder): hashlib.sha256(path.read_bytes()).digest() for path in files}


def copy_of_the_project(folder):
    for name in ("macros", "models", "seeds", "tests/data"):
        shutil.copytree(PROJECT_DIR / name, folder / name)
    for name in ("dbt_project.yml", "profiles.yml", "selectors.yml"):
        shutil.copy(PROJECT_DIR / name, folder)
    return folder


def command(name, *arguments, cwd, **variables):
    words = [Path(sys.executable).with_name(name), *map(str, arguments)]
    options = {"capture_output": True, "text": True, "errors": "replace", "check": False}
    return subprocess.run(words, cwd=cwd, env=os.environ | variables, **options)


def build(study, out, *arguments):
    result = command("prevalence", "build", study, "--out", out, *arguments, cwd=out.parent)
    assert result.returncode == 0, result.stderr
    return Release(out)


class Release:
    def __init__(self, out):
        self.out, self.folder = out, out / "current"

    def query(self, sql):
        with duckdb.connect(self.folder / "prevalence.duckdb", read_only=True) as database:
            return database.sql(sql).df()


def assert_same_tables(one, other, names):
    for name in names:
        ours, theirs = one.query(f"from {name}"), other.query(f"from {name}")
        # A difference of two large counts has its error on their scale.
        for column in ours.filter(regex="^(gap|extra_at_upper_quartile|change_from_.*)$"):
            counts = ours["expected_cases" if "expected_cases" in ours else "cases"].clip(lower=1)
            ours[column], theirs[column] = ours[column] / counts, theirs[column] / counts
        # A contract puts the columns in its own order, and the imitation of dbt has no contracts.
        pd.testing.assert_frame_equal(ours, theirs, rtol=1e-12, atol=1e-12, check_like=True, obj=name)


POSTGRES = os.environ.get("PREVALENCE_TEST_POSTGRES")
needs_postgres = pytest.mark.skipif(not POSTGRES, reason="there is no PostgreSQL server: run under .ci/with-postgres")


@contextmanager
def postgres_schema(**frames):
    """The name of a new schema on the test server, with a table for each frame."""
    name, kinds = f"s{uuid4().hex}", {"i": "bigint", "f": "double precision"}
    with psycopg.connect(POSTGRES, autocommit=True) as server:
        server.execute(f"create schema {name}")
        for table, rows in frames.items():
            types = ("real" if kind == "float32" else kinds.get(kind.kind, "text") for kind in rows.dtypes)
            columns = ", ".join(f'"{column}" {kind}' for column, kind in zip(rows, types, strict=True))
            server.execute(f"create table {name}.{table} ({columns})")
            with server.cursor().copy(f"copy {name}.{table} from stdin (format csv)") as copy:
                copy.write(rows.to_csv(index=False, header=False))
        try:
            yield name
        finally:
            server.execute(f"drop schema {name} cascade")
