"""A team's table of whatever types, on its way into a release, the exports and PostgreSQL."""

import shutil
from datetime import UTC, datetime
from uuid import UUID

import duckdb
import pytest
from python_calamine import CalamineWorkbook

from prevalence.cli import main
from prevalence.errors import InputError
from prevalence.release.own_tables import OwnTable, add_own_tables
from prevalence.release.publish import publish
from prevalence.warehouse import Run
from server import keys_of, new_schema
from support import POSTGRES, needs_postgres
from village import village

ID = UUID(int=7)
VIEW = f"""
    create view mine as
    select false as IS_SYNTHETIC, sum(2) as Total, timestamptz '2025-04-01 07:00:00+01' as seen, interval 3 day as wait,
        uuid '{ID}' as id, 'b'::enum('a', 'b') as "a ""kind""\", repeat('x', 40000) as essay
"""
TABLE = OwnTable("area_notes", "mine", "Ours.", {"total": "A sum.", "gone": "No such column."}, ["TOTAL"])


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    warehouse = village(tmp_path_factory.mktemp("village"), synthetic=True)
    warehouse.ref("build_info")
    first = publish(
        warehouse.connection, [("build_info", "table")], {}, Run.of(warehouse.ref("study")), False, []
    ).parent
    out = shutil.copytree(first, tmp_path_factory.mktemp("copy") / "out [a=b]", symlinks=True)
    warehouse.connection.execute(VIEW)
    with duckdb.connect(out / "current/prevalence.duckdb") as release:
        add_own_tables(warehouse.connection, release, [TABLE], out / "current", is_synthetic=True)
        assert release.sql("select total, is_synthetic from area_notes").fetchall() == [(2, True)]
        comments = "select column_name, comment from duckdb_columns() where comment = 'A sum.'"
        assert release.sql(comments).fetchall() == [("Total", "A sum.")]
    return out


def test_it_is_in_the_workbook_whatever_its_name(out, tmp_path, capsys):
    assert main(["export", str(out), "--to", str(tmp_path), "--format", "excel", "--format", "csv"]) == 0
    assert "area_notes has text that is cut short" in capsys.readouterr().out
    _, row = CalamineWorkbook.from_path(tmp_path / "prevalence.xlsx").get_sheet_by_name("area_notes").to_python()
    assert row == [2, datetime(2025, 4, 1, 6), "3 days", str(ID), "b", "x" * 32767, True]
    assert "x" * 40000 in (tmp_path / "csv/area_notes.csv").read_text()


@needs_postgres
def test_it_keeps_its_types_in_postgres(out):
    with new_schema() as (server, schema):
        assert main(["send", str(out), "--database", POSTGRES, "--schema", schema]) == 0
        [row] = server.execute("select * from area_notes")
        assert row == (2, datetime(2025, 4, 1, 6, tzinfo=UTC), "3 days", ID, "b", "x" * 40000, True)
        assert keys_of(server, "area_notes") == ['PRIMARY KEY ("Total")']


def test_a_view_that_fails_when_it_is_read_is_named(tmp_path):
    session = duckdb.connect().execute("create view mine as select ('x' || range)::integer as n from range(2)")
    with pytest.raises(InputError, match=r"Your model area_notes cannot be published \(Conversion Error"):
        add_own_tables(session, duckdb.connect(), [TABLE], tmp_path, is_synthetic=False)


def test_a_name_that_postgres_keeps_is_refused_only_if_the_study_sends(tmp_path):
    session = duckdb.connect().execute("create view mine as select 1.0 as xmin")
    add_own_tables(session, duckdb.connect(), [TABLE], tmp_path, is_synthetic=False)
    with pytest.raises(InputError, match="not published: the column xmin of area_notes has a name that PostgreSQL"):
        add_own_tables(session, duckdb.connect(), [TABLE], tmp_path, is_synthetic=False, will_be_sent=True)
