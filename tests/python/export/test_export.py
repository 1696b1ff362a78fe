"""Exports of the village, whose figures can be worked out by hand."""

import csv
import errno
import gzip
import json
import shutil

import openpyxl
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from prevalence.cli import main
from prevalence.export import files, sheets, workbook
from prevalence.release.publish import publish
from prevalence.release.releases import Releases
from prevalence.release.summary import describe_release, release_facts
from prevalence.warehouse import Run
from support import SHARED, fingerprint, needs_shared
from village import OLD, OLD_SMOKER, YOUNG, YOUNG_SMOKER, village

NAMES = ["=1+1", "+44", "-2", "@home", "#N/A", "bell\a", 'Tŷ, "Gwyn"']
HIERARCHY = {"file": "names.csv", "area": "practice", "name": "name"}
# In 007, a fifth of those with a home smoke; 80 + 220 are aged 16 to 64 and 100 are older. In P2, four fifths smoke.
CASES = {"007": 300 * (0.8 * YOUNG + 0.2 * YOUNG_SMOKER) + 100 * (0.8 * OLD + 0.2 * OLD_SMOKER)}
CASES["P2"] = 50 * (0.2 * YOUNG + 0.8 * YOUNG_SMOKER)


def publish_village(folder, synthetic):
    names = {"names": "practice,name\n007,=SUM(A1)\nP2,Hill"}
    warehouse = village(folder, names, synthetic=synthetic, inputs__hierarchy=HIERARCHY)
    tables = ["areas", "build_info", "conditions", "data_quality", "excluded_areas", "prevalence_estimates"]
    for name in tables:
        warehouse.ref(name)
    # A table that the export has never heard of.
    warehouse.put("novel", pd.DataFrame({"name": NAMES, "year": 2030, "rate": [-1.5] * 6 + [float("inf")]}))
    warehouse.connection.execute("comment on column novel.rate is 'It''s new; \"quite\" new.'")
    contents = [(name, "table") for name in [*tables, "novel"]]
    return publish(warehouse.connection, contents, {}, Run.of(warehouse.ref("study")), False, []).parent


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return publish_village(tmp_path_factory.mktemp("village"), synthetic=True)


@pytest.fixture(scope="module")
def exported(out):
    before = fingerprint(out / "releases")
    assert main(["export", str(out), "--period", "2024/25"]) == 0
    assert fingerprint(out / "releases") == before
    return out / "exports" / Releases(out).current_id()


def export(out, to, *arguments):
    return main(["export", str(out), "--to", str(to), *arguments])


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def read_sheets(folder):
    """With another library than the one that wrote them."""
    book = CalamineWorkbook.from_path(folder / "prevalence.xlsx")
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_csv_text_never_starts_a_formula_and_numbers_keep_their_sign(exported):
    rows = read_csv(exported / "csv/novel.csv")
    assert [row["name"] for row in rows] == ["'=1+1", "'+44", "'-2", "'@home", *NAMES[4:]]
    assert rows[0]["rate"] == "-1.5"


def test_the_workbook_holds_the_figures_and_keeps_text_as_text(exported):
    book = read_sheets(exported)
    assert list(book) == ["About", "prevalence_estimates", "novel", "conditions", "areas", "data_quality", "Columns"]
    rows = pd.DataFrame(book["prevalence_estimates"][1:], columns=book["prevalence_estimates"][0])
    assert dict(rows[["area_code", "cases"]].values) == pytest.approx(CASES | {"ALL": sum(CASES.values())})
    assert rows["area_name"].tolist() == ["Everywhere", "=SUM(A1)", "Hill"]
    assert [row[0] for row in book["novel"][1:]] == [name.replace("\a", "\ufffd") for name in NAMES]
    assert book["novel"][-1][2] == "inf"
    assert ["novel", "rate", "double", 'It\'s new; "quite" new.'] in book["Columns"]


def test_the_workbook_is_laid_out_for_reading(exported):
    book = openpyxl.load_workbook(exported / "prevalence.xlsx")
    assert (book["novel"].freeze_panes, book["novel"].auto_filter.ref) == ("A2", "A1:C8")
    assert [cell.number_format for cell in book["novel"][2]] == ["@", "0", "0.000"]
    formats = {heading.value: cell.number_format for heading, cell, *_ in book["prevalence_estimates"].columns}
    assert [formats[name] for name in ("population", "cases", "prevalence")] == ["#,##0", "#,##0.0", "0.00%"]


