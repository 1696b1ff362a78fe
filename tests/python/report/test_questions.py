"""The four questions, and one district's release: in the report, the exports and the closing lines."""

import re

import duckdb
import openpyxl
import pytest

from browser import area_rows, drawn_charts, needs_browser, opened, search
from prevalence.cli import main
from prevalence.export import workbook
from prevalence.release.publish import publish
from prevalence.release.releases import Releases
from prevalence.release.summary import describe_release, in_words, release_facts
from prevalence.report import questions, render_report
from prevalence.warehouse import Run
from shapes import write_squares
from small_studies import DISTRICTS, plain
from village import FILES, OLD, OLD_SMOKER, YOUNG, YOUNG_SMOKER, village

MARKUP = "<img src=x> & 'co'"
QUIT = {"quit": {"label": MARKUP, "moves": [{"factor": "smoking", "from": ["yes"], "to": "no", "share": 0.5}]}}
TABLES = [
    *("prevalence_by_group", "inequalities", "register_gradients"),
    *("what_if_estimates", "attributable_fractions", "area_ranks"),
]


def released(warehouse):
    """The folder of its releases."""
    html = warehouse.query("from report")["html"].item()
    contents = warehouse.ref("release_contents").fetchall()
    tables = [(name, kind) for name, kind in contents if kind == "table"]
    run = Run.of(warehouse.ref("study"))
    return publish(warehouse.connection, tables, {"report.html": html}, run, False, []).parent


def county(folder, codes=None):
    study = plain(practices=36, has_limits=True, ranks=True)
    study.settings |= {"groups": ["wealth"], "what_ifs": QUIT}
    study.settings["inputs"]["boundaries"] = {"district": {"file": "district.json"}}
    write_squares(folder / "district.json", DISTRICTS)
    if codes:
        study.settings["areas"]["report_on"] = {"level": "district", "codes": codes}
    warehouse = study.warehouse(folder)
    return warehouse, released(warehouse)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return county(tmp_path_factory.mktemp("whole"))


@pytest.fixture(scope="module")
def district(tmp_path_factory):
    return county(tmp_path_factory.mktemp("district"), ["D2"])


def report_of(out):
    return out / "current/report.html"


def row_of(warehouse, table, code):
    [row] = warehouse.query(f"from {table} where area_code = '{code}'").itertuples()
    return row


def said(page, question):
    return " ".join(page.locator(f"#{question} .sentence").all_inner_texts()).replace("\u2212", "-")


def drawn_text(page, chart):
    drawn_charts(page)
    return page.locator(f"[data-chart={chart}] svg text").all_text_contents()


def rendered_after(out, folder, change):
    """The report of a copy of the release, which `change` has altered."""
    with duckdb.connect() as release:
        for table in (out / "current").glob("*.parquet"):
            release.execute(f"create table {table.stem} as from read_parquet(?)", [str(table)])
        release.execute(change)
        html = report_of(out).read_text(encoding="utf-8")
        library = html[html.index("window.chartSpecs") : html.index('\n{\nconst NONE = "')]
        (path := folder / "report.html").write_text(render_report(release, library), encoding="utf-8")
    return path


@needs_browser
def test_the_gradient_has_its_indices_and_the_registers_beside_it(whole):
    warehouse, out = whole
    index = row_of(warehouse, "inequalities", "ALL")
    groups = warehouse.query("from prevalence_by_group where area_code = 'ALL' order by position")
    fifths = warehouse.query("from register_gradients where area_code = 'ALL' order by fifth")["detection_ratio"]
    with opened(report_of(out)) as page:
        text = said(page, "who")
        rich, _, poor = groups["standardised_prevalence"]
        assert text.startswith("SYNTHETIC: ")
        assert f"is {rich:.1%} in the group “rich” and {poor:.1%} in “poor”" in text
        slope = [f"{100 * one:+.1f}" for one in (index.slope_index, index.slope_lower_95, index.slope_upper_95)]
        assert "{} percentage points (95% limits {} to {})".format(*slope) in text
        assert f"{index.relative_index:.2f} (95% limits {index.relative_lower_95:.2f} to " in text
        assert "only what the model's factors carry" in text
        assert f"{fifths.iloc[-1]:.2f} in the fifth “5, lowest scores” and {fifths[0]:.2f} in the fifth “1," in text
        assert {"gradient", "register_gradient"} <= set(drawn_charts(page))
        assert page.locator("#rank, #moved").count() == 0


