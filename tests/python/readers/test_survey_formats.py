"""Each format's values mean what its own program shows."""

import re
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest

from prevalence.errors import InputError
from prevalence.readers import areas
from prevalence.readers.survey import read_survey
from reading import inspected, small, write_book
from two_waves import SURVEY

ROWS = pd.DataFrame({"age": 30.0, "sex": 1.0, "smk": [1.0, 2, 1, 2], "told": [1.0, 2, 1, 2], "w": 1.0, "psu": 1.0})


def survey(path, wave=None, **changes):
    """The rows, and the warnings."""
    waves = {"one": {"file": "one*", "derive": {"has_it": "told = 1"}} | (wave or {})}
    study = small(path, **SURVEY | {"survey": SURVEY["survey"] | {"waves": waves, "columns": {}}} | changes)
    rows, findings = inspected(read_survey, path, study=study)
    return rows.fillna({"exclusion": "", "level_of_smoking": ""}), findings.query("outcome == 'warning'")[
        "message"
    ].tolist()


MEASURED = {
    "factors__smoking__levels": {
        "no": {"range": [0, 5.7], "columns": "a"},
        "yes": {"range": [5.7, None], "columns": "b"},
    }
}


@pytest.mark.parametrize(
    ("column", "declared", "reason"),
    [
        ("smk", [{"lo": 997, "hi": 999}], "factor_missing"),
        ("told", [998], "outcome_missing"),
        ("w", [{"lo": 900, "hi": float("inf")}], "weight_missing"),
    ],
)
def test_what_spss_declares_missing_is_missing(tmp_path, column, declared, reason):
    pyreadstat.write_sav(
        ROWS.assign(**{column: [998, 1, 1, 1]}), tmp_path / "one.sav", missing_ranges={column: declared}
    )
    assert survey(tmp_path, **MEASURED)[0]["exclusion"].tolist() == [reason, "", "", ""]


@pytest.mark.parametrize("listed", [None, "code", "label"])
@pytest.mark.parametrize("suffix", ["sav", "dta"])
def test_a_declared_missing_code_feeds_a_level_only_if_the_study_lists_it(tmp_path, suffix, listed):
    codes = [8, 9] if suffix == "sav" else ["a", "b"]
    options = {"missing_ranges" if suffix == "sav" else "missing_user_values": {"smoke": codes}}
    rows = ROWS.drop(columns="smk").assign(smoke=pd.Series([1, 2, *codes], dtype=object))
    labels = {"smoke": dict(zip(codes, ["Not applicable", "Refused"], strict=True))}
    getattr(pyreadstat, f"write_{suffix}")(rows, tmp_path / f"one.{suffix}", variable_value_labels=labels, **options)
    more = {None: [], "code": [8 if suffix == "sav" else ".a"], "label": ["not applicable"]}[listed]
    rows, _ = survey(tmp_path, {"rename": {"smoke": "smk"}}, factors__smoking__levels__no__codes=[2, *more])
    assert rows["level_of_smoking"].tolist() == ["yes", "no", "no" if listed else "", ""]


def test_a_code_may_be_missing_in_one_file_of_a_stack_and_real_in_another(tmp_path):
    pyreadstat.write_sav(ROWS.assign(smk=9.0), tmp_path / "one_a.sav", missing_ranges={"smk": [9]})
    pyreadstat.write_sav(ROWS.assign(smk=9.0), tmp_path / "one_b.sav")
    rows, _ = survey(tmp_path, {"stack": True}, **MEASURED)
    assert rows["level_of_smoking"].tolist() == [""] * 4 + ["yes"] * 4
    assert rows["respondent"].is_unique


def test_stacked_files_must_label_their_codes_alike(tmp_path):
    for name, label in [("a", "Smoker"), ("b", "Non-smoker")]:
        pyreadstat.write_sav(ROWS, tmp_path / f"one_{name}.sav", variable_value_labels={"smk": {1: label}})
    with pytest.raises(InputError, match=r'one_b.sav: code 1.0 of smk is labelled "Non-smoker", and "Smoker"'):
        survey(tmp_path, {"stack": True})


def test_an_area_tables_declared_missing_count_is_unknown(tmp_path):
    rows = pd.DataFrame({"practice": "A", "lsoa": ["E1", "E2"], "n": [5, 9999]})
    pyreadstat.write_sav(rows, tmp_path / "homes.sav", missing_ranges={"n": [9999]})
    found, _ = inspected(areas.registrations, tmp_path, study=small(tmp_path, inputs__registrations__file="homes.sav"))
    assert found["patients"].fillna(-1).tolist() == [5, -1]


