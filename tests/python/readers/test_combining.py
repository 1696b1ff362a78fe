"""Several files as one input, wide layouts, and files that are read a block at a time."""

import json
from collections import Counter

import numpy as np
import pandas as pd
import pytest

from prevalence.errors import InputError
from prevalence.readers import areas, delimited, folder, head_counts
from prevalence.readers.local_tables import local_table
from reading import folder_at, frame_of, inspected, read, small, write_book
from village import FILES, village

HOMES = {"file": "homes*", "area": "practice", "lsoa": "lsoa", "patients": ["n", "people"]}


def homes(path, files=None, reader=read, **changes):
    return reader(areas.registrations, path, study=small(path, files, inputs__registrations=HOMES | changes))


def test_stacked_files_may_differ_in_format_order_headings_and_decimal_mark(tmp_path):
    pd.DataFrame({"n": [80.125], "practice": "C", "lsoa": 7}).to_parquet(tmp_path / "homes_c.parquet")
    files = {"homes_a": "practice,lsoa,people\nA,1,1.234\nA,2,0.5", "homes_b": "N;LSOA;Practice\n1.234;1;B\n0,5;2;B"}
    rows = homes(tmp_path, files, stack=True)
    assert rows.to_numpy().tolist() == [
        ["A", "1", 1.234],
        ["A", "2", 0.5],
        ["B", "1", 1234],
        ["B", "2", 0.5],
        ["C", "7", 80.125],
    ]


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("practice,lsoa,n\nB,1,5\n\nB,2,lots", r'homes_b.csv: column n has "lots" in 1 row \(first: row 4\)'),
        ("practice,lsoa,n\nB,1,5\nA,1,5", r"homes_b.csv: row 3 repeats practice A, lsoa 1 .* homes_a.csv has it too"),
        ("practice,n\nB,5", 'homes_b.csv: There is no column "lsoa", which the other files'),
        ("practice,lsoa,n,n\nB,1,5,6", 'homes_b.csv: 2 columns answer to "n"'),
        ("practice,lsoa,n", "homes_b.csv has no rows"),
    ],
)
def test_a_fault_in_a_stack_names_its_own_file_and_row(tmp_path, second, message):
    with pytest.raises(InputError, match=message):
        homes(tmp_path, {"homes_a": "practice,lsoa,n\nA,1,5", "homes_b": second}, stack=True)


def test_stacked_files_of_two_dates_warn(tmp_path):
    files = {f"homes_2025-0{month}": f"practice,lsoa,n\nA,{month},5" for month in (4, 7)}
    _, findings = homes(tmp_path, files, inspected, stack=True, date="day")
    assert findings.query("outcome == 'warning'")["message"].tolist() == [
        "homes_2025-04.csv has rows of 2025-04-01 and homes_2025-07.csv has rows of 2025-07-01, but they are read as "
        "one table."
    ]


def test_sheets_and_folders_of_parquet_say_what_their_rows_do_not(tmp_path):
    write_book(
        tmp_path / "homes.xlsx", **{"Notes": [["x"]], "In A": [["lsoa", "n"], [1, 5]], "In B": [["lsoa", "n"], [1, 6]]}
    )
    expected = [["A", "1", 5], ["B", "1", 6]]
    assert homes(tmp_path, sheet="In *", stack=True, from_name="In {practice}").to_numpy().tolist() == expected
    with pytest.raises(InputError, match=r'homes.xlsx/In A: its name does not fit "At {practice}"'):
        homes(tmp_path, sheet="In *", stack=True, from_name="At {practice}")
    frame = pd.DataFrame(expected, columns=["practice", "lsoa", "n"])
    frame.to_parquet(tmp_path / "parts", partition_cols=["practice"], basename_template="part-{i}.parquet")
    (tmp_path / "parts/practice=A/_SUCCESS").touch()
    rows = homes(tmp_path, file="parts/*/*.parquet", stack=True, from_name="practice={practice}/*")
    assert rows.to_numpy().tolist() == expected


def smoking(path, reader=read, **files):
    table = {"file": ["first*", "second*"], "join": "lsoa", "area": "lsoa"}
    files = {"first": "lsoa,all,never\nE1,10,9\nE2,10,2\nE3,10,3"} | files
    return reader(local_table, path, "smoking", study=small(path, files, inputs__tables__smoking=table))


def test_a_join_keeps_the_first_files_rows_and_counts_those_that_do_not_join(tmp_path):
    rows, findings = smoking(tmp_path, inspected, second="current,LSOA\n8,E2\n5,E9\n1,E1")
    assert rows.dropna(subset="amount").query("level == 'yes'").set_index("zone_code")["amount"].to_dict() == {
        "E1": 1,
        "E2": 8,
    }
    [(outcome, affected, message)] = findings.query("check_name == 'rows_join'")[
        ["outcome", "affected", "message"]
    ].values
    assert (outcome, affected) == ("warning", 1)
    assert "second.csv: 2 rows joined first.csv on LSOA, and 1 there had none. 1 of its own did not join" in message


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("lsoa,current\nE1,1\nE2,8\nE1,1", "second.csv: row 4 repeats lsoa E1"),
        ("lsoa,current\nE3,7\nE2,8\nE1,one", r'second.csv: column current has "one" in 1 row \(first: row 4\)'),
        ("lsoa,current\nW1,1", "second.csv: no lsoa in it is in first.csv"),
        ("zone,current\nE1,1", 'second.csv: There is no column "lsoa"'),
        ("lsoa,current,all\nE1,1,10", '2 columns answer to "first.csv: all"'),
    ],
)
def test_a_fault_in_a_join_names_its_own_file_and_row(tmp_path, second, message):
    with pytest.raises(InputError, match=message):
        smoking(tmp_path, second=second)


def people(path, text, **changes):
    population = {"file": "people.csv", "area": "code", "wide": "{sex} {age}"} | changes
    rows = read(head_counts.population, path, study=small(path, {"people": text}, inputs__population=population))
    return rows[["area_code", "sex", "first_age", "last_age", "people"]].to_numpy().tolist()


@pytest.mark.parametrize(
    ("text", "changes"),
    [
        ("code,Persons 0-64,MALE_0_64,male65+,Female 0 64,Female \u2013 65_plus\n01,4,1,2,3,4", {}),
        (
            "A title\nArea,Male,,Female,\ncode,Under 65,65 years and over,Aged 64 years and under,65+\n01,1,2,3,4",
            {"heading_rows": 2},
        ),
        (
            "code,a,b,c,d,e\nId,n; Male: <65,error; Male: <65,n; Male: 65,n; Female: <65,n; Female: 65\n1,1,9,2,3,4",
            {"heading_rows": 2, "wide": "n; {sex}: {age}", "top_age": 65, "pad": {"code": 2}},
        ),
        ("code,sex,age,people\n01,male,0-64,1\n01,male,65+,2\n01,female,0-64,3\n01,female,65+,4", {}),
    ],
)
def test_wide_headings(tmp_path, text, changes):
    expected = [["male", 0, 64, 1], ["male", 65, 120, 2], ["female", 0, 64, 3], ["female", 65, 120, 4]]
    assert people(tmp_path, text, **changes) == [["01", *row] for row in expected]


