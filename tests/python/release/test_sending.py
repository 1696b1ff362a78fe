"""Releases sent to a real PostgreSQL server. whole_builds has the demo's, a stored one's and the study's setting."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal
from pathlib import Path
from uuid import uuid4

import duckdb
import psycopg
import pytest

from prevalence.cli import main
from prevalence.errors import InputError
from prevalence.release.releases import Releases
from prevalence.release.sending import transaction
from server import assert_holds, keys_of, new_schema
from support import POSTGRES, needs_postgres
from village import village

pytestmark = needs_postgres
TABLES = ("areas", "middle", "zones")
EDITIONS = " union ".join(f"select edition, count(*) from {name} group by 1" for name in TABLES)


def release(out, edition, rows=100, study="village", is_synthetic=False, keys=None, **queries):
    """Its tables say which edition they are of. A keyword gives another table, or None leaves one out."""
    tables = dict.fromkeys(TABLES, f"select 'a' || range as area_key, {edition} as edition from range({rows})")
    tables |= {"build_info": f"select '{study}' as study, {is_synthetic} as is_synthetic"} | queries
    with Releases(out).new("stamp") as folder:
        for name, query in tables.items():
            if query:
                duckdb.sql(query).write_parquet(str(folder / f"{name}.parquet"))
        (folder / "keys.json").write_text(json.dumps(keys or {}))
        (folder / "dictionary.csv").write_text(
            f"table_name,column_name,description\nareas,edition,It's 100% \\ {edition}\n"
        )
    return Releases(out).current


@pytest.fixture
def target():
    with new_schema() as both:
        yield both


@pytest.fixture
def server(target):
    return target[0]


@pytest.fixture
def send(target, tmp_path):
    return lambda *more: main(["send", str(tmp_path), *more, "--database", POSTGRES, "--schema", target[1]])


def reader(schema, **options):
    return psycopg.connect(POSTGRES, options=f"-c search_path={schema}", **options)


def wait_until(server, query):
    deadline = time.monotonic() + 120
    while not server.execute(query).fetchall():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_names_and_values_from_data_stay_text(tmp_path):
    texts = ["'); drop table areas; --", "\\.", "\n\\.\n", "", "NULL", 'Tŷ, "Gwyn"\r\n', "007", "%s", "\\N", None]
    numbers = [0.1 + 0.2, 5e-324, -1.7976931348623157e308, float("inf"), float("nan"), None]
    literals = (
        ", ".join(str(duckdb.ConstantExpression(one)) for one in texts),
        ", ".join(f"try_cast('{one}' as double)" for one in numbers),
    )
    odd = f"""select unnest([{literals[0]}]) as "a ""b"" %s; --", unnest([{literals[1]}]) as "Select" """
    folder = release(tmp_path, 1, odd=odd, single=f"select unnest([{literals[0]}]) as text")
    with new_schema(f'My "{uuid4().hex}" %s; --') as (server, schema):
        for _ in range(2):
            assert main(["send", str(tmp_path), "--database", POSTGRES, "--schema", schema]) == 0
            assert_holds(server, folder)
        assert [text for (text,) in server.execute("select text from single")] == texts


def test_a_teams_other_types_have_their_own(tmp_path, server, send):
    query = """select 1.50::decimal(9, 2) as a, date '2025-04-01' as b, ['x', 'y'] as c, {'n': 1} as d,
        'a\\x00'::blob as e, 'a' || chr(0) as f, 5::tinyint as g"""
    release(tmp_path, 1, mine=query)
    assert send() == 0
    expected = (Decimal("1.50"), date(2025, 4, 1), ["x", "y"], {"n": 1}, b"a\0", "a\ufffd", 5)
    assert server.execute("select * from mine").fetchall() == [expected]


def test_readers_in_a_loop_see_one_release_or_the_other(tmp_path, target, send):
    """Even while a column is added, and one in an older snapshot keeps the old rows of tables that it has not read."""
    release(tmp_path, 1, rows=50_000)
    assert send() == 0
    is_done = threading.Event()

    def read():
        seen = []
        with reader(target[1], autocommit=True) as own:
            while not is_done.is_set():
                seen.append(tuple(own.execute(EDITIONS)))
            return [*seen, tuple(own.execute(EDITIONS))]

    with ThreadPoolExecutor(1) as beside, reader(target[1]) as slow:
        slow.execute("set transaction isolation level repeatable read")
        slow.execute("select 1")
        reading = beside.submit(read)
        try:
            release(tmp_path, 2, rows=60_000)
            assert send() == 0
            wider = "select 'a' || range as area_key, 3 as edition, 1 as more from range(70000)"
            release(tmp_path, 3, rows=70_000, areas=wider, zones=wider)
            assert send() == 0
        finally:
            is_done.set()
        assert list(dict.fromkeys(reading.result())) == [((1, 50_000),), ((2, 60_000),), ((3, 70_000),)]
        assert slow.execute(EDITIONS).fetchall() == [(1, 50_000)]


def test_grants_views_and_indexes_survive_new_columns_and_lost_tables(tmp_path, target, send, capsys):
    (server, schema), role = target, f"r{uuid4().hex}"
    first = release(tmp_path, 1, extra="select 1 as one").resolve()
    assert send() == 0
    server.execute(f"create role {role}; grant usage on schema {schema} to {role}; grant select on areas to {role}")
    server.execute("create view mine as select edition, one from areas left join extra on true")
    server.execute("create index own on areas (edition)")
    try:
        release(tmp_path, 2, areas="select 'a' as area_key, 2 as edition, 0.5::double as added")
        assert send() == 0
        assert "The release has no extra: left empty" in capsys.readouterr().out
        assert server.execute("select * from mine").fetchall() == [(2, None)]
        assert server.execute("select to_regclass('own')::text, col_description('areas'::regclass, 2)").fetchall() == [
            ("own", "It's 100% \\ 2")
        ]
        assert send(first.name) == 0
        server.execute(f"set role {role}")
        assert server.execute("select distinct edition, added from areas").fetchall() == [(1, None)]
    finally:
        server.execute(f"reset role; drop owned by {role}; drop role {role}")


def test_a_key_is_primary_unless_it_has_nulls(tmp_path, server, send):
    for value, key, expected in [
        ("1", ["b", "a"], ["PRIMARY KEY (a, b)"]),
        ("null::integer", ["a", "b"], ["UNIQUE (a, b)"]),
        ("'text now'", ["a"], ["PRIMARY KEY (a)"]),
        ("null::varchar", [], []),
    ]:
        folder = release(tmp_path, 1, mine=f"select {value} as a, 2 as b", keys={"mine": key})
        assert send() == 0
        assert keys_of(server, "mine") == expected
        assert_holds(server, folder)
    assert keys_of(server, "areas") == ["PRIMARY KEY (area_key)"]


@pytest.mark.skipif(sys.platform == "win32", reason="it reads the exit status of a POSIX kill")
@pytest.mark.parametrize(("how", "code"), [("SIGKILL", -9), ("SIGTERM", 130), ("server", 7)])
def test_a_kill_part_way_leaves_the_old_release_whole(tmp_path, target, send, how, code):
    """A trigger holds up the last table, so the old rows are deleted and the other tables are filled by then."""
    (server, schema), first = target, release(tmp_path, 1).resolve()
    assert send() == 0
    server.execute(
        "create function stall() returns trigger language plpgsql "
        "as 'begin perform pg_advisory_xact_lock(17); return null; end'"
    )
    server.execute("create trigger stall before insert on zones execute function stall(); select pg_advisory_lock(17)")
    second = release(tmp_path, 2, rows=200)
    program = [
        Path(sys.executable).with_name("prevalence"),
        "send",
        tmp_path,
        "--database",
        POSTGRES,
        "--schema",
        schema,
    ]
    stalled = "from pg_locks where locktype = 'advisory' and objid = 17 and not granted"
    with subprocess.Popen(program, stdout=subprocess.DEVNULL) as process:
        try:
            wait_until(server, f"select {stalled}")
            assert_holds(server, first)
            server.execute(f"select pg_terminate_backend(pid) {stalled}") if how == "server" else process.send_signal(
                signal.Signals[how]
            )
            if how == "SIGKILL":
                process.wait()
        finally:
            server.execute("select pg_advisory_unlock(17)")
    assert process.returncode == code
    assert_holds(server, first)
    assert send() == 0
    assert_holds(server, second)


@pytest.mark.parametrize(
    ("theirs", "ours", "cause"),
    [
        ("alter table zones add check (edition = 1)", {}, "violates check constraint"),
        ("select", {"areas": "select 'twice' as area_key, 2 as edition from range(2)"}, "duplicate key"),
        ("create view mine as select edition from zones", {"zones": "select 'a' as edition"}, "used by a view"),
        ("create table mine as select 1", {"mine": "select 2"}, "the schema has its own mine"),
        ("create table mine (a text references areas on delete cascade)", {}, "would change your own rows"),
        ("select", {"mine": f"select 1 as {'a' * 64}"}, "is over 63 bytes"),
        ("select", {"mine": "select 1.0 as xmin"}, "the column xmin of mine has a name that PostgreSQL keeps"),
        ("select", {"mine": "select date '0001-01-01' - 2000000 as d"}, "COPY mine, line 1, column d"),
        ("create table old () inherits (zones)", {"zones": "select 'a' as edition"}, "your tables that inherit"),
        ("select", {"study": "town"}, 'holds the study "village", not the study "town"'),
        ("select", {"is_synthetic": True}, 'not the synthetic study "village"'),
    ],
)
def test_a_failure_leaves_the_old_release_and_has_its_own_code(tmp_path, server, send, capsys, theirs, ours, cause):
    first = release(tmp_path, 1).resolve()
    assert send() == 0
    server.execute(theirs)
    second = release(tmp_path, 2, **ours)
    assert send("--json") == 7
    summary = json.loads(capsys.readouterr().out.splitlines()[-1])
    assert (summary["status"], cause in summary["error"]) == ("not_sent", True), summary["error"]
    assert_holds(server, first)
    if "study" in cause:
        assert send("--replace") == 0
        assert_holds(server, second)


def test_a_reader_that_never_lets_go_holds_up_only_a_change_of_columns(tmp_path, target, send, capsys, monkeypatch):
    monkeypatch.setattr(transaction, "SECONDS_TO_WAIT", 1)
    release(tmp_path, 1)
    assert send() == 0
    with reader(target[1]) as stuck:
        stuck.execute("select from zones")
        second = release(tmp_path, 2).resolve()
        assert send() == 0
        release(tmp_path, 3, zones="select 1 as added")
        assert send() == 7
    assert "the columns of zones must change, and a reader keeps them open" in capsys.readouterr().err
    assert_holds(target[0], second)


def test_a_damaged_file_is_named(tmp_path, send, capsys):
    (release(tmp_path, 1) / "zones.parquet").write_bytes(b"PAR1")
    assert send() == 1
    assert "zones.parquet cannot be read" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["--database", POSTGRES, "--password-variable", "WRONG"], 7),
        (["--database", POSTGRES, "--password-variable", "hunter2"], 7),
        (["--database", POSTGRES, "--password-variable", "hunter2!"], 1),
        (["--database", POSTGRES, "--password", "hunter2"], 2),
        (["--database", POSTGRES, "--password=hunter2"], 2),
        (["--database", str(POSTGRES).replace("@", ":hunter2@")], 1),
        (["--database", f"{POSTGRES}?password=hunter2"], 1),
        (["--database", "host=127.0.0.1 password=hunter2"], 1),
        (["--database", POSTGRES, "--server", str(POSTGRES).replace("@", ":hunter2@")], 2),
        ([str(POSTGRES).replace("@", ":hunter2@"), "--database", POSTGRES], 1),
    ],
    ids=range(10),
)
def test_no_message_holds_the_password(tmp_path, capsys, monkeypatch, arguments, code):
    monkeypatch.setenv("WRONG", "hunter2")
    release(tmp_path, 1)
    assert main(["send", str(tmp_path), *arguments, "--json"]) == code
    assert "hunter2" not in "".join(capsys.readouterr())


def test_the_password_can_come_from_a_variable_of_the_users(tmp_path, send, monkeypatch):
    monkeypatch.setenv("MINE", os.environ["PGPASSWORD"])
    monkeypatch.delenv("PGPASSWORD")
    release(tmp_path, 1)
    assert (send(), send("--password-variable", "MINE")) == (7, 0)


@pytest.mark.parametrize(
    "setting",
    [
        "postgresql://me:hunter2@127.0.0.1/db",
        ["postgresql://me:hunter2@127.0.0.1/db"],
        [{"password": "hunter2"}],
        {"database": "postgresql://me:hunter2@127.0.0.1/db"},
        {"database": POSTGRES, "password": "hunter2"},
    ],
    ids=range(5),
)
def test_nor_does_the_refusal_of_a_study(tmp_path, setting):
    with pytest.raises(InputError, match="postgres") as refusal:
        village(tmp_path, postgres=setting).ref("study")
    assert "hunter2" not in str(refusal.value)


def test_without_the_driver_the_extra_is_named(tmp_path, send, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    release(tmp_path, 1)
    assert send() == 7
    assert '".[postgres]"' in capsys.readouterr().err


def test_a_servers_own_date_style_does_not_matter(tmp_path, server, send, monkeypatch):
    monkeypatch.setenv("PGOPTIONS", "-c datestyle=SQL,DMY")
    release(tmp_path, 1, mine="select date '2025-02-01' as day")
    assert (send(), server.execute("select * from mine").fetchall()) == (0, [(date(2025, 2, 1),)])


@pytest.mark.parametrize(("is_in_release", "code"), [(True, 7), (False, 0)])
@pytest.mark.parametrize(
    "theirs",
    [
        "drop table extra; create table extra as select 5 as one",
        "drop table extra; alter table middle rename to extra; delete from extra; insert into extra values (5)",
    ],
    ids=["new", "renamed"],
)
def test_a_table_that_took_the_name_of_ours_keeps_its_rows(tmp_path, server, send, capsys, theirs, is_in_release, code):
    release(tmp_path, 1, extra="select 1 as one", middle="select 1 as one")
    assert send() == 0
    server.execute(theirs)
    release(tmp_path, 2, extra="select 2 as one" * is_in_release)
    assert (send(), server.execute("select * from extra").fetchall()) == (code, [(5,)])
    assert ("the schema has its own extra" in capsys.readouterr().err) == is_in_release


def test_a_child_or_a_renamed_table_keeps_its_rows(tmp_path, server, send):
    release(tmp_path, 1)
    assert send() == 0
    server.execute("create table old () inherits (zones); insert into old select * from only zones")
    server.execute("alter table areas rename to areas_2024")
    release(tmp_path, 2, zones="select 'a' as area_key, 2 as edition, 1 as added")
    assert send() == 0
    for table, expected in {"old": (1, 100), "areas_2024": (1, 100), "only zones": (2, 1), "areas": (2, 100)}.items():
        assert server.execute(f"select edition, count(*) from {table} group by 1").fetchall() == [expected]
    assert keys_of(server, "areas") == ["PRIMARY KEY (area_key)"]


def test_an_earlier_versions_tables_are_taken_over_but_not_a_users(tmp_path, server, send):
    release(tmp_path, 1)
    assert send() == 0
    for name in (*TABLES, "build_info"):
        server.execute(f"alter table {name} drop constraint sent_as_{name}")
    server.execute("drop table middle; create table middle as select 5 as one")
    folder = release(tmp_path, 2, middle=None)
    assert (send(), send(), server.execute("select * from middle").fetchall()) == (0, 0, [(5,)])
    assert_holds(server, folder)


def test_a_users_own_table_with_the_ledgers_name_is_refused(tmp_path, target, send, capsys):
    server, schema = target
    server.execute(f"create schema {schema}; create table release_tables as select 5 as one")
    release(tmp_path, 1)
    assert (send(), "the schema has its own release_tables" in capsys.readouterr().err) == (7, True)


def test_a_foreign_key_stops_no_change_of_columns_or_new_key(tmp_path, server, send):
    release(tmp_path, 1)
    assert send() == 0
    server.execute("create unique index on zones (area_key)")
    for table in ("areas", "zones"):
        server.execute(f"create table of_{table} (area_key text references {table} (area_key) deferrable)")
        server.execute(f"insert into of_{table} values ('a1')")
    wider = "select 'a1' as area_key, 'second' as edition, 1 as added"
    folder = release(tmp_path, 2, areas=wider, zones=wider, keys={"zones": ["area_key"]})
    assert (send(), keys_of(server, "zones")) == (0, ["PRIMARY KEY (area_key)"])
    assert_holds(server, folder)


def test_tables_that_are_replicated_can_be_replaced_whatever_their_keys(tmp_path, target, send):
    server, schema = target
    editions = [("1", ["a"]), ("null::integer", ["a"]), ("null::integer", ["a"]), ("2", []), ("'b'", ["a"])]
    release(tmp_path, 1, mine="select 0 as a", keys={"mine": ["a"]})
    assert send() == 0
    server.execute(f"create publication {schema} for table areas, zones, mine, build_info, release_tables")
    try:
        for value, key in editions:
            folder = release(tmp_path, 2, mine=f"select {value} as a", keys={"mine": key})
            assert send() == 0
            assert_holds(server, folder)
    finally:
        server.execute(f"drop publication {schema}")


def test_what_json_cannot_hold_becomes_text(tmp_path, server, send):
    texts = r"""['NaN', 'a"-Infinity\', '\u0000', chr(0) || chr(1)]"""
    query = f"select ['nan'::double, 1.5] as l, {{'a': '-inf'::double, 'b': 'inf'::float}} as s, {texts} as t"
    release(tmp_path, 1, mine=query)
    expected = (["NaN", 1.5], {"a": "-Infinity", "b": "Infinity"}, ["NaN", 'a"-Infinity\\', "\\u0000", "\ufffd\1"])
    assert (send(), server.execute("select * from mine").fetchall()) == (0, [expected])


def test_long_names_that_start_alike_each_get_their_key(tmp_path, server, send):
    names = ["a" * 62 + last for last in "bc"]
    release(tmp_path, 1, keys={name: ["n"] for name in names}, **dict.fromkeys(names, "select 1 as n"))
    assert (send(), send(), [keys_of(server, name) for name in names]) == (0, 0, [["PRIMARY KEY (n)"]] * 2)


@pytest.mark.parametrize(
    ("option", "variable", "expected"), [("?connect_timeout=3", "9", 3), ("", "9", 9), ("", "", 30)]
)
def test_the_users_own_timeout_is_kept(tmp_path, monkeypatch, option, variable, expected):
    def connect(_, connect_timeout, **__):
        waits.append(int(connect_timeout))
        raise psycopg.OperationalError

    waits = []
    monkeypatch.setattr(psycopg, "connect", connect)
    monkeypatch.setenv("PGCONNECT_TIMEOUT", variable) if variable else monkeypatch.delenv("PGCONNECT_TIMEOUT", False)
    release(tmp_path, 1)
    assert (main(["send", str(tmp_path), "--database", POSTGRES + option]), waits) == (7, [expected])
