import gzip
import zipfile

import pandas as pd
import pyreadstat
import pytest

from prevalence.ages import parse_ages
from prevalence.errors import InputError
from prevalence.readers.table import Table
from prevalence.study.inputs import Source

TEXT = "Area Code,label,n\n007,None,0\nB,NA,1.5\n"
FRAME = pd.DataFrame({"area_code": ["007", "B"], "label": ["None", "NA"], "n": [0, 1.5]})


def zipped(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("inner.csv", TEXT)


WRITERS = {
    "plain.csv": lambda path: path.write_text(TEXT),
    "bom.csv": lambda path: path.write_bytes(TEXT.replace("\n", "\r\n").encode("utf-8-sig")),
    "utf16.tab": lambda path: path.write_text(TEXT.replace(",", "\t"), encoding="utf-16"),
    "packed.csv.gz": lambda path: path.write_bytes(gzip.compress(TEXT.encode())),
    "packed.zip": zipped,
    "columnar.parquet": FRAME.to_parquet,
    "stata.dta": lambda path: pyreadstat.write_dta(FRAME, path),
    "spss.sav": lambda path: pyreadstat.write_sav(FRAME, path),
    "sas.xpt": lambda path: pyreadstat.write_xport(FRAME, path),
}


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_cells(tmp_path, name):
    WRITERS[name](tmp_path / name)
    table = Table.open(tmp_path, Source(file="*"), "inputs.test")
    assert table.keys("AREA_CODE").tolist() == ["007", "B"]
    assert table.keys("label").tolist() == ["None", "NA"]
    assert table.numbers("n").tolist() == [0, 1.5]


@pytest.mark.parametrize("name", ["a.csv.gz", "a.zip", "a.dta", "a.parquet", "a.csv"])
def test_a_damaged_file_is_named(tmp_path, name):
    (tmp_path / name).write_bytes(b"\x81\x00\x8d damaged")
    with pytest.raises(InputError, match=f"{name} cannot be read"):
        Table.open(tmp_path, Source(file=name), "inputs.test")


@pytest.mark.parametrize("pattern", ["", ".", "**.csv", "[a].csv"])
def test_an_odd_pattern_finds_nothing(tmp_path, pattern):
    (tmp_path / "a.txt").write_text(TEXT)
    with pytest.raises(InputError, match="No file"):
        Table.open(tmp_path, Source(file=pattern), "inputs.test")


def test_a_pattern_must_match_one_file(tmp_path):
    with pytest.raises(InputError, match=r'matches "a\*" \(inputs.test.file\)'):
        Table.open(tmp_path, Source(file="a*"), "inputs.test")
    for name in ("a1.csv", "a2.csv"):
        (tmp_path / name).write_text(TEXT)
    with pytest.raises(InputError, match=r"Several files .*a1.csv, a2.csv"):
        Table.open(tmp_path, Source(file="a*"), "inputs.test")


def test_an_expression_on_a_spoilt_number_points_at_it(tmp_path):
    (tmp_path / "a.csv").write_text("value\n1\n2%\n")
    with pytest.raises(InputError, match='Column value is text: row 3 has "2%"'):
        Table.open(tmp_path, Source(file="a.csv"), "inputs.test").evaluate("100 - value", "amount")


@pytest.mark.parametrize(
    ("label", "ages"),
    [
        ("15_19", (15, 19)),
        ("Aged 16 to 24 years", (16, 24)),
        ("95+", (95, 120)),
        ("90 and over", (90, 120)),
        ("75_plus", (75, 120)),
        ("42", (42, 42)),
        ("ALL", None),
        ("24-16", None),
    ],
)
def test_age_labels(label, ages):
    assert parse_ages(label) == ages