@needs_browser
def test_a_gradient_that_is_refused_or_not_local_says_so(whole, tmp_path):
    change = """
        update inequalities set slope_index = null, note = 'Too few.' where area_code in ('D1', 'D2');
        update prevalence_by_group set note = 'Not local.' where area_code = 'D2'
    """
    with opened(rendered_after(whole[1], tmp_path, change), address="#area=district:D1") as page:
        assert said(page, "who").endswith("no index of inequality is given. Too few.")
        search(page, "D2")
        assert "no gradient of its own. Not local." in said(page, "who")
        assert "in Everywhere" in " ".join(drawn_text(page, "gradient"))


@needs_browser
def test_what_ifs_are_associations_in_the_sentence_and_in_the_chart(tmp_path):
    """A fifth of 007's 300 young and 100 old people smoke."""
    excess = 60 * (YOUNG_SMOKER - YOUNG) + 20 * (OLD_SMOKER - OLD)
    cases = 300 * YOUNG + 100 * OLD + excess
    out = released(village(tmp_path, what_ifs=QUIT))
    with opened(report_of(out), width=375, address="#area=practice:007") as page:
        text = said(page, "what-if")
        assert f"“{MARKUP}” is associated with a change of {-excess / 2:.0f} cases (" in text
        assert f"or {-excess / 2 / cases:.1%} of today" in text
        assert f"smoking, against “no”, {excess / cases:.0%} (" in text
        for chart in ("what_ifs", "fractions"):
            assert "Associations, not the effects of a policy" in drawn_text(page, chart)
        assert MARKUP in drawn_text(page, "what_ifs")
        assert page.locator("img, #who").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") == 375


@needs_browser
def test_many_base_areas_keep_their_ranks_and_are_told_where_the_rest_is(whole, tmp_path, monkeypatch):
    monkeypatch.setattr(questions, "MOST_DETAILED", 35)
    rank = row_of(whole[0], "area_ranks", "P05")
    with opened(rendered_after(whole[1], tmp_path, "select 1"), address="#area=practice:P05") as page:
        shown = f"{rank.rank} (95% limits {rank.rank_lower_95} to {rank.rank_upper_95})"
        assert f"it ranks {shown} of 36 practices in Everywhere" in said(page, "rank")
        assert f"Rank {shown}" in drawn_text(page, "rank_range")
        assert page.locator("#who, #what-if").count() == 0
        assert "prevalence_by_group, inequalities, what_if_estimates" in page.inner_text("#elsewhere")
        search(page, "D1")
        assert page.locator("#who, #what-if").count() == 2


@needs_browser
def test_a_waterfall_adds_up_and_notes_areas_that_joined(tmp_path):
    """007 doubles, from 112.4 cases, and P3 joins with 100 people like P2's, of whom 38.3% are ill."""
    released(village(tmp_path))
    people = re.sub(r"(007,.*,)(\d+)", lambda row: f"{row[1]}{2 * int(row[2])}", FILES["people"])
    files = {"people": people + "\nP3,Male,20-64,100", "homes": FILES["homes"] + "\nP3,E012,100"}
    out = released(village(tmp_path, files))
    with opened(report_of(out)) as page:
        text = said(page, "moved")
        assert "from 130 to 280, a change of +150. Its parts are: number of people +110; areas that" in text
        assert "joined or left +40. Prevalence was 29.2% and is 29.7%. Its base areas have changed" in text
        labels = ["Last release", "Number of people", "Areas that joined or left", "This release"]
        assert [one for one in drawn_text(page, "waterfall") if one in labels] == labels
    change = "update release_changes set previous_cases = null"
    with opened(rendered_after(out, tmp_path, change)) as page:
        text = said(page, "moved")
        assert "cases per 100,000 people have gone from 29," in text
        total, *parts = (int(one.replace(",", "")) for one in re.findall(r" ([-+][\d,]*\d)", text))
        assert total == sum(parts)


@needs_browser
def test_one_districts_report_opens_on_it_and_keeps_the_nation_apart(district):
    warehouse, out = district
    own, nation = (row_of(warehouse, "prevalence_estimates", code).prevalence for code in ("D2", "ALL"))
    with opened(report_of(out)) as page:
        assert (page.inner_text("h1"), page.inner_text("#area h2")) == ("Prevalence in D2", "D2")
        assert "This release is for D2, with Everywhere beside it." in page.inner_text("#reported")
        [row] = area_rows(page).values()
        assert (row["Prevalence"], row["Prevalence in Everywhere"]) == (f"{own:.1%}", f"{nation:.1%}")
        assert len(area_rows(page, "#list")) == 9
        assert not re.search("all (areas|districts|the study)", page.inner_text("#area-detail"))
        search(page, "P05")
        assert "of 36 practices in Everywhere" in said(page, "rank")
        page.click("#area nav >> text=Everywhere")
        page.wait_for_selector("#answer")
        assert page.inner_text("#answer > h2") == "For comparison: Everywhere"
        assert "By practice" not in page.inner_text("#answer")
        assert page.inner_text("#area-detail h2").endswith("the areas in this release")
        assert "Agreement in 36 areas across the whole nation" in page.inner_text(".registers")


@needs_browser
def test_a_report_for_several_areas_lists_them(tmp_path):
    with opened(report_of(county(tmp_path, ["D1", "D3"])[1])) as page:
        assert page.locator("#reported a").all_inner_texts() == ["D1", "D3", "Everywhere"]
        assert page.is_visible("#answer")
        page.click("#reported >> text=D3")
        page.wait_for_selector("#area h2:has-text('D3')")


def test_the_closing_lines_name_the_district(district):
    warehouse, out = district
    own, nation = (row_of(warehouse, "prevalence_estimates", code) for code in ("D2", "ALL"))
    first, second, *_ = describe_release(release_facts(Releases(out)))
    assert first == "This release is for D2."
    figures = f"{own.prevalence:.2%} in D2 ({nation.prevalence:.2%} nationally), {own.cases:,.0f} cases;"
    assert second.startswith(f"cough: {figures}")


@pytest.mark.parametrize(
    ("names", "text"), [("AB", "A and B"), ("ABC", "A, B and C"), ("ABCD", "A, B and 2 other areas")]
)
def test_many_areas_are_counted(names, text):
    assert in_words([{"area_name": name} for name in names]) == text


def workbook_of(out, folder):
    assert main(["export", str(out), "--to", str(folder), "--format", "excel", "--format", "csv"]) == 0
    book = openpyxl.load_workbook(folder / "prevalence.xlsx")
    return book, {row[0]: row[1] for row in book["About"].values}


def test_the_exports_hold_the_questions_and_say_what_they_are(district, tmp_path):
    book, about = workbook_of(district[1], tmp_path)
    assert book.sheetnames[5:11] == TABLES
    assert about["Areas"].startswith("This release is for D2 (D2), with the nation beside it.")
    for label, table in [("What-ifs", "what_if_estimates"), ("Attributable fractions", "attributable_fractions")]:
        assert "associations" in about[label]
        assert all("association" in line for line in (tmp_path / f"csv/{table}.csv").read_text().splitlines()[1:])
    percentages = {
        name: [heading.value for heading, cell, *_ in book[name].columns if cell.number_format == "0.00%"]
        for name in TABLES
    }
    assert set(percentages["attributable_fractions"]) == {"attributable_fraction", "lower_95", "upper_95"}
    assert set(percentages["inequalities"]) == {"slope_index", "slope_lower_95", "slope_upper_95"}
    assert "change_lower_95" not in percentages["what_if_estimates"]


def test_a_long_table_of_answers_keeps_its_larger_areas_in_the_workbook(whole, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "USUAL_ROWS", 100)
    book, about = workbook_of(whole[1], tmp_path)
    levels = next(
        column[1:] for column in zip(*book["prevalence_by_group"].values, strict=True) if "area_level" in column
    )
    assert set(levels) == {"pcn", "district", "country"}
    assert "has no rows at practice level" in str(list(book["About"].values))
    assert "Areas" not in about
