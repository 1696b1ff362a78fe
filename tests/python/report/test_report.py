"""The report of the village, whose figures can be worked out by hand. test_end_to_end.py drives the demo's."""

import re

import duckdb
import pytest

from browser import area_rows, data_in, drawn_charts, needs_browser, opened, search
from prevalence.report import areas, render_report, words
from prevalence.report.rounding import add_rounding
from village import FILES, OLD, OLD_SMOKER, YOUNG, YOUNG_SMOKER, village

MARKUP = "</script><img src=x onerror=alert(1)><!-- {{ 7 * 7 }}"
CASES = 300 * (0.8 * YOUNG + 0.2 * YOUNG_SMOKER) + 100 * (0.8 * OLD + 0.2 * OLD_SMOKER)


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    files = {
        "names": f"practice,name\n007,{MARKUP}\nP2,St Mary's Tŷ Gwyn\nP3,Crèche",
        "people": FILES["people"] + "\nP3,Male,0-14,30",
    }
    hierarchy = {"file": "names.csv", "area": "practice", "name": "name"}
    folder = tmp_path_factory.mktemp("village")
    warehouse = village(folder, files, inputs__hierarchy=hierarchy, conditions__cough__label=f"Cough {MARKUP}")
    warehouse.ref("report")
    return warehouse


