"""When a refresh must refuse the last build's fits. test_end_to_end.py runs real ones."""

import pytest

from village import FILES, village


@pytest.fixture(scope="module")
def hashes(tmp_path_factory):
    return village(tmp_path_factory.mktemp("village")).query("from fit_inputs").iloc[0]


def reason(folder, stamps, files=None, **changes):
    warehouse = village(folder, files, **changes)
    for table, stamp in zip("ab", stamps, strict=False):
        warehouse.connection.execute(f"create table {table} (x integer); comment on table {table} is '{stamp}'")
    path = folder / "reasons.sql"
    path.write_text("{{ why_fits_are_stale(['model.p.a', 'model.p.b'], ref('fit_inputs')) }}")
    return warehouse.connection.sql(warehouse.compile(path)).fetchall()[0][0]


def test_new_area_files_under_new_names_keep_them(hashes, tmp_path):
    files, stamp = {"newer": FILES["qof"].replace("60.0", "90")}, " ".join([*hashes, "build"])
    assert reason(tmp_path, [stamp, stamp], files, inputs__registers__file="newer.csv") is None


@pytest.mark.parametrize(
    ("stamps", "changes", "expected"),
    [
        (["{choices} {versions} {files} 1"] * 2, {"seed": 2}, "a setting in study.yml"),
        (["{choices} older {files} 1"] * 2, {}, "a package has been updated"),
        (["{choices} {versions} {files} 1", "{choices} {versions} {files} 2"], {}, "no one build"),
        (["{choices} {versions} {files} 1"], {}, "no one build"),
        ([], {}, "no one build"),
    ],
)
def test_they_are_refused_with_the_reason(hashes, tmp_path, stamps, changes, expected):
    assert expected in reason(tmp_path, [stamp.format(**hashes) for stamp in stamps], **changes)
