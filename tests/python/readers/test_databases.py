"""Tables and queries as inputs."""

import json
import os
import shutil
import sqlite3
import tempfile
from contextlib import closing

import duckdb
import numpy as np
import pandas as pd
import psycopg
import pytest

from prevalence.errors import InputError
from prevalence.readers import areas, databases
from reading import inspected, read, small
from support import POSTGRES, command, fingerprint, needs_postgres, postgres_schema, write_study
from village import FILES, settings

TABLES = {
    "homes": pd.DataFrame({"practice": ["007", "B"], "lsoa": [1, 2], "n": [80.125, 5.7]}),
    "more": pd.DataFrame({"practice": ["C"], "lsoa": [1], "n": [-1.0]}),
}
EXPECTED = [["007", "1", 80.125], ["B", "2", 5.7]]


@pytest.fixture(params=["duckdb", "sqlite", pytest.param("postgres", marks=needs_postgres)])
def database(request, tmp_path):
    """Its settings, and what goes in front of a table's name."""
    narrow = {name: rows.astype({"n": np.float32}) for name, rows in TABLES.items()}
    if request.param == "postgres":
        with postgres_schema(**narrow) as schema:
            yield {"database": POSTGRES}, f"{schema}."
        return
    with closing((duckdb if request.param == "duckdb" else sqlite3).connect(tmp_path / "a#b.db")) as connection:
        for name, rows in TABLES.items():
            connection.from_df(narrow[name]).create(name) if request.param == "duckdb" else rows.to_sql(
                name, connection
            )
    yield {"file": "*.db"}, "main."


def homes(path, place, reader=read, **changes):
    columns = {"area": "practice", "lsoa": "lsoa", "patients": "n"}
    return reader(areas.registrations, path, study=small(path, inputs__registrations=place | columns | changes))


def test_a_table_or_a_query_is_read_and_its_rows_are_fingerprinted(tmp_path, database):
    place, schema = database
    hashes = []
    for changes, expected in [
        ({"table": f"{schema}homes"}, EXPECTED),
        ({"query": f"select * from {schema}homes where practice not like 'x%' -- all of them"}, EXPECTED),
        ({"query": f"select * from {schema}homes where lsoa = 2;"}, EXPECTED[1:]),
    ]:
        rows, findings = homes(tmp_path, place, inspected, **changes)
        assert rows.to_numpy().tolist() == expected
        hashes.append(findings["sha256"][0])
    assert hashes[0] == hashes[1] != hashes[2]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"table": ["{}homes", "{}more"], "stack": True}, r'more: column n has "-1" in 1 row \(first: row 1\)'),
        ({"table": ["{}absent"]}, "absent cannot be read: .*absent"),
        ({"query": "select * from {}homes where false"}, "query has no rows"),
        ({"query": "select practice from {}homes"}, 'There is no column "lsoa"'),
    ],
)
def test_a_table_meets_the_same_gate(tmp_path, database, changes, message):
    place, schema = database
    changes = json.loads(json.dumps(changes).replace("{}", schema))
    with pytest.raises(InputError, match=message):
        homes(tmp_path, place, **changes)


@pytest.mark.parametrize(
    "query",
    [
        "delete from {0}homes returning *",
        "with gone as (delete from {0}homes returning *) select * from gone",
        "select 1) as one; commit; delete from {0}homes; select * from (select * from {0}more",
    ],
)
def test_a_query_cannot_write(tmp_path, database, query):
    place, schema = database
    with pytest.raises(InputError, match="query cannot be read"):
        homes(tmp_path, place, query=query.format(schema))
    assert homes(tmp_path, place, table=f"{schema}homes").to_numpy().tolist() == EXPECTED


def test_a_database_needs_a_table_and_a_table_needs_a_database(tmp_path):
    duckdb.connect(tmp_path / "a.duckdb").close()
    with pytest.raises(InputError, match=r'a.duckdb cannot be read: it is a database. Say what to read .* "table"'):
        homes(tmp_path, {"file": "a.duckdb"})
    with pytest.raises(InputError, match="it is not an unpacked DuckDB or SQLite file"):
        homes(tmp_path, {"file": "study.yml"}, table="homes")


@pytest.mark.parametrize(
    "place",
    [
        {"database": "postgresql://me:s3cret@127.0.0.1/db"},
        {"database": "postgresql://me:s3/cr@et@127.0.0.1/db"},
        {"database": "postgresql://jo%40example.org:s3cret@127.0.0.1/db"},
        {"database": "postgresql://me:s3/c?r=et@127.0.0.1/db"},
        {"database": "postgresql://127.0.0.1:5432/db?user=jo@example.org&sslpassword=s3cret"},
        {"database": "postgresql://127.0.0.1/db?password=s3cret"},
        {"database": "postgresql://127.0.0.1/db?pass%77ord=s3cret"},
        {"database": "host=127.0.0.1 password=s3cret"},
        {"database": "postgresql://127.0.0.1/db", "password_variable": "s3cret!"},
        {"database": "postgresql://127.0.0.1/db", "password": "s3cret"},
    ],
)
def test_a_password_in_a_study_is_refused_and_not_repeated(tmp_path, place):
    with pytest.raises(InputError, match=r"inputs\.registrations") as caught:
        small(tmp_path, inputs__registrations=settings()["inputs"]["registrations"] | place | {"table": "homes"})
    assert "s3" not in str(caught.value).replace(str(tmp_path), "")