def test_fingertips_rows_are_percentages(exported):
    country, practice, _ = read_csv(exported / "fingertips.csv")
    figures = [float(practice[heading]) for heading in ("Value", "Count", "Denominator")]
    assert figures == pytest.approx([100 * CASES["007"] / 400, CASES["007"], 400])
    assert (
        practice.items()
        >= {
            **{"Area Code": "007", "Area Name": "'=SUM(A1)", "Area Type": "GPs", "Parent Name": "Everywhere"},
            **{"Sex": "Persons", "Age": "16+ yrs", "Time period": "2024/25", "Time period Sortable": "20240000"},
            "Lower CI 99.8 limit": "",
        }.items()
    )
    own = pd.read_csv(exported / "csv/prevalence_estimates.csv").set_index("area_code").loc["007"]
    limits = [float(practice[f"{end} CI 95.0 limit"]) for end in ("Lower", "Upper")]
    assert limits == pytest.approx([100 * own["lower_95"], 100 * own["upper_95"]])
    assert own["interval_note"] in practice["Value note"]
    assert "Low coverage" in practice["Value note"]
    assert (country["Area Type"], country["Parent Code"]) == ("Everywhere", "")


@needs_shared
def test_fingertips_headings_are_those_of_a_real_download(exported):
    with gzip.open(SHARED / "data/checks/indicator-data-93553-imd2019-gp.csv.gz", "rt", encoding="utf-8-sig") as real:
        assert list(read_csv(exported / "fingertips.csv")[0]) == next(csv.reader(real))


def test_only_synthetic_results_are_marked_and_in_every_format(exported, tmp_path):
    assert export(publish_village(tmp_path, synthetic=False), tmp_path / "real") == 0
    for folder, is_synthetic in [(exported, True), (tmp_path / "real", False)]:
        assert {row["is_synthetic"] for row in read_csv(folder / "csv/areas.csv")} == {str(is_synthetic).lower()}
        assert {"SYNTHETIC" in row["Indicator Name"] for row in read_csv(folder / "fingertips.csv")} == {is_synthetic}
        assert ("SYNTHETIC" in str(read_sheets(folder)["About"])) == is_synthetic
    assert {row["Time period"] for row in read_csv(tmp_path / "real/fingertips.csv")} == {""}


def test_a_long_table_is_left_out_or_split_and_never_in_silence(out, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(workbook, "USUAL_ROWS", 6)
    monkeypatch.setattr(sheets, "SHEET_ROWS", 3)
    export(out, tmp_path, "--format", "excel")
    assert "novel" not in (book := read_sheets(tmp_path))
    assert all("novel (7 rows) is left out" in text for text in (capsys.readouterr().out, str(book["About"])))
    export(out, tmp_path, "--format", "excel", "--sheet", "novel")
    book = read_sheets(tmp_path)
    assert [len(book[f"novel {part} of 3"]) - 1 for part in (1, 2, 3)] == [3, 3, 1]
    assert [book[f"novel {part} of 3"][1][0] for part in (1, 2, 3)] == NAMES[::3]
    assert "runs over 3 sheets" in capsys.readouterr().out


@pytest.mark.parametrize(("fault", "code"), [(OSError(errno.ENOSPC, "No space left"), 5), (KeyboardInterrupt(), 130)])
def test_a_failed_export_leaves_the_earlier_files(out, tmp_path, monkeypatch, capsys, fault, code):
    def fail(*_):
        raise fault

    (tmp_path / "prevalence.xlsx").write_text("earlier")
    monkeypatch.setattr(files, "write_fingertips", fail)
    assert export(out, tmp_path, "--json") == json.loads(capsys.readouterr().out)["exit_code"] == code
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("prevalence.xlsx", "earlier")]


def test_mistakes_are_refused_in_plain_words(out, tmp_path, capsys):
    damaged = shutil.copytree(out, tmp_path / "damaged", symlinks=True)
    (damaged / "current/areas.parquet").write_text("cut")
    before = fingerprint(out / "releases")
    for arguments, message in [
        ((out, out / "current/exports"), "among the releases"),
        ((out, out / "releases"), "among the releases"),
        ((out, damaged / "current"), "among the releases"),
        ((out, tmp_path / "to", "--sheet", "area"), 'Did you mean "areas"?'),
        ((tmp_path, tmp_path / "to"), "holds no releases"),
        ((damaged, tmp_path / "to"), "areas.parquet cannot be read"),
    ]:
        assert export(*arguments) == 1
        assert message in capsys.readouterr().err
    assert fingerprint(out / "releases") == before
    assert not (tmp_path / "to").exists()


def test_a_builds_closing_lines_give_the_totals_and_the_report(out, tmp_path):
    releases = Releases(shutil.copytree(out, tmp_path / "out", symlinks=True))
    (releases.current / "report.html").unlink(missing_ok=True)
    facts = release_facts(releases)
    assert facts["conditions"][0]["prevalence"] == pytest.approx(sum(CASES.values()) / 450)
    lines = describe_release(facts)
    assert lines[0] == "cough: 29.23% overall, 132 cases; 28.1% to 38.3% in 2 estimates at practice level (SYNTHETIC)"
    assert lines[-1] == f"Published {releases.current}"
    (releases.current / "report.html").touch()
    assert describe_release(release_facts(releases))[-1] == f"Report: {releases.current / 'report.html'}"


def test_geojson_is_refused_by_name_where_there_are_no_shapes(out, tmp_path, capsys):
    assert main(["export", str(out), "--to", str(tmp_path), "--format", "geojson"]) == 1
    assert "Name their files under inputs.boundaries" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []
