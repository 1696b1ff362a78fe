"""A refresh trusts these hashes, so each must move with all that its reader can read."""

import shutil
from collections import defaultdict
from itertools import pairwise

import pytest

import prevalence
from prevalence.build import fingerprints
from prevalence.build.fingerprints import code_fingerprints, input_fingerprints, study_fingerprint
from prevalence.build.run import Run
from prevalence.errors import InputError
from prevalence.gate.inspection import read_kind
from prevalence.warehouse.inputs import landing
from reading import QOF_GROUPS, folder_at
from small_studies import plain
from support import SHARED, needs_shared, write_study
from village import FILES, settings
from warehouse import Warehouse


def start(study, folder, data=""):
    return Run.start(str(study), str(data), str(folder / "work/warehouse.duckdb"), validates=False)


def village(folder, files=None, **changes):
    return start(write_study(folder, settings(**changes), **FILES | (files or {})), folder)


def moved(before, after):
    return {kind for kind in before if before[kind] != after[kind]}


@pytest.mark.parametrize(
    "study", ["demo", "ireland", "northern-ireland", "scotland", pytest.param("scotland-open", marks=needs_shared)]
)
def test_every_file_that_a_reader_reads_moves_its_fingerprint(study, tmp_path):
    data = shutil.copytree(SHARED / "data/scotland", tmp_path / "data") if study == "scotland-open" else ""
    run, kinds_of = start(study, tmp_path, data), defaultdict(set)
    for kind in input_fingerprints(run):
        more = {"qof_groups": QOF_GROUPS} if kind == "registers" else {}
        read_kind(run.study, folder := folder_at(run.data_dirs), kind, **more)
        for entry in (entry for facts in folder.facts.values() for entry in facts.get("files", [])):
            kinds_of[run.data_dirs[0] / entry["file"]].add(kind)
    assert len(kinds_of) > 1
    for path, kinds in kinds_of.items():
        before, text = input_fingerprints(run), path.read_bytes()
        path.unlink()
        path.write_bytes(text + b"\n")
        assert moved(before, input_fingerprints(run)) >= kinds, path


def test_a_newer_file_or_a_new_setting_for_registers_moves_theirs_alone(tmp_path):
    pattern, runs = {"inputs__registers__file": "qof*.csv"}, []
    for files, changes in [({}, {}), ({}, pattern), ({"qof_2425": FILES["qof"]}, pattern)]:
        run = village(tmp_path, files, **changes)
        runs.append((study_fingerprint(run, "code"), input_fingerprints(run)))
    for (study, inputs), (next_study, next_inputs) in pairwise(runs):
        assert (study == next_study, moved(inputs, next_inputs)) == (True, {"registers"})


def test_any_other_setting_moves_the_studys(tmp_path):
    changes = [{}, {"seed": 2}, {"inputs__population__people": "count"}, {"synthetic": True}]
    runs = [village(tmp_path, **own) for own in changes]
    runs.append(runs[0].model_copy(update={"validates": True}))
    assert len({study_fingerprint(run, "code") for run in runs}) == len(runs)


def test_a_database_has_no_fingerprint(tmp_path):
    run = village(tmp_path, inputs__registers__file="lists.duckdb", inputs__registers__table="registers")
    assert [kind for kind, own in input_fingerprints(run).items() if own is None] == ["registers"]


def unknown(run):
    return {kind for kind, own in input_fingerprints(run).items() if own is None}


@pytest.mark.parametrize(
    "where",
    [
        "closes is null or closes::date > CURRENT_DATE",
        "closes::timestamp > current_localtimestamp()",
        "closes::timestamp > localtimestamp -- still open",
        "age(born::date) > interval 16 year",
        "seen::date > ago(interval 1 year)",
        'year("now" ()) = year',
        "random() < 0.5",
        "n in (select range from range(9) using sample 1)",
    ],
)
def test_an_expression_that_reads_the_clock_or_draws_lots_leaves_its_input_no_fingerprint(tmp_path, where):
    assert unknown(village(tmp_path, inputs__population__where=where)) == {"population"}


def test_nor_has_a_table_whose_factor_has_one(tmp_path):
    level = {"amount": "current * (year(today()) - 2000) / 100"}
    assert "tables" in unknown(village(tmp_path, factors__smoking__levels__yes=level))


@pytest.mark.parametrize(
    "where", ["year(closes::date + 1) - age > 2020", "note != 'now()' and today = 1", "if(n < 0, error('no'), true)"]
)
def test_other_expressions_and_prose_leave_it_one(tmp_path, where):
    assert unknown(village(tmp_path, inputs__population__where=where, description="By age (as of now)")) == set()


def test_a_boundary_file_that_moves_to_another_level_moves_their_fingerprint(tmp_path):
    source = {"file": "people.csv", "optional": True}
    runs = [village(tmp_path, inputs__boundaries={level: source}) for level in ("pcn", "sub_icb")]
    assert moved(*map(input_fingerprints, runs)) == {"boundaries"}


@pytest.mark.parametrize(
    ("name", "expected"),
    [("package/stats/a.py", [True, True]), ("models/risk/a.py", [False, True]), ("macros/a.sql", [False, True])],
)
def test_new_code_under_the_same_version_is_seen(tmp_path, monkeypatch, name, expected):
    monkeypatch.setattr(prevalence, "__file__", str(tmp_path / "package/__init__.py"))
    monkeypatch.setattr(fingerprints, "PROJECT_DIR", tmp_path)
    (tmp_path / name).parent.mkdir(parents=True)
    hashes = []
    for text in ("1", "2"):
        (tmp_path / name).write_text(text)
        hashes.append(code_fingerprints())
    assert [one != other for one, other in zip(*hashes, strict=True)] == expected


def test_a_file_that_is_written_while_it_is_read_stops_the_build(tmp_path, monkeypatch):
    def read_and_write(*arguments, **more):
        result = read_kind(*arguments, **more)
        (tmp_path / "people.csv").write_text(FILES["people"])
        return result

    monkeypatch.setattr(landing, "read_kind", read_and_write)
    with pytest.raises(InputError, match=r"people\.csv changed while the build was reading"):
        Warehouse(write_study(tmp_path, settings(), **FILES)).ref("read_population")


def test_so_does_a_model_file_that_changes_between_the_models_that_open_it(tmp_path):
    warehouse = plain(source="model_file").warehouse(tmp_path)
    warehouse.ref("stg_survey")
    (tmp_path / "model.json").write_text((tmp_path / "model.json").read_text().replace("3000", "3001"))
    with pytest.raises(InputError, match=r"model\.json changed while the build was reading"):
        warehouse.ref("risk_coefficients")
