"""The last node: all the project's own tests are above it, so dbt reaches it only when they have passed."""

import json

from duckdb import DuckDBPyRelation

from prevalence.release.own_tables import OwnTable
from prevalence.release.publish import publish
from prevalence.release.releases import REPORT_FILE
from prevalence.warehouse import Dbt, Run, Session


def model(dbt: Dbt, session: Session) -> DuckDBPyRelation:
    run = Run.of(dbt.ref("study"))
    contents = dbt.ref("release_contents").fetchall()
    files = {f"models/{condition}.json": text for condition, text in dbt.ref("model_files").fetchall()}
    [(files[REPORT_FILE],)] = dbt.ref("report").fetchall()
    state = "select getvariable('every_test_ran'), getvariable('has_tests_to_come'), getvariable('own_tables')"
    [(every_test_ran, has_tests_to_come, described)] = session.sql(state).fetchall()
    own_tables = [OwnTable(*table) for table in json.loads(described)]
    folder = str(publish(session, contents, files, run, has_tests_to_come, own_tables)) if every_test_ran else None
    return session.sql("select ?::varchar as published_to", params=[folder])
