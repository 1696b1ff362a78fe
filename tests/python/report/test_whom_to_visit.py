"""A made-up county with one model and eight registers that have none: its report, its exports and its closing lines."""

import csv
import re

import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from browser import area_rows, data_in, downloaded, drawn_charts, needs_browser, opened
from prevalence.cli import main
from prevalence.export import workbook
from prevalence.release.publish import publish
from prevalence.release.releases import Releases
from prevalence.release.summary import describe_release, release_facts
from prevalence.report import areas, render_report
from prevalence.warehouse import Run
from shapes import write_squares
from small_studies import DISTRICTS, plain

GROUPS = ["AF", "CAN", "CHD", "DEM", "HF", "PAD", "PC", "STIA"]
LOW = {"P08": 0.6, "P20": 0.5, "P30": 0.55}
MARKUP = "<img src=x> & co"


def county(folder, has_model):
    """P04 has half of every register, those in `LOW` are short of two, and PC has nothing to do with the people."""
    study, random = plain(practices=36, has_earlier_year=True), np.random.default_rng(1)
    lists, elders = study.files["people"].groupby("practice")["n"].sum(), study.people(45, 120)
    rows = [study.files["qof"].query("group == 'DEP'")]
    for group in GROUPS:
        shares = random.lognormal(-3, 0.7, 36) if group == "PC" else random.uniform(0.098, 0.102, 36)
        rows.append(pd.DataFrame({"group": group, "n": elders * shares, "list": lists}).reset_index())
        study.settings["conditions"][group.lower()] = {"qof_group": group, "label": MARKUP if group == "HF" else group}
    qof = pd.concat(rows, ignore_index=True)
    qof["n"] *= qof["practice"].map(LOW).where(qof["group"].isin(["AF", "DEP"])).fillna(1)
    study.files["qof"] = qof.assign(n=qof["n"].mask(qof["practice"] == "P04", qof["n"] / 2).round())
    # The model expects fewer than is usual, so it is what limits the people to find.
    study.condition["published"]["prevalence"] = 0.16
    study.condition["label"] = "Cough"
    study.settings["inputs"]["boundaries"] = {"district": {"file": "district.json"}}
    write_squares(folder / "district.json", DISTRICTS)
    if not has_model:
        del study.settings["conditions"]["cough"]
    warehouse = study.warehouse(folder)
    (folder / "report.html").write_text(warehouse.query("from report")["html"].item(), encoding="utf-8")
    tables = ["areas", "build_info", "conditions", "data_quality", "excluded_areas", "prevalence_estimates"]
    tables += ["qof_comparison", "case_finding", "register_fits", "area_boundaries"]
    contents = [(name, "table") for name in tables]
    out = publish(warehouse.connection, contents, {}, Run.of(warehouse.ref("study")), False, []).parent
    return warehouse, folder / "report.html", out


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    return county(tmp_path_factory.mktemp("mixed"), has_model=True)


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    return county(tmp_path_factory.mktemp("bare"), has_model=False)


def number(text):
    return int(text.replace(",", "").replace("\u2212", "-"))


def to_visit(warehouse, condition):
    return warehouse.query(
        f"from case_finding where condition = '{condition}' and visit_order > 0 order by visit_order"
    )


@needs_browser
def test_the_front_page_has_a_card_for_each_model_and_a_row_for_each_register(mixed):
    warehouse, report, _ = mixed
    fit = warehouse.query("from register_fits").set_index("condition")
    af = warehouse.query("from case_finding where condition = 'af'")
    with opened(report, width=375) as page:
        assert page.locator(".cards h2").all_inner_texts() == ["Cough"]
        shown = area_rows(page, "#lists")
        assert set(shown) == {*GROUPS, "Cough", MARKUP} - {"HF"}
        assert list(shown["AF"].values())[1:] == [
            *(f"{af['register'].sum():,.0f}", "4", "3"),
            *(f"{fit.loc['af', 'held_out_tau']:.2f}", f"{fit.loc['af', 'spread']:.0%}"),
        ]
        assert shown["PC"]["Practices with a low signal"] == "No signal"
        assert fit.loc["pc", "no_signal_reason"] in page.inner_text("#lists")
        page.click("#lists [data-choice=af]")
        assert (page.input_value("#condition"), page.inner_text("#area-detail h2")) == ("af", "AF in Everywhere")
        assert drawn_charts(page) == ["history", "funnel"]
        page.select_option("#condition", "hf")
        assert page.inner_text("#area-detail h2") == f"{MARKUP} in Everywhere"
        assert page.locator("img").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") == 375


@needs_browser
@pytest.mark.parametrize("condition", ["af", "cough"])
def test_a_list_and_its_file_are_in_visit_order_and_subtract(mixed, condition):
    warehouse, report, _ = mixed
    published = to_visit(warehouse, condition)
    assert set(published["area_code"]) == set(LOW)
    assert (published["expected_cases"] < published["fitted_register"]).all() == (condition == "cough")
    with opened(report, address=f"#condition={condition}&level=practice") as page:
        assert page.inner_text("#list caption").startswith("36 practices, in visit order")
        assert list(area_rows(page, "#list"))[:4] == [*published["area_code"], "P04"]
        page.select_option("#only", "low")
        shown = area_rows(page, "#list")
        assert list(shown) == [*published["area_code"], "P04"]
        name, lines = downloaded(page)
        assert name.endswith("-low.csv")
        whole, *lines = (line for line in lines if line["condition"] == condition)
        assert (whole["area_code"], [line["area_code"] for line in lines]) == ("ALL", list(shown))
        for own, line in zip(published.itertuples(), lines, strict=False):
            row = shown[own.area_code]
            registered, usual, found = (number(row[key]) for key in ("Registered", "Usual", "To find"))
            expected = number(row.get("Expected", row["Usual"]))
            assert (registered, usual) == (own.register, round(own.fitted_register))
            assert found == min(usual, expected) - registered == round(own.extra_at_upper_quartile)
            assert condition == "af" or number(row["Gap"]) == expected - registered == int(line["gap"])
            assert (row["Visit order"], row["Low since"]) == (str(own.visit_order), "2023-24")
            keys = ("register", "fitted_register", "extra_at_upper_quartile", "visit_order")
            assert [int(line[key]) for key in keys] == [registered, usual, found, own.visit_order]


@needs_browser
def test_a_board_counts_and_lists_its_own_practices_to_visit(mixed):
    """P04, P08 and P20 are in D1, and P30 is not."""
    warehouse, report, _ = mixed
    codes = [code for code in to_visit(warehouse, "af")["area_code"] if code != "P30"]
    [total] = warehouse.query("from case_finding where condition = 'af' and area_code[2:]::integer % 4 = 0").agg(
        {"register": "sum"}
    )
    with opened(report, address="#area=district:D1&condition=af&level=practice") as page:
        own = area_rows(page)["AF"]
        assert (number(own["Registered"]), own["Practices to visit"]) == (total, "2")
        assert list(area_rows(page, "#list"))[:2] == codes


@needs_browser
def test_a_practice_has_one_account_and_a_sentence_that_agrees(mixed):
    with opened(mixed[1], address="#area=practice:P20&condition=cough") as page:
        shown = area_rows(page, "#account")
        assert [label for label, row in shown.items() if row["To find"] != "\u2013"] == ["Cough", "AF"]
        assert (len(shown), shown["AF"]["Expected"], shown["AF"]["Gap"]) == (9, "\u2013", "\u2013")
        own = shown["Cough"]
        assert number(own["To find"]) == number(own["Gap"]) == number(own["Expected"]) - number(own["Registered"])
        assert (
            f"registers {own['Registered']} people, where {own['Usual']} would be usual and the model expects "
            f"{own['Expected']}. That leaves {own['To find']} to find."
        ) in page.inner_text("[data-chart=peers]")
        assert page.locator("#low-across-the-board").count() == 0
        page.click("#account [data-choice=af]")
        assert drawn_charts(page) == ["peers", "history", "funnel"]
        assert "no estimate" not in page.inner_text("main").lower()


@needs_browser
def test_a_practice_that_is_low_across_the_board_is_told_so_and_has_no_one_to_find(mixed):
    with opened(mixed[1], address="#area=practice:P04") as page:
        assert page.inner_text("#low-across-the-board").startswith("It is low across the board.")
        assert page.inner_text("#area").count("It is low on 8 of its 8 registers.") == 1
        own = area_rows(page, "#account")["AF"]
        assert own["Signal"] == "Very low, doubtful"
        assert not own.keys() & {"To find", "Visit order"}


@needs_browser
def test_a_register_with_no_signal_says_why_and_has_no_ranking(mixed):
    warehouse, report, _ = mixed
    [reason] = warehouse.query("from register_fits where condition = 'pc'")["no_signal_reason"]
    with opened(report, address="#condition=pc&level=practice&only=low") as page:
        assert page.inner_text("#signals") == f"No signal. {reason}"
        shown = area_rows(page, "#list")
        assert list(shown) == [f"P{place:02}" for place in range(36)]
        assert not shown["P00"].keys() & {"Signal", "Visit order", "To find"}
        assert (drawn_charts(page), page.locator("#only").count()) == (["history"], 0)


