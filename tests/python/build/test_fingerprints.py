"""A refresh trusts these hashes, so each must move with all that its reader can read."""

import shutil
from collections import defaultdict
from itertools import pairwise

import pytest

from prevalence.build.fingerprints import input_fingerprints, study_fingerprint
from prevalence.build.run import Run
from prevalence.gate.inspection import read_kind
from reading import QOF_GROUPS, folder_at
from support import SHARED, needs_shared, write_study
from village import FILES, settings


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
        runs.append((study_fingerprint(run), input_fingerprints(run)))
    for (study, inputs), (next_study, next_inputs) in pairwise(runs):
        assert (study == next_study, moved(inputs, next_inputs)) == (True, {"registers"})


def test_any_other_setting_moves_the_studys(tmp_path):
    changes = [{}, {"seed": 2}, {"inputs__population__people": "count"}, {"synthetic": True}]
    runs = [village(tmp_path, **own) for own in changes]
    runs.append(runs[0].model_copy(update={"validates": True}))
    assert len(set(map(study_fingerprint, runs))) == len(runs)


def test_a_database_has_no_fingerprint(tmp_path):
    run = village(tmp_path, inputs__registers__file="lists.duckdb", inputs__registers__table="registers")
    assert [kind for kind, own in input_fingerprints(run).items() if own is None] == ["registers"]
