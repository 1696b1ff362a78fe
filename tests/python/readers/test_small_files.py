"""A small file never decides how much is held, and a sheet's XML is read however it is spelt."""

import io
import re
import zipfile

import openpyxl
import pytest

from prevalence.errors import InputError
from prevalence.readers.folder import Folder
from prevalence.readers.sheet_xml import unreadable_cells
from prevalence.study.inputs import File
from prevalence.study.plain_yaml import read_mapping

MERGES = "a0: &a0 {x: 1}\n" + "".join(f"a{n + 1}: &a{n + 1} {{<<: [*a{n}, *a{n}]}}\n" for n in range(60))
ROWS = """<row r="2"><c r="A2"><v>1</v></c><c r="B2" t="e"><v>#DIV/0!</v></c></row>
    <row r="3"><c r="A3"><f>1&gt;2</f></c><c r="B3" t="str"><f>""</f><v></v></c><c r="C3"><f>2</f><v>2</v></c></row>"""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MERGES, "200,000 values"),
        (f"a: &a {'x' * 20_000}\nb: [{'*a,' * 1000}]", "10,000,000 letters"),
        (f"a: &a [{'*a,' * 20_000}]", "200,000 values"),
        (f"a: {'1' * 5000}", "has a value that cannot be read"),
        ("a: !!timestamp soon", "has a value that cannot be read"),
    ],
    ids=["merges", "long text", "wide circle", "long number", "tag"],
)
def test_a_study(tmp_path, text, message):
    (tmp_path / "study.yml").write_text(text)
    with pytest.raises(InputError, match=f"study.yml .*{message}"):
        read_mapping(tmp_path / "study.yml")


def test_a_zips_members_count_together(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(6):
            archive.writestr(f"part{number}.csv", bytes(10_000_000))
    assert len(Folder([tmp_path]).locate("inputs.test", File(file="part1.csv"))) == 1
    with pytest.raises(InputError, match=r"a\.zip unpacks to more than the limit of 50,000,000 bytes"):
        Folder([tmp_path]).locate("inputs.test", File(file="part*.csv", stack=True))


def book(rows, respell=str):
    sheet = f'<worksheet xmlns="urn:sheet"><sheetData><row r="1"/>{rows}</sheetData></worksheet>'
    openpyxl.Workbook().save(blank := io.BytesIO())
    with zipfile.ZipFile(blank) as old, zipfile.ZipFile(content := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, respell(sheet) if name.endswith("sheet1.xml") else old.read(name))
    return content.getvalue()


@pytest.mark.parametrize(
    "respell",
    [
        str,
        lambda xml: re.sub(r"<(/?)(\w)", r"<\1x:\2", xml).replace("xmlns=", "xmlns:x="),
        lambda xml: re.sub(r'="(.*?)"', r" = '\1'", xml).replace("<c ", "<c\n"),
        lambda xml: re.sub(r' r="\w+"', "", xml),
    ],
    ids=["usual", "prefixed", "other quotes", "no places"],
)
def test_errors_and_formulas_with_no_result_are_found(respell):
    assert list(unreadable_cells(book(ROWS, respell), "Sheet")) == [((1, 1), "#DIV/0!"), ((2, 0), "=1>2")]


def test_an_error_far_outside_the_table_is_refused():
    with pytest.raises(ValueError, match="more than the limit of"):
        list(unreadable_cells(book('<row r="900000"><c r="ZZ900000" t="e"><v>#N/A</v></c></row>'), "Sheet"))