@needs_browser
def test_a_larger_areas_years_give_the_rate_first_and_how_many_practices_they_are_from(mixed):
    """P01 is not in the earlier year's file."""
    with opened(mixed[1], address="#area=district:D2&condition=af") as page:
        years = area_rows(page, "#history")
        assert list(years["2023-24"])[:3] == ["Year", "Of its list", "Registered"]
        assert [row["From"] for row in years.values()] == ["8 of 9 practices", "9 of 9 practices"]


def test_the_funnels_curves_pass_through_each_practices_own_limits(mixed):
    warehouse, report, _ = mixed
    data = data_in(report.read_text(encoding="utf-8"))
    [figures] = (one["figures"] for one in data["conditions"] if one["key"] == "af")
    published = warehouse.query("from case_finding where condition = 'af'").set_index("area_code")
    precision = pd.Series(figures["precision"], data["areas"]["code"])[published.index]
    for name, z in [("lower_998", -3.0902), ("lower_95", -1.96), ("upper_998", 3.0902)]:
        assert ((1 + z / precision) ** 2).tolist() == pytest.approx(published[f"funnel_{name}"].tolist(), abs=0.002)


@pytest.mark.parametrize(("most", "has_practices"), [(195, True), (194, False)])
def test_registers_count_towards_what_a_page_can_hold(mixed, monkeypatch, most, has_practices):
    """53 areas have an estimate and eight registers each: 53 x (1 + 8 / 3) is 194.3."""
    monkeypatch.setattr(areas, "MOST_ESTIMATES", most)
    assert ("P00" in data_in(render_report(mixed[0].connection, ""))["areas"]["code"]) == has_practices


@needs_browser
def test_a_study_with_no_model_says_nothing_of_estimates(bare):
    warehouse, report, _ = bare
    with opened(report) as page:
        assert page.inner_text("h1") == "Prevalence in Everywhere"
        for address in ("#condition=af", "#area=practice:P20&condition=af", "#area=district:D1&condition=af"):
            page.goto(report.as_uri() + address)
            assert "history" in drawn_charts(page)
            assert not re.search("estimate|expected", page.inner_text("main"), re.IGNORECASE)
        assert next(iter(area_rows(page, "#list"))) in to_visit(warehouse, "af")["area_code"].tolist()
        assert page.locator("#map a").count() == 4


def sheet(folder, name):
    headings, *rows = CalamineWorkbook.from_path(folder / "prevalence.xlsx").get_sheet_by_name(name).to_python()
    return pd.DataFrame(rows, columns=headings)


def test_the_exports_are_in_visit_order_and_a_long_workbook_keeps_the_low_signals(mixed, tmp_path, monkeypatch, capsys):
    warehouse, _, out = mixed
    codes = to_visit(warehouse, "af")["area_code"].tolist()
    assert main(["export", str(out), "--to", str(tmp_path)]) == 0
    with (tmp_path / "csv/case_finding.csv").open(encoding="utf-8", newline="") as file:
        assert [row["area_code"] for row in csv.DictReader(file)][:3] == codes
    rows = sheet(tmp_path, "case_finding")
    assert (len(rows), rows["area_code"].tolist()[:3], len(sheet(tmp_path, "register_fits"))) == (9 * 36, codes, 9)
    shapes = (tmp_path / "geojson/district.geojson").read_text(encoding="utf-8")
    assert set(re.findall(r'"(\w+)_gap"', shapes)) == {"cough"}

    monkeypatch.setattr(workbook, "USUAL_ROWS", 300)
    assert main(["export", str(out), "--to", str(tmp_path), "--format", "excel"]) == 0
    assert sheet(tmp_path, "case_finding").query("condition == 'af'")["area_code"].tolist() == [*codes, "P04"]
    assert "case_finding (324 rows) has only its low signals" in capsys.readouterr().out


def test_formats_of_estimates_say_that_a_study_with_no_model_has_none(bare, tmp_path, capsys):
    arguments = ["export", str(bare[2]), "--to", str(tmp_path)]
    for name in ("fingertips", "geojson"):
        assert main([*arguments, "--format", name]) == 1
        assert f"has no estimates, so there is nothing to export as {name}." in capsys.readouterr().err
    assert main(arguments) == 0
    assert "nothing to export as fingertips or geojson" in capsys.readouterr().out
    assert sorted(path.name for path in tmp_path.iterdir()) == ["csv", "prevalence.xlsx"]
    assert len(sheet(tmp_path, "case_finding")) == 8 * 36


def test_the_closing_lines_have_one_for_all_the_registers_with_no_model(mixed, bare):
    line = "8 registers with no model: 7 with a case-finding list (SYNTHETIC)"
    assert describe_release(release_facts(Releases(mixed[2])))[1] == line
    assert describe_release(release_facts(Releases(bare[2])))[0] == line
