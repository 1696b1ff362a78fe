"""When a refresh must refuse the last build's fits. test_end_to_end.py runs real ones."""

import pytest
import yaml

from small_studies import plain
from support import write_study
from village import FILES, village
from warehouse import Warehouse

HASHES = "select fit_inputs.*, fit_code from fit_inputs cross join study"


@pytest.fixture(scope="module")
def hashes(tmp_path_factory):
    return village(tmp_path_factory.mktemp("village")).query(HASHES).iloc[0]


def reason(folder, stamps, files=None, **changes):
    return reason_in(village(folder, files, **changes), folder, stamps)


def reason_in(warehouse, folder, stamps):
    for table, stamp in zip("ab", stamps, strict=False):
        warehouse.connection.execute(f"create table {table} (x integer); comment on table {table} is '{stamp}'")
    path = folder / "reasons.sql"
    path.write_text("{{ why_fits_are_stale(['model.p.a', 'model.p.b'], ref('fit_inputs'), ref('study')) }}")
    return warehouse.connection.sql(warehouse.compile(path)).fetchall()[0][0]


def test_new_area_files_under_new_names_keep_them(hashes, tmp_path):
    files, stamp = {"newer": FILES["qof"].replace("60.0", "90")}, " ".join([*hashes, "build"])
    assert reason(tmp_path, [stamp, stamp], files, inputs__registers__file="newer.csv") is None


@pytest.mark.parametrize(
    ("stamps", "changes", "expected"),
    [
        (["{choices} {files} {respondents} {fit_code} 1"] * 2, {"seed": 2}, "a setting in study.yml"),
        (["{choices} {files} {respondents} older 1"] * 2, {}, "a package has been updated"),
        (
            ["{choices} {files} {respondents} {fit_code} 1", "{choices} {files} {respondents} {fit_code} 2"],
            {},
            "no one build",
        ),
        (["{choices} {files} {respondents} {fit_code} 1"], {}, "no one build"),
        ([], {}, "no one build"),
    ],
)
def test_they_are_refused_with_the_reason(hashes, tmp_path, stamps, changes, expected):
    assert expected in reason(tmp_path, [stamp.format(**hashes) for stamp in stamps], **changes)


def test_a_survey_whose_new_name_gives_other_rows_is_refused(tmp_path):
    study = plain(source="fitted")
    study.warehouse(tmp_path)
    settings, rows = yaml.safe_load((tmp_path / "study.yml").read_text()), study.files["survey"]
    settings["survey"] |= {"eligible": "year >= 2020"}
    settings["survey"]["waves"]["one"] = {"file": "wave_*.csv", "stack": True, "from_name": "wave_{year}.csv"}
    rows[:1000].to_csv(tmp_path / "wave_2019.csv", index=False)
    rows[1000:].to_csv(tmp_path / "wave_2022.csv", index=False)
    path = write_study(tmp_path, settings)
    stamp = " ".join([*Warehouse(path).query(HASHES).iloc[0], "build"])
    assert reason_in(Warehouse(path), tmp_path, [stamp, stamp]) is None
    (tmp_path / "wave_2019.csv").rename(tmp_path / "wave_2021.csv")
    assert "the survey gives other rows" in reason_in(Warehouse(path), tmp_path, [stamp, stamp])