@pytest.mark.parametrize(
    ("headings", "cells", "message"),
    [
        ("male 0-64,male 65+,female 0-64,female 65+", "1,2,x,4", r'"x" in 1 row \(first: row 2, under "female 0-64"\)'),
        ("male 0-64,male 65+,female 0-64,female 65ish", "1,2,3,4", '"65ish" .* which is no age band'),
        ("male 0-64,male 65+,female 0-64,femal 65+", "1,2,3,4", "no column is for sex female, age 65"),
        ("male 0-64,male 65+,female 0-64,female 65+,female 0-15", "1,2,3,4,1", "overlaps another age band"),
        ("men,women", "1,2", "no heading is like {sex} {age}"),
    ],
)
def test_a_fault_in_a_wide_file_names_its_heading(tmp_path, headings, cells, message):
    with pytest.raises(InputError, match=message):
        people(tmp_path, f"code,{headings}\nA,{cells}")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"inputs__population__wide": "{level}"}, "needs the same one or more of {sex}, {age}"),
        ({"inputs__population__wide": ["{age}", "{sex}{age}"]}, "needs the same"),
        ({"inputs__registers__wide": "{year}"}, '"wide" does not apply'),
        ({"inputs__tables__smoking__wide": "{sex}"}, '"wide" makes a long table'),
        ({"inputs__registers__stack": True, "inputs__registers__join": "a"}, '"stack" or "join", not both'),
        ({"inputs__registers__from_name": "{a}", "inputs__registers__join": "a"}, 'cannot go with "join"'),
        ({"inputs__registers__table": ["a", "b"]}, 'several tables need "stack'),
        ({"inputs__registers__table": "a", "inputs__registers__query": "b"}, "Give one of them"),
        ({"inputs__registers__file": None}, 'add "file"'),
        (
            {"inputs__population": None, "factors__sex__local": {"table": "smoking"}}
            | {"inputs__tables__smoking": {"file": "a", "area": "a", "wide": "{level}", "recode": {"a": "b"}}},
            "smoking.recode: this table says which areas there are",
        ),
    ],
)
def test_settings_that_cannot_go_together_are_refused_by_name(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        small(tmp_path, **changes)


def test_an_expression_that_looks_across_rows_sees_them_all(tmp_path):
    files = {"homes": "practice,lsoa,n\nA,1,5\nA,2,5\nB,1,5"}
    assert homes(tmp_path, files, where="count(*) over (partition by practice) = 2")["area_code"].tolist() == ["A", "A"]


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(delimited, "MARGIN", 400)
    monkeypatch.setattr(folder, "CHUNK_BYTES", 257)


@pytest.mark.usefixtures("small_blocks")
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\r\n"), ("utf-16", "\r"), ("cp1252", "\r\r\n")])
def test_a_file_of_many_blocks_keeps_its_rows_and_their_numbers(tmp_path, encoding, line_end):
    random, lines, expected = np.random.default_rng(1), ["A title", "", "practice,lsoa,n,remark"], {}
    for number in range(1500):
        name = "Caf\u00e9" if number > 700 else "A"
        lines += [""] * (random.random() < 0.05)
        lines.append(f"{name},L{number},{number}.5," + random.choice(["", '"two\nlines, ""quoted"""']))
        expected[len(lines)] = [name, f"L{number}", number + 0.5]
    text = "\n".join([*lines, "Total,,1,", "", "Source: made up", ""]).replace("\n", line_end)
    (tmp_path / "homes.csv").write_bytes(text.encode(encoding))
    assert len(list(delimited.delimited_blocks(folder.Located(tmp_path / "homes.csv").chunks(), [["n"]], None, 1))) > 20
    assert homes(tmp_path).T.to_dict("list") == expected


@pytest.mark.usefixtures("small_blocks")
@pytest.mark.parametrize(
    ("row", "message"),
    [(b"A,x,1,2", "row 502 has 4 cells under 3 headings, as when"), (b"Caf\xe9,x,1", "its text is not UTF-8")],
)
def test_a_fault_deep_in_a_file_is_found(tmp_path, row, message):
    rows = [f"Caf\u00e9,{number},1".encode() for number in range(1000)]
    (tmp_path / "homes.csv").write_bytes(b"\n".join([b"practice,lsoa,n", *rows[:500], row, *rows[500:]]))
    with pytest.raises(InputError, match=message):
        homes(tmp_path)


def test_a_build_parses_each_file_once_and_records_every_part(tmp_path, monkeypatch):
    parsed, chunks = Counter(), folder.Located.chunks
    monkeypatch.setattr(folder.Located, "chunks", lambda self: parsed.update([self.name]) or chunks(self))
    files = {"homes2": "practice,lsoa,n\nP2,E011,1"}
    warehouse = village(tmp_path, files, inputs__registrations=HOMES | {"stack": True})
    warehouse.ref("prevalence_estimates")
    warehouse.ref("data_quality")
    assert parsed == {f"{name}.csv": 1 for name in FILES | files}
    assert {one["file"] for one in json.loads(warehouse.query("from build_info")["inputs"].item())} == set(parsed)


def test_scores_are_never_stacked_on_ranks(tmp_path):
    study = small(
        tmp_path,
        {"smoking_a": "lsoa,score\nE1,5", "smoking_b": "lsoa,rank\nE2,1"},
        inputs__tables__smoking={"file": "smoking_*", "stack": True, "area": "lsoa"},
        factors__smoking={"local": {"table": "smoking", "score": "score", "rank": "rank"}, "levels": ["no", "yes"]},
    )
    with pytest.raises(InputError, match=r'smoking_b.csv: There is no column "score"'):
        read(local_table, tmp_path, "smoking", study=study)


def test_a_heading_that_joined_files_share_is_named_with_its_file(tmp_path):
    study = small(
        tmp_path,
        {"first": "lsoa,n\nE1,9", "second": "lsoa,n\nE1,1"},
        inputs__tables__smoking={"file": ["first*", "second*"], "join": "lsoa", "area": "lsoa"},
        factors__smoking__local__total=None,
        factors__smoking__levels={"no": {"columns": "first*: n"}, "yes": {"columns": "second*: n"}},
    )
    assert read(local_table, tmp_path, "smoking", study=study)["amount"].tolist() == [9, 1]


def test_a_stacked_file_may_have_its_own_bands_but_not_fewer_years(tmp_path):
    files = {"a": "code,F_0_49,F_50_plus,M_0_49,M_50_plus\nA,1,2,3,4", "b": "code,F_0_plus,M_0_9,M_10_plus\nB,5,6,7"}
    population = {"file": "list_*.csv", "stack": True, "area": "code", "wide": "{sex}_{age}"}
    sexes = {"female": {"labels": "F"}, "male": {"labels": "M"}}
    study = small(tmp_path, inputs__population=population, factors__sex__levels=sexes)
    for name, text in files.items():
        (tmp_path / f"list_{name}.csv").write_text(text + "\n")
    rows = frame_of(head_counts.population(study, folder_at(tmp_path)))
    assert rows.groupby("area_code")["people"].agg(list).to_dict() == {"A": [1, 2, 3, 4], "B": [5, 6, 7]}
    (tmp_path / "list_b.csv").write_text("code,F_0_plus,M_0_9\nB,5,6\n")
    with pytest.raises(InputError, match=r"b\.csv: no column is for sex m, age 10"):
        head_counts.population(study, folder_at(tmp_path))
