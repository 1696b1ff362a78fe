"""Every row is accounted for, and every cell is read as it was meant."""

import re
from contextlib import suppress

import numpy as np
import openpyxl
import pandas as pd
import pytest

from prevalence.errors import InputError
from prevalence.readers.expressions import evaluate
from towns import CASES, PEOPLE, figure, respondents, stops, surveyed, towns


def account(warehouse):
    return warehouse.query(
        "from input_quality where subject = 'inputs.population' and check_name = 'file_is_readable'"
    )["message"].item()


def test_one_mistyped_cell_does_not_set_the_decimal_mark(tmp_path):
    rows = PEOPLE.assign(n=PEOPLE["n"].map("{:,}".format))
    assert figure(towns(tmp_path, {"people": rows}), "cases") == pytest.approx(CASES)
    stops(towns(tmp_path, {"people": rows.replace("1,600", "1,60")}), r'people.csv: column n has "1,60".*row 7')
    text = rows.replace("1,600", "1,60").to_csv(sep=";", index=False).replace(",", ".")
    stops(towns(tmp_path, {"people": text}), "people.csv: column n .* thousands or a decimal")


def test_codes_that_are_joined_stay_codes(tmp_path):
    rows = PEOPLE.assign(state="01", county=PEOPLE["area"].map({"T1": "001", "T2": "003"})).drop(columns="area")
    warehouse = towns(tmp_path, {"people": rows}, inputs__population__derive={"area": "state || county"})
    assert figure(warehouse, "population", "01003") == 7200


@pytest.mark.parametrize(
    ("sql", "cells", "expected"),
    [
        ("x", ["007", "010"], ["007", "010"]),
        ("left(x, 2)", ["01001", "10003"], ["01", "10"]),
        ("x like '01%'", ["01001", "1003"], [True, False]),
        ("left(coalesce(x, '99'), 2) || '-' || (x > 5)", ["01", "07"], ["01-false", "07-true"]),
        ("x = '250.1'", ["250.1", "250.10"], [True, False]),
        ("x = '01'", ["1", "2"], [True, False]),
        ("x = 12345678901234567", ["12345678901234567", "12345678901234568"], [True, False]),
        ("x::varchar", ["7.0", "8"], ["7", "8"]),
        ("x / 2 + coalesce(x, 0)", ["01", "3"], [1.5, 4.5]),
        ("x = 'NA'", ["NA", "SA"], [True, False]),
        ("x in ('Yes - doctor''s')", ["yes \u2013\u00a0doctor\u2019s", "No"], [True, False]),
    ],
)
def test_an_expression_sees_a_code_or_a_number_as_it_uses_it(sql, cells, expected):
    column = pd.Series(cells, dtype="str", name="x")
    assert evaluate(sql, {"x": column}, column.index, None).tolist() == expected


def test_an_answer_from_a_word_processor_is_the_same_answer(tmp_path):
    rows = respondents(told={"Yes - doctor's": 10, "Yes \u2013 doctor\u2019s": 10, "No": 80})
    assert figure(surveyed(tmp_path, rows, "told = 'Yes - doctor''s'")) == pytest.approx(0.2)


@pytest.mark.parametrize(
    "size", ["len(range(1000000000))", "len(repeat('x', n::int))", "len([range(999) for x in range(999)])"]
)
def test_an_expression_that_could_fill_the_memory_is_refused(tmp_path, size):
    stops(towns(tmp_path, inputs__population__where=f"{size} > n"), "inputs.population.where .* limit of 10,000 items")


@pytest.mark.parametrize("order", ["area", "born"])
def test_a_row_with_all_its_keys_is_data(tmp_path, order):
    parts = [PEOPLE.assign(born=born, n=PEOPLE["n"] * share) for born, share in [("Here", 0.75), ("Total", 1)]]
    rows = pd.concat(parts).sort_values([order, "sex", "age", "born"])[["born", *PEOPLE]]
    warehouse = towns(tmp_path, {"people": rows}, inputs__population__where="born = 'Total'")
    assert figure(warehouse, "cases") == pytest.approx(CASES)
    assert "Rows: 8 read, 8 left out by where." in account(warehouse)


def test_a_closing_total_is_set_aside_and_must_be_met(tmp_path):
    text = PEOPLE.to_csv(index=False) + "Total,,,15600\n\nSource: made up"
    assert "Rows: 8 read, 2 set aside as notes or a total." in account(towns(tmp_path, {"people": text}))
    stops(
        towns(tmp_path, {"people": text.replace("1600", "16000")}), "add up to 30,000 people, and its total in row 10"
    )


def test_rows_of_several_dates_mean_in_one_file_what_they_do_in_several(tmp_path):
    def dated(earlier):
        rows = PEOPLE.assign(day=["2025-04-01"] * 4 + [earlier] * 4)
        return towns(tmp_path, {"people": rows}, inputs__population__date="day")

    stops(dated("2015-04-01"), "people.csv has rows of 2015-04-01 and people.csv has rows of 2025-04-01")
    warehouse = dated("2025-03-01")
    assert figure(warehouse, "cases") == pytest.approx(CASES)
    assert warehouse.query("from input_quality where outcome = 'warning'")["check_name"].tolist() == [
        "stacked_files_have_one_date"
    ]