@needs_postgres
def test_a_wrong_password_reaches_no_message_and_no_file(tmp_path):
    place = {"database": POSTGRES, "table": "homes", "password_variable": "WAREHOUSE_KEY"}
    with pytest.raises(InputError, match='no variable of the name that "password_variable" gives'):
        homes(tmp_path, place)
    study = write_study(
        tmp_path, settings(**{f"inputs__registrations__{key}": own for key, own in place.items()}), **FILES
    )
    wrong = os.environ["PGPASSWORD"][::-1]
    result = command("prevalence", "check", study, "--out", tmp_path / "out", cwd=tmp_path, WAREHOUSE_KEY=wrong)
    assert result.returncode == 1
    assert "password authentication failed" in result.stderr
    assert wrong not in result.stdout + result.stderr
    assert [path for path in tmp_path.rglob("*") if path.is_file() and wrong.encode() in path.read_bytes()] == []


@pytest.mark.parametrize(
    "address",
    [
        "postgresql://127.0.0.1:5432/db?user=jo@example.org",
        "postgresql://me@[::1]:5432,127.0.0.1:5433/db?application_name=a:b@c",
        "postgresql://jo%40example.org@127.0.0.1:5432/db?require_auth=password",
    ],
)
def test_an_address_with_no_password_is_taken(tmp_path, address):
    place = settings()["inputs"]["registrations"] | {"database": address, "table": "homes"}
    assert "password" not in psycopg.conninfo.conninfo_to_dict(address)
    assert small(tmp_path, inputs__registrations=place).inputs.registrations.database == address


@needs_postgres
def test_a_servers_own_styles_and_endless_dates_change_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("PGOPTIONS", "-c datestyle=SQL,DMY -c intervalstyle=iso_8601 -c extra_float_digits=-12")
    query = """select '007' as practice, 1 as lsoa, 80.0625::float8 as n, now() as seen, interval '1 day' as wait,
        date 'infinity' as ends, timestamptz '-infinity' as starts, date '01/02/2025' as day"""
    rows = homes(tmp_path, {"database": POSTGRES}, query=query, where="day = '2025-02-01' and ends = 'infinity'")
    assert rows.to_numpy().tolist() == [["007", "1", 80.0625]]


@pytest.mark.parametrize("state", ["closed", "open", "copied with its log"])
def test_sqlite_with_a_write_ahead_log_is_read_whole_and_gets_no_file_beside_it(tmp_path, state):
    folder = tmp_path / "data"
    folder.mkdir()
    with closing(sqlite3.connect(folder / "lists.db")) as writer:
        writer.execute("pragma journal_mode = wal")
        TABLES["homes"].to_sql("homes", writer)
        if state == "closed":
            writer.close()
        elif state != "open":
            folder = shutil.copytree(folder, tmp_path / "copy", ignore=shutil.ignore_patterns("*-shm"))
        before = {path.name for path in folder.iterdir()} | {"study.yml"}
        for _ in range(2):
            assert homes(folder, {"file": "lists*"}, table="homes").to_numpy().tolist() == EXPECTED
        assert {path.name for path in folder.iterdir()} == before


def test_sqlite_that_is_written_while_it_is_read_without_a_lock_is_refused(tmp_path):
    with closing(sqlite3.connect(path := tmp_path / "lists.db")) as writer:
        writer.executescript("pragma journal_mode = wal; create table homes as select 1 as n")
    next(blocks := databases.file_blocks(path, "select * from homes", "100MB"))
    os.utime(path, (0, 0))
    with pytest.raises(ValueError, match="it changed while it was read"):
        list(blocks)


def test_duckdb_spills_among_the_temporary_files(tmp_path, monkeypatch):
    data, scratch = tmp_path / "data", tmp_path / "scratch"
    data.mkdir()
    scratch.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    duckdb.connect(data / "big.duckdb").close()
    before, query = fingerprint(data), "select range, md5(range::varchar) as h from range(3000000) order by h"
    first, other = (databases.file_blocks(data / "big.duckdb", one, "100MB") for one in (query, "select 1"))
    assert (next(first).cells["h"].is_monotonic_increasing, len(next(other).cells)) == (True, 1)
    assert (len(list(scratch.iterdir())), fingerprint(data)) == (1, before)
