import copy

import pandas as pd
import pyreadstat
import pytest

from prevalence.errors import InputError
from two_waves import SURVEY, WAVES
from village import village


def surveyed(folder, files=None, **changes):
    return village(folder, WAVES | (files or {}), **copy.deepcopy(SURVEY) | changes)


def read(folder, files=None, **changes):
    """The two waves have too few PSUs to pass the gate, so a third supplies them."""
    files = {"spare": "age,sex,smk,told_3,w,psu\n30,1,1,1,1,1\n70,2,2,2,1,2\n70,1,1,2,1,3"} | (files or {})
    spare = {"file": "spare.csv", "derive": {"has_it": "told_3 = 1"}}
    changes = {"survey__waves__spare": spare, "survey__design__lonely_psu": "adjust"} | changes
    changes |= {"survey__design__waves_share_psus": False}
    return (
        surveyed(folder, files, **changes)
        .query("select * from stg_survey where wave != 'spare'")
        .fillna({"exclusion": "analysed"})
    )


def test_waves_are_pooled_and_every_row_stays_with_its_reason(tmp_path):
    rows = read(tmp_path)
    reasons = ["analysed", "factor_missing", "not_eligible", "outcome_missing", "weight_zero", "analysed"]
    assert rows["exclusion"].tolist() == reasons
    last = rows.iloc[-1]
    assert last[["level_of_sex", "level_of_age_band", "level_of_smoking"]].tolist() == ["female", "16_64", "no"]
    assert last["outcome"]


def test_unknowns_can_be_given_a_level(tmp_path):
    row = read(tmp_path, factors__smoking__missing_as="no").iloc[1]
    assert row[["exclusion", "level_of_smoking"]].tolist() == ["analysed", "no"]


def test_a_column_can_keep_a_code_that_is_missing_elsewhere(tmp_path):
    row = read(tmp_path, survey__columns__told={"codes": [-8, 1, 2], "missing": [-1]}).iloc[3]
    assert row[["exclusion", "outcome"]].tolist() == ["analysed", False]


def test_an_age_limit_inside_a_band_uses_years(tmp_path):
    rows = read(tmp_path, {"one": WAVES["one"] + "\n31,1,1,1,1,1"}, conditions__cough__min_age=31)
    assert rows["exclusion"].iloc[[0, 5]].tolist() == ["outside_ages_or_sexes", "analysed"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("30,1,1,", "30,1,12,", r'one.csv: column smk has "12" in 1 row \(first: row 2\), which no level of factor'),
        ("30,1,1,1", "30,1,1,3", 'column told has "3".*neither one of its codes nor a missing code'),
        ("30,1,1,1,2", "30,1,1,1,-3", "column w .*negative"),
        ("30,1,1,1,2,1", "30,1,1,1,2,", "column psu has no value"),
        ("30,1", "999,1", 'column age has "999"'),
    ],
)
def test_bad_values_are_named(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, {"one": WAVES["one"].replace(old, new)})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"survey__waves__2014__rename": None}, "two.csv: survey.eligible cannot be worked out"),
        ({"survey__waves__2014__derive": None}, "two.csv: conditions.cough.outcome cannot be worked out"),
        ({"conditions__cough__outcome": "sex"}, "which is not true or false"),
        ({"conditions__cough__outcome": "null"}, 'no row can be analysed for "cough"'),
        ({"survey__waves__2014": {"file": "one.csv"}}, "hold the same rows"),
        ({"survey__waves": {"a": {"file": "a.csv"}, "b": {"file": "b.csv"}}}, r"a\.csv.*\n.*b\.csv"),
        ({"survey__design__id": "sex"}, "row 4 repeats sex 1"),
        ({"survey__columns__tolled": {}}, 'there is no column "tolled"'),
        ({"survey__columns__w": {"range": [0, 1]}}, r'column w has "2".*outside \[0.0, 1.0\]'),
    ],
)
def test_settings_that_do_not_fit_the_files_are_named(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, **changes)


def test_a_wave_with_no_answers_is_not_filled_in(tmp_path):
    with pytest.raises(InputError, match=r"two.csv: column smk is missing for everyone"):
        read(tmp_path, {"two": WAVES["two"].replace("2.0", "-1")}, factors__smoking__missing_as="no")