def write_short_transport(rows, path):
    """The last column keeps four of its eight bytes, as SAS's LENGTH statement has it."""
    pyreadstat.write_xport(rows.astype(float), path, file_format_version=5)
    content, width = bytearray(path.read_bytes()), 8 * rows.shape[1]
    start = content.index(b"HEADER RECORD*******OBS") + 80
    content[content.rindex(b"smk     ", 0, start) - 3] = 4
    body = b"".join(content[start + width * row : start + width * (row + 1) - 4] for row in range(len(rows)))
    path.write_bytes(content[:start] + body.ljust(-(-len(body) // 80) * 80))


@pytest.mark.parametrize("suffix", ["dta", "parquet", "xpt"])
def test_a_four_byte_number_on_a_cut_point_stays_on_it(tmp_path, suffix):
    rows, path = ROWS.drop(columns="smk").assign(smk=[5.7, 5.6999, 0, 6]), tmp_path / f"one.{suffix}"
    narrow = rows.astype({"smk": np.float32})
    if suffix == "xpt":
        write_short_transport(rows, path)
        assert pyreadstat.read_xport(path)[0]["smk"][0] < 5.7
    elif suffix == "dta":
        narrow.to_stata(path, write_index=False)
    else:
        narrow.to_parquet(path)
    assert survey(tmp_path, **MEASURED)[0]["level_of_smoking"].tolist() == ["yes", "no", "no", "yes"]


def test_long_identifiers_stay_apart_beside_a_null(tmp_path):
    ROWS.assign(psu=pd.array([2**60, 2**60 + 1, 1, None]), w=[1, 1, 1, 0]).to_parquet(tmp_path / "one.parquet")
    assert survey(tmp_path)[0]["psu"].tolist()[:2] == [str(2**60), str(2**60 + 1)]


@pytest.mark.parametrize("lost", [1, 80, 160, 1000])
@pytest.mark.parametrize("kind", ["xport", "dta", "sav"])
def test_a_file_that_is_cut_short_is_refused(tmp_path, kind, lost):
    path = tmp_path / f"one.{kind.replace('or', '')}"
    getattr(pyreadstat, f"write_{kind}")(pd.concat([ROWS] * 25).assign(other=1.1), path)
    assert len(survey(tmp_path)[0]) == 100
    path.write_bytes(path.read_bytes()[:-lost])
    with pytest.raises(InputError, match=f"{path.name} cannot be read{': it is cut short' if kind == 'xport' else ''}"):
        survey(tmp_path)


def test_a_transport_file_of_several_data_sets_is_refused(tmp_path):
    pyreadstat.write_xport(ROWS, path := tmp_path / "one.xpt")
    path.write_bytes(path.read_bytes() + path.read_bytes()[240:])
    with pytest.raises(InputError, match="several data sets"):
        survey(tmp_path)


@pytest.mark.parametrize(("suffix", "encoding"), [("xpt", "cp1252"), ("dta", "utf-8")])
def test_an_encoding_is_obeyed_or_else_guessed_with_a_warning(tmp_path, suffix, encoding):
    path, word = tmp_path / f"one.{suffix}", "\u00cdo \u00b5".encode(encoding)
    rows = ROWS.assign(smk=["x" * len(word), "2", "2", "2"])
    pyreadstat.write_xport(rows, path) if suffix == "xpt" else pyreadstat.write_dta(rows, path, version=13)
    path.write_bytes(path.read_bytes().replace(b"x" * len(word), word))
    for wave in ({"encoding": encoding}, {}):
        rows, warnings = survey(tmp_path, wave, factors__smoking__levels__yes__codes="\u00cdo \u00b5")
        assert rows["level_of_smoking"].tolist() == ["yes", "no", "no", "no"]
        assert [f"taken to be {encoding}" in one.lower() for one in warnings] == ([] if wave else [True])


@pytest.mark.parametrize("cell", ["#VALUE!", "#DIV/0!", "=1+5"])
def test_a_workbooks_error_or_formula_without_a_result_is_refused_as_in_a_csv_file(tmp_path, cell):
    write_book(tmp_path / "one.xlsx", Notes=[["#REF!"]], Data=[list(ROWS), *ROWS.to_numpy().tolist()])
    book = openpyxl.load_workbook(tmp_path / "one.xlsx")
    book["Data"]["C3"], book["Data"]["C4"] = cell, "#N/A"
    book.save(tmp_path / "one.xlsx")
    with pytest.raises(
        InputError, match=re.escape(f'smk has "{cell}" in 1 row (first: row 3), which is not a number. W')
    ):
        survey(tmp_path, **MEASURED)


def test_an_open_document_sheets_error_is_refused(tmp_path):
    def row(cells):
        own = (
            f'<table:table-cell office:value-type="string"><text:p>{one}</text:p></table:table-cell>' for one in cells
        )
        return f"<table:table-row>{''.join(own)}</table:table-row>"

    error = 'office:value-type="string" office:string-value="" calcext:value-type="error"><text:p>#'
    rows = (row(ROWS) + row([30, 1, 1, 1, 1, 1]) + row([30, 1, "#DIV/0!", 1, 1, 1])).replace(
        'office:value-type="string"><text:p>#', error
    )
    spaces = " ".join(
        f'xmlns:{one}="urn:oasis:names:tc:opendocument:xmlns:{one}:1.0"'
        for one in ("office", "table", "text", "calcext")
    )
    with zipfile.ZipFile(tmp_path / "one.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document {spaces}><table:table table:name="A">{rows}</table:table></office:document>',
        )
    with pytest.raises(InputError, match=r'smk has "#DIV/0!" in 1 row \(first: row 3\)'):
        survey(tmp_path, **MEASURED)


@pytest.mark.parametrize("design", [{}, {"psu": "psu"}, {"stratum": "psu"}])
def test_a_survey_with_no_strata_and_no_psus_warns(tmp_path, design):
    ROWS.to_csv(tmp_path / "one.csv", index=False)
    _, warnings = survey(tmp_path, survey__design={"weight": "w"} | design)
    assert ["no strata and no PSUs" in one for one in warnings] == ([] if design else [True])
