"""Inputs far beyond real use are refused, by the name of the limit."""

import gzip
import zipfile

import openpyxl
import pytest

from prevalence.errors import InputError
from prevalence.readers.sources import open_rows
from prevalence.study import limits, load_study
from prevalence.study.inputs import Source
from reading import ENGLAND, folder_at
from support import write_study
from village import settings

ROWS = b"a,b\n" * 15_000_000


def huge(path):
    with path.open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)


def zipped(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", ROWS)


def far_corner(path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["ZZ1000000"] = 1
    book.save(path)


@pytest.mark.parametrize(
    ("name", "write", "limit"),
    [
        ("a.csv", huge, "4,000,000,000 bytes"),
        ("a.csv.gz", lambda path: path.write_bytes(gzip.compress(ROWS)), "50,000,000 bytes"),
        ("a.zip", zipped, "50,000,000 bytes"),
        ("a.xlsx", zipped, "50,000,000 bytes"),
        ("a.xlsx", far_corner, "10,000,000 cells"),
        ("a.csv", lambda path: path.write_text(("x," * 10_000 + "x\n") * 2), "10,000"),
    ],
)
def test_files(tmp_path, name, write, limit):
    write(tmp_path / name)
    with pytest.raises(InputError, match=f"{name}.*more than the limit of {limit}"):
        open_rows(ENGLAND, folder_at(tmp_path), Source(file=name), "inputs.test", [["a"]])
    (tmp_path / name).unlink()


@pytest.mark.parametrize(
    ("sizes", "interactions", "message"),
    [
        ([201], [], "at most 200"),
        ([10] * 10, [], "40,000,000,000 cells"),
        ([40, 40], ["f0:f1"], "1,599 coefficients"),
        ([22] * 3, ["f0:f1", "f1:f2"], "10,648 cells of interacting factors"),
    ],
)
def test_models(tmp_path, sizes, interactions, message):
    factors = {f"f{i}": {"levels": list(range(size)), "survey_only": True} for i, size in enumerate(sizes)}
    changes = {f"factors__{name}": factor for name, factor in factors.items()}
    study = settings(conditions__cough={"outcome": "y", "terms": [*factors, *interactions]}, **changes)
    with pytest.raises(InputError, match=message):
        load_study(write_study(tmp_path, study))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a0: &a0 [x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40)), "200,000 values"),
        ("a: &a [*a]", "200,000 values"),
        ("a: " + "[" * 2000 + "]" * 2000, "nested too deeply"),
        ("#" * 1_000_001, "1,000,000 bytes"),
    ],
    ids=["aliases", "circle", "depth", "size"],
)
def test_study_files(tmp_path, text, message):
    (tmp_path / "study.yml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_study(tmp_path / "study.yml")