def test_text_answers_compare_in_any_case_and_unknown_marks_are_null(tmp_path):
    one = "age,sex,smk,Q1: told,w,psu\n" + "\n".join(f"30,1,1,{told},1,1" for told in ["Yes", "yes ", "NO", "NA", "9"])
    changes = {"survey__waves__2013__derive__has_it": "told = 'yes'", "survey__columns__told": {"missing": [9]}}
    rows = read(tmp_path, {"one": one}, **changes)[:5]
    assert rows["outcome"].tolist()[:3] == [True, True, False]
    assert rows["exclusion"].tolist()[3:] == ["outcome_missing"] * 2


def test_true_and_false_in_a_text_file_are_an_outcome(tmp_path):
    one = "age,sex,smk,told,w,psu\n30,1,1,TRUE,1,1\n30,1,1,False,1,1"
    rows = read(tmp_path, {"one": one}, survey__waves__2013__derive__has_it="told", survey__columns=None)
    assert rows["outcome"].tolist()[:2] == [True, False]


def test_a_missing_code_that_may_be_a_real_weight_needs_a_decision(tmp_path):
    files = {"one": WAVES["one"].replace("30,1,1,1,2", "30,1,1,1,9")}
    with pytest.raises(InputError, match=r'column w has "9".*survey.columns.w.missing'):
        read(tmp_path, files, survey__missing=[-1, -8, -9, 9])
    assert read(tmp_path, files, survey__missing=[-1, -8, -9, 9], survey__columns__w={"missing": []})["weight"][0] == 9


def test_a_missing_age_or_weight_has_its_own_reason(tmp_path):
    rows = read(tmp_path, {"one": WAVES["one"] + "\n,1,1,1,1,1\n30,1,1,1,,1"}, survey__eligible="smk != 77")
    assert rows["exclusion"].tolist()[5:7] == ["age_missing", "weight_missing"]


@pytest.mark.parametrize("write", [pyreadstat.write_dta, pyreadstat.write_sav], ids=["dta", "sav"])
@pytest.mark.parametrize("by_label", [False, True])
def test_labelled_files_are_read_by_code_or_by_label(tmp_path, write, by_label):
    rows = pd.DataFrame({"age": 30, "sex": 1, "smk": [1, 2, 3, 8], "told": [1, 2, 1, 1], "w": 1, "psu": range(4)})
    labels = {"smk": {1: "Smoker", 2: "Non-smoker", 3: "Non-smoker", 8: "Refused"}, "told": {1: "Yes", 2: "No"}}
    name = f"one.{write.__name__.removeprefix('write_')}"
    write(rows, tmp_path / name, variable_value_labels=labels)
    changes = {
        "survey__waves": {"2013": {"file": name, "derive": {"has_it": "told = 1"}}},
        "factors__smoking__levels__yes__codes": "smoker" if by_label else 1,
        "factors__smoking__levels__no__codes": "Non-smoker" if by_label else [2, 3],
        "factors__smoking__missing": "Refused" if by_label else 8,
    }
    if by_label:
        changes |= {
            "survey__columns__told": {"codes": ["Yes", "No"]},
            "survey__waves__2013__derive__has_it": "told = 'yes'",
        }
    result = read(tmp_path, **changes)
    assert result["level_of_smoking"].fillna("missing").tolist() == ["yes", "no", "no", "missing"]
    assert result["outcome"].tolist() == [True, False, True, True]


def test_a_small_group_cannot_be_had_by_subtraction(tmp_path):
    groups = {"30,1": 20, "30,2": 20, "70,2": 30, "70,1": 1}
    rows = [f"{group},{1 + i % 2},{1 + i % 2},1,{i}" for group, size in groups.items() for i in range(size)]
    warehouse = surveyed(tmp_path, {"one": "age,sex,smk,told,w,psu\n" + "\n".join(rows)}, survey__waves__2014=None)
    assert set(warehouse.query("select * from direct_estimates")["breakdown"]) == {"all", "wave", "sex", "age_band"}
    ages = warehouse.query("select * from sample_characteristics where variable = 'age_band'")
    assert ages.groupby("sex")["respondents"].count().to_dict() == {"all": 4, "female": 0, "male": 0}
