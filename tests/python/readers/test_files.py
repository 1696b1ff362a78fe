import gzip
import zipfile

import pandas as pd
import pyreadstat
import pytest

from prevalence.errors import InputError
from prevalence.readers.folder import Folder
from prevalence.readers.sources import open_rows
from prevalence.study.ages import parse_ages
from prevalence.study.inputs import Source
from reading import ENGLAND, folder_at

TEXT = "Area Code,label,n\n007,None,0\nB,NA,1234.5\n"
FRAME = pd.DataFrame({"area_code": ["007", "B"], "label": ["None", "NA"], "n": [0, 1234.5]})


def opened(folder, wanted=("area_code", "n"), **settings):
    source, columns = Source(**{"file": "*"} | settings), [[one] for one in wanted]
    return open_rows(ENGLAND, folder_at(folder), source, "inputs.test", columns, optional=[["label"]]).in_memory()


def zipped(path, members=("inner.csv", "__MACOSX/._inner.csv")):
    with zipfile.ZipFile(path, "w") as archive:
        for member in members:
            archive.writestr(member, TEXT)


def workbook(path):
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"Notes": ["Area code is the key."] * 9}).to_excel(book, sheet_name="Notes", index=False)
        FRAME.to_excel(book, sheet_name="Data", index=False, startrow=11, startcol=1)
        book.sheets["Data"]["A1"], book.sheets["Data"]["A17"] = "A title", "Source: made up"


def text(content, encoding="utf-8"):
    return lambda path: path.write_bytes(content.encode(encoding))


WRITERS = {
    "plain.csv": text(TEXT),
    "bom.csv": text(TEXT.replace("\n", "\r\n"), "utf-8-sig"),
    "mac.csv": text(TEXT.replace("\n", "\r").rstrip()),
    "utf16.tab": text(TEXT.replace(",", "\t"), "utf-16"),
    "unmarked.txt": text(TEXT.replace(",", "|"), "utf-16-be"),
    "windows.csv": text("Caf\u00e9 survey\n" + TEXT, "cp1252"),
    "continental.csv": text("sep=;\nAREA_CODE;Label;N\n007;None;0\nB;NA;1.234,5\n"),
    "padded.csv": text('areaCode , label, n,\n="007", "None", 0.0,\n\n,,,\nB , NA, "1,234.5",\n'),
    "titled.csv": text(
        f"Table 1, revised\n\n{TEXT}Total,,1234.5\n\nSource: ONS, 2021\nSome swaps, for safety\nThe end\n"
    ),
    "packed.csv.gz": lambda path: path.write_bytes(gzip.compress(TEXT.encode())),
    "packed.zip": zipped,
    "columnar.parquet": FRAME.astype({"label": "category"}).to_parquet,
    "book.xlsx": workbook,
    "stata.dta": lambda path: pyreadstat.write_dta(FRAME, path),
    "spss.sav": lambda path: pyreadstat.write_sav(FRAME, path),
    "sas.xpt": lambda path: pyreadstat.write_xport(FRAME, path),
}


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_cells(tmp_path, name):
    WRITERS[name](tmp_path / name)
    table = opened(tmp_path)
    assert table.keys("AREA_CODE").tolist() == ["007", "B"]
    assert table.keys("label").tolist() == ["None", "NA"]
    assert table.numbers("n").tolist() == [0, 1234.5]


@pytest.mark.parametrize(
    ("delimiter", "cells", "are_whole", "numbers"),
    [
        (",", ["1,234", "56"], True, [1234, 56]),
        (",", ["1 234", "113.0"], True, [1234, 113]),
        (",", ["63.8%", "\u22121"], False, [63.8, -1]),
        (",", ["6.208", "7"], False, [6.208, 7]),
        (";", ["1,234", "0,5"], False, [1.234, 0.5]),
        (";", ["1.234", "1.234.567"], True, [1234, 1234567]),
        (",", ["*", "-", "[c]", "0"], True, [None, None, None, 0]),
        (",", ["1,234", "56"], False, "ambiguous"),
        (",", ["1,234", "5678"], True, "ambiguous"),
        (",", ["1.234", "56"], True, "ambiguous"),
        (";", ["1,234", "56"], True, "ambiguous"),
        (",", ["1.234", "63,8"], False, "ambiguous"),
    ],
)
def test_numbers_as_people_write_them(tmp_path, delimiter, cells, are_whole, numbers):
    pd.DataFrame({"area_code": "A", "n": cells}).to_csv(tmp_path / "a.csv", sep=delimiter, index=False)
    if numbers == "ambiguous":
        with pytest.raises(InputError, match=r"\(row 2\), which may be in thousands or a decimal"):
            opened(tmp_path).numbers("n", are_whole=are_whole)
        assert opened(tmp_path, decimal=cells[0][1]).numbers("n").iloc[0] == 1.234
    else:
        assert opened(tmp_path).numbers("n", are_whole=are_whole).replace(float("nan"), None).tolist() == numbers


def test_a_workbooks_real_number_is_never_in_thousands(tmp_path):
    pd.DataFrame({"area_code": "A", "n": [80.125, "63,8"]}).to_excel(tmp_path / "a.xlsx", index=False)
    assert opened(tmp_path).numbers("n").iloc[0] == 80.125


@pytest.mark.parametrize("first", ["Source Road Surgery", "*", "Note"])
def test_a_last_row_of_data_is_no_footnote(tmp_path, first):
    (tmp_path / "a.csv").write_text(f"name,area_code,n,remark\nx,A,1,y\n\n{first},B,2,\n")
    assert opened(tmp_path).numbers("n").tolist() == [1, 2]


def test_rows_keep_the_numbers_that_a_spreadsheet_shows(tmp_path):
    WRITERS["titled.csv"](tmp_path / "a.csv")
    (tmp_path / "b.csv").write_text(TEXT.replace("\nB", "\n\nB"))
    workbook(tmp_path / "c.xlsx")
    assert [opened(tmp_path, file=name + "*").cells.index.tolist() for name in "abc"] == [[4, 5], [2, 4], [13, 14]]


def test_another_code_page_must_be_named(tmp_path):
    text(TEXT.replace("None", "\u041c\u0438\u0440"), "cp1251")(tmp_path / "a.csv")
    with pytest.raises(InputError, match='set its "encoding"'):
        opened(tmp_path)
    assert opened(tmp_path, encoding="cp1251").keys("label").iloc[0] == "\u041c\u0438\u0440"


@pytest.mark.parametrize("name", ["a.csv.gz", "a.zip", "a.dta", "a.parquet", "a.csv", "a.xlsx"])
def test_a_damaged_file_is_named(tmp_path, name):
    (tmp_path / name).write_bytes(b"\x81\x00\x8d damaged")
    with pytest.raises(InputError, match=f"{name} cannot be read"):
        opened(tmp_path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "has no rows"),
        ("area_code,n\n", "has no rows"),
        ("area_code,x,n\nA,1,2\nB", "row 3 has 1 cells under 3 headings, so it may be cut short"),
        ("area_code,n\nA,B,2\nC,3\n", "row 2 has 3 cells under 2 headings, as when text lacks its quotes"),
        ('area_code,n\nA,1\n"B', "cannot be read"),
        ("area_code,n\nA,1\nA,2\nB,1\nB,2\nC,1", "cut short.*C has 1 rows where most areas have 2"),
        ("<!DOCTYPE html>\n<p>Moved</p>", "it is a web page"),
    ],
)
def test_an_empty_or_cut_off_file_is_named(tmp_path, content, message):
    (tmp_path / "a.csv").write_text(content)
    with pytest.raises(InputError, match=f"a.csv .*{message}"):
        opened(tmp_path)


@pytest.mark.parametrize("pattern", ["", ".", "**.csv", "[a].csv"])
def test_an_odd_pattern_finds_nothing(tmp_path, pattern):
    (tmp_path / "a.txt").write_text(TEXT)
    with pytest.raises(InputError, match="No file"):
        opened(tmp_path, file=pattern)


def test_patterns_must_match_one_file_in_or_out_of_a_zip(tmp_path):
    zipped(tmp_path / "download.zip", ["list-all.csv", "list-male.csv"])
    (tmp_path / "~$list-all.csv").write_text("")
    assert opened(tmp_path, file="*LIST-all*").name == "download.zip/list-all.csv"
    (tmp_path / "list-all.csv").write_text(TEXT)
    with pytest.raises(InputError, match=r"Several files .*download.zip/list-all.csv, list-all.csv"):
        opened(tmp_path, file="list-all*")


def test_the_first_folder_wins_even_with_a_fallback(tmp_path):
    for name in ("new/a.csv", "new/spare.csv", "old/a.csv", "old/b.csv"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(TEXT)
    folder = Folder([tmp_path / "new", tmp_path / "old"])
    taken = [folder.locate("x", Source(file=name, fallback="spare*")) for name in ("a*", "b*", "c*")]
    found = [one.path.relative_to(tmp_path).as_posix() for [one] in taken]
    assert found == ["new/a.csv", "new/spare.csv", "new/spare.csv"]


def test_an_expression_on_a_spoilt_number_points_at_it(tmp_path):
    (tmp_path / "a.csv").write_text("value\n1\nabout 2\n")
    with pytest.raises(InputError, match='Column value is text: row 3 has "about 2"'):
        opened(tmp_path, ["value"]).evaluate("100 - value", "amount")


@pytest.mark.parametrize(
    ("label", "ages"),
    [
        ("15_19", (15, 19)),
        ("Aged 16 to 24 years", (16, 24)),
        ("95+", (95, 120)),
        ("90 and over", (90, 120)),
        ("75_plus", (75, 120)),
        ("42", (42, 42)),
        ("Aged 4 years and under", (0, 4)),
        ("Under 5 years", (0, 4)),
        ("18 and 19 years", (18, 19)),
        ("18 and 65", None),
        ("ALL", None),
        ("24-16", None),
    ],
)
def test_age_labels(label, ages):
    assert parse_ages(label) == ages