def test_registers_of_several_dates_in_one_file_are_a_history(tmp_path):
    years = {"2024-03-31": [700, 900], "2025-03-31": [800, 950]}
    rows = pd.concat(
        pd.DataFrame({"day": day, "area": ["T1", "T2"], "group": "HYP", "n": own, "list": [8400, 7200]})
        for day, own in years.items()
    )
    registers = {"file": "qof.csv", "area": "area", "group": "group", "cases": "n", "list_size": "list", "date": "day"}
    changes = {"conditions__ill__qof_group": "HYP", "conditions__ill__qof_min_age": 20}
    warehouse = towns(tmp_path, {"qof": rows}, inputs__registers=registers, **changes)
    history = warehouse.query("from qof_history where area_code = 'ALL' order by period")
    assert history[["period", "register"]].to_numpy().tolist() == [["2023-24", 1600], ["2024-25", 1750]]


@pytest.mark.parametrize("marks", [(99, 299), (99, 100), (99,)])
def test_stray_quotation_marks_swallow_no_rows(tmp_path, marks):
    lines = respondents(ill={1: 30, 0: 70}).assign(remark="").to_csv(index=False).splitlines()
    text = "\n".join(line + '"' * (number - 1 in marks) for number, line in enumerate(lines))
    stops(surveyed(tmp_path, text), "survey.csv cannot be read: row 101 .* stray quotation mark")


def test_a_remark_may_have_line_breaks_and_commas(tmp_path):
    rows = respondents(ill={1: 30, 0: 70}, remark={'Out, twice, then in,\nand said "no"': 1, '5" tall': 1, "": 98})
    assert figure(surveyed(tmp_path, rows)) == pytest.approx(0.3)


def with_rates(folder, young, old, per, suffix="xlsx"):
    """A number is a formatted cell, and text a typed one."""
    book = openpyxl.Workbook()
    for row in [("age", "rate"), ("20-64", young), ("65+", old)]:
        book.active.append(row)
        book.active.cell(book.active.max_row, 2).number_format = "0.0%"
    book.save(folder / "rates.xlsx")
    return towns(
        folder,
        {"rates": f"age,rate\n20-64,{young}\n65+,{old}"},
        inputs__rates={"own": {"file": f"rates.{suffix}", "age": "age", "rate": "rate"}},
        conditions__ill__published__rates={"per": per, "table": "own"},
    )


@pytest.mark.parametrize("per", [1, 100])
@pytest.mark.parametrize(
    ("young", "old", "suffix"),
    [(0.02, 0.3, "xlsx"), ("2%", 0.3, "xlsx"), ("2%", "30%", "xlsx"), ("2.0%", "30 %", "csv")],
)
def test_a_per_cent_sign_means_the_same_wherever_it_is(tmp_path, young, old, suffix, per):
    assert figure(with_rates(tmp_path, young, old, per, suffix), "cases") == pytest.approx(CASES)


def test_a_per_cent_sign_agrees_with_the_study_and_its_neighbours(tmp_path):
    stops(with_rates(tmp_path, 0.02, 0.3, 1000), "rates.xlsx: column rate has percentages.*per is 1000")
    stops(with_rates(tmp_path, "0.5", "30%", 1, "csv"), 'column rate has "0.5".*others have a per cent sign')


@pytest.mark.parametrize("seed", range(32))
def test_a_drawn_file_gives_the_clean_files_people_or_a_stop(tmp_path, seed):
    random = np.random.default_rng(seed)

    def pick(*choices):
        return choices[random.integers(len(choices))]

    rows = pd.concat(PEOPLE[:4].assign(county=f"{number:03}") for number in range(1, pick(3, 9))).drop(columns="area")
    rows = rows.assign(state=pick("01", "40"), n=random.integers(1000, 9000, len(rows)), remark=pick("", "a, b\nc"))
    truth = rows.groupby(rows["state"] + rows["county"])["n"].sum().to_dict()
    kind, other = pick(("Total", "Abroad"), ("Source: census", "Note: x"), ("All \u2013 both", "Men"))
    rows = pd.concat([rows.assign(kind=other, n=1000), rows.assign(kind=kind)]).sample(frac=1, random_state=seed)
    rows["n"] = rows["n"].map(pick("{}", "{:,}", "{:.1f}").format)
    slip, place = pick(None, None, "digit", "quotes"), np.flatnonzero(rows["kind"] == kind)[0]
    if slip == "digit":
        rows.iloc[place, rows.columns.get_loc("n")] = re.sub(r"(,\d\d)\d", r"\1", rows["n"].iloc[place])
    text = rows[["kind", *rows.columns.drop("kind")]].to_csv(index=False, sep=pick(",", "\t"))
    text = text.replace("\n", '"\n', 3).replace('"\n', "\n", 1) if slip == "quotes" and "a, b" not in text else text
    title, note = pick("", "People by county\n\n"), pick("", "\nSource: made up\n")
    (tmp_path / "people.csv").write_text(title + text + note)
    shaping = {"derive": {"area": "state || county"}, "where": "kind = '{}'".format(kind.replace("\u2013", "-"))}
    changes = {f"inputs__population__{key}": value for key, value in shaping.items()}
    with suppress(*[InputError] if slip else []):
        warehouse = towns(tmp_path, {"people": None}, **changes)
        found = warehouse.query("from prevalence_estimates where area_level = 'town'")
        assert found.set_index("area_code")["population"].to_dict() == truth
        assert f"Rows: {len(rows) // 2} read, {len(rows) // 2} left out by where" in account(warehouse)