@pytest.fixture(scope="module")
def report(warehouse, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    path.write_text(warehouse.query("from report")["html"].item(), encoding="utf-8")
    return path


@needs_browser
def test_it_shows_the_figures_and_keeps_names_as_text(report):
    with opened(report, width=375) as page:
        search(page, "007")
        [(label, row)] = area_rows(page).items()
        assert (page.inner_text("#area h2"), label) == (MARKUP, f"Cough {MARKUP}")
        assert page.locator("img").count() == 0
        assert (row["Prevalence"], row["Registered"]) == (f"{CASES / 400:.1%}", "60")
        # With limits this wide, cases keep two figures.
        assert row["Cases"] == f"{round(CASES, -1):.0f}"
        assert re.fullmatch(r"[\d.]+% to [\d.]+%", row["95% limits"])
        assert "The limits allow for an assumed difference between areas." in page.inner_text("#area")
        assert drawn_charts(page) == ["drivers"]
        assert "No signal. It takes 30 areas" in page.inner_text("#area-detail")
        assert not row.keys() & {"Usual", "Signal", "To find", "Visit order"}
        assert page.evaluate("document.documentElement.scrollWidth") == 375
        page.get_by_role("link", name="Everywhere").click()
        page.wait_for_selector("#list")
        assert drawn_charts(page) == ["named_intervals", "forest"]
        assert f"{MARKUP} 007" in area_rows(page, "#list")
        assert page.locator("img").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") == 375


@needs_browser
def test_the_search_ignores_case_accents_and_order_and_says_why_an_area_has_no_estimate(report):
    with opened(report) as page:
        search(page, "ty MARYS")
        assert area_rows(page)[f"Cough {MARKUP}"].keys() >= {"Prevalence", "Cases"}
        assert page.inner_text("#area h2") == "St Mary's Tŷ Gwyn"
        search(page, "creche")
        assert "No estimate." in page.inner_text("#area .note")
        page.go_back()
        page.wait_for_selector("#area h2:has-text('Gwyn')")
        page.fill("#search", "nowhere")
        assert page.inner_text("#match-count") == "Areas that match: 0"


@needs_browser
def test_a_doubt_about_the_register_stands_below_its_figures_in_place_of_the_gap(tmp_path):
    warehouse = village(tmp_path, {"qof": FILES["qof"].replace("60.0", "6")})
    (path := tmp_path / "report.html").write_text(warehouse.query("from report")["html"].item(), encoding="utf-8")
    with opened(path) as page:
        assert page.locator(".against dt").all_inner_texts() == ["Expected", "Registered"]
        assert "too far from the model" in page.inner_text(".against .note")
        figures, note = (page.locator(f".against {part}").bounding_box() for part in ("dl", ".note"))
        assert note["y"] >= figures["y"] + figures["height"]


def test_sections_without_data_are_left_out_and_real_data_has_no_banner(warehouse):
    html = render_report(warehouse.connection, "")
    assert re.findall(r'<section class="(\w+)"', html) == ["model"]
    assert 'class="banner"' not in html
    assert "own error is left out, since some of them have no limits" in html


def test_a_level_too_large_for_one_page_is_left_out_and_named(warehouse, monkeypatch):
    monkeypatch.setattr(areas, "MOST_ESTIMATES", 2)
    html = render_report(warehouse.connection, "")
    data = data_in(html)
    assert data["areas"]["name"] == ["Everywhere"]
    assert "too many areas at practice level" in html


@needs_browser
def test_an_area_with_a_register_for_few_of_its_people_has_no_comparison_and_says_why(tmp_path):
    """Only P2 has a register, and it has 50 of the district's 450 adults."""
    files = {"qof": "practice,group,n,list\nP2,HYP,20,50", "names": "practice,district\n007,D\nP2,D"}
    hierarchy = {"file": "names.csv", "area": "practice", "parents": {"district": {"code": "district"}}}
    warehouse = village(tmp_path, files, inputs__hierarchy=hierarchy)
    (path := tmp_path / "report.html").write_text(warehouse.query("from report")["html"].item(), encoding="utf-8")
    with opened(path, address="#area=district:D") as page:
        [row] = area_rows(page).values()
        assert not row.keys() & {"Registered", "Expected", "Gap"}
        assert re.search("No comparison. .*Under half of its people have an estimate", page.inner_text("#area"))


@pytest.mark.parametrize(
    ("code", "shown"),
    [("sub_icb", "Sub ICB"), ("75_plus", "75+"), ("16_24", "16\u201324"), ("sex:bmi_local", "Sex \u00d7 BMI")],
)
def test_codes_are_shown_as_words(code, shown):
    assert words.title(code) == shown


@pytest.mark.parametrize(
    ("code", "shown"), [("icb", "ICBs"), ("county", "counties"), ("parish", "parishes"), ("survey", "surveys")]
)
def test_levels_have_plurals(code, shown):
    assert words.plural(code) == shown


@pytest.mark.parametrize(
    ("lower", "upper", "shown"),
    [(10_000_000, 10_900_000, "10.0 to 10.9 million"), (-200_000, 1_300_000, "\u2212200,000 to 1.3 million")],
)
def test_large_limits_are_in_millions(lower, upper, shown):
    assert words.amounts_between(lower, upper) == shown


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        # A quarter of the interval is 290,000, 29,000 and then far more than a tenth of the figure.
        ("rounded(11912076, error_of(0.2255, 0.2146, 0.2365))", 11_900_000),
        ("rounded(11912076, error_of(0.2255, 0.2244, 0.2266))", 11_910_000),
        ("rounded(11912076, error_of(0.2255, 0.01, 0.9))", 12_000_000),
        ("rounded(11912076, error_of(0.2255, null, null))", 12_000_000),
        ("rounded(11912076, error_of(0.2255, 0.2255, 0.2255))", 11_910_000),
        ("rounded(7.4, 0.01)", 7),
        ("rounded(0.0, error_of(0, 0, 0))", 0),
        ("rounded(null::double, 0.1)", None),
        ("rounded_part(2168342, 11879500, 0.024)", 2_200_000),
        ("rounded_part(-46123, 1250000, 0.1)", -50_000),
        ("places_for(0.25, 0.03)", 1),
        ("places_for(0.01, 0.03)", 2),
    ],
)
def test_rounding_fits_the_uncertainty(call, expected):
    add_rounding(session := duckdb.connect())
    assert session.sql(f"select {call}").fetchall() == [(expected,)]


@needs_browser
@pytest.mark.parametrize("is_overstated", [True, False])
def test_a_burden_that_would_be_overstated_is_not_shown(tmp_path, is_overstated):
    burden = {"disease": "depression", "fatal": False}
    warehouse = village(tmp_path, conditions__cough__burden=burden, conditions__cough__ever_diagnosed=is_overstated)
    (path := tmp_path / "report.html").write_text(warehouse.query("from report")["html"].item(), encoding="utf-8")
    with opened(path) as page:
        shown = page.inner_text(".burden")
        assert ("There is no figure" in shown, "years are lived" in shown) == (is_overstated, not is_overstated)
        assert ("burden_by_age" in drawn_charts(page)) != is_overstated
