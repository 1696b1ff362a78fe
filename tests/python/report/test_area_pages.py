"""The maps and lists of a made-up county, in a real browser."""

from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

from browser import area_rows, click_on_the_map, data_in, downloaded, drawn_charts, needs_browser, opened, search
from shapes import write_squares
from small_studies import plain

pytestmark = needs_browser
PRACTICES = [f"P{number:02}" for number in range(36)]


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    """P11 is small, P07 has no head counts, P35 has no shape, and P04 registers far too few."""
    study = plain(practices=36, without_counts=True, has_earlier_year=True, has_limits=True, is_apportioned=True)
    study.settings["thresholds"]["small_population"] = 2000
    study.files["practices"]["name"] = study.files["practices"]["practice"].replace("P04", '=HYPERLINK("x"), Tŷ')
    study.settings["inputs"]["hierarchy"]["name"] = "name"
    study.files["qof"].loc[study.files["qof"]["practice"] == "P04", "n"] //= 2
    study.settings["inputs"]["boundaries"] = {level: {"file": f"{level}.json"} for level in ("practice", "district")}
    folder = tmp_path_factory.mktemp("county")
    write_squares(folder / "practice.json", PRACTICES[:-1])
    write_squares(folder / "district.json", ["D1", "D2", "D3", "D4"])
    return study.warehouse(folder)


@pytest.fixture(scope="module")
def report(warehouse, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    path.write_text(warehouse.query("from report")["html"].item(), encoding="utf-8")
    return path


def lightness(colour):
    return np.dot([int(colour[at : at + 2], 16) for at in (1, 3, 5)], [0.2126, 0.7152, 0.0722])


def test_the_map_darkens_with_prevalence_and_marks_doubtful_and_missing_areas(warehouse, report):
    published = warehouse.query("from prevalence_estimates where area_level = 'practice' order by prevalence")
    with opened(report) as page:
        shapes = (
            "links => links.map(link => [link.dataset.area, link.lastChild.getAttribute('fill'), link.textContent])"
        )
        fills, tips = ({row[0]: row[n] for row in page.locator("#map a").evaluate_all(shapes)} for n in (1, 2))
        assert list(fills) == [f"practice:{code}" for code in PRACTICES[:-1]]
        shades = [lightness(fills[key]) for key in published["area_key"] if key in fills]
        assert shades == sorted(shades, reverse=True)
        assert len(set(shades)) == 5
        assert (fills["practice:P07"], tips["practice:P07"]) == ("url(#map-missing)", "P07: no figure")
        assert [key for key, tip in tips.items() if "doubtful" in tip] == ["practice:P11"]
        assert page.locator("#map .stripes path").count() == 1
        assert page.locator(".legend li").all_inner_texts()[-2:] == ["Doubtful", "No figure"]
        assert "1 has no shape" in page.inner_text("#map figcaption")

        [ratio] = warehouse.query("from qof_comparison where area_code = 'P04'")["detection_ratio"]
        page.select_option("#measure", "detection_ratio")
        assert f": {ratio:.2f}" in page.text_content("#map a[data-area='practice:P04']")
        click_on_the_map(page, "practice:P04")
        assert page.url.endswith("#area=practice:P04&measure=detection_ratio")
        assert page.locator("#map .marked path").count() == 2


def test_a_list_opens_on_the_low_registers_and_sorts_by_any_column(warehouse, report):
    published = warehouse.query("from prevalence_estimates where area_level = 'practice' order by population desc")
    with opened(report) as page:
        first, *_ = area_rows(page, "#list").values()
        assert (first["Practice"][-3:], first["Signal"]) == ("P04", "Very low")
        # One of the others is low by chance.
        assert warehouse.query("from case_finding where visit_order > 0")["signal"].tolist() == ["very_low", "low"]
        assert "2 have a clearly low register" in page.inner_text("#signals")
        assert "population is very small" in area_rows(page, "#list")["P11"]["Reasons for doubt"]
        for expected in (published["population"], published["population"][::-1]):
            page.click("#sort-population")
            people = [row["People"] for row in area_rows(page, "#list").values()]
            assert people == [*(f"{one:,.0f}" for one in expected), "\u2013"]
        address = "#" + urlsplit(page.url).fragment
        page.focus("#mail")
        assert parse_qs(urlsplit(page.get_attribute("#mail", "href")).query)["body"] == [page.url]
    with opened(report, address=address) as page:
        assert [row["People"] for row in area_rows(page, "#list").values()] == people


def test_any_area_lists_those_in_it(warehouse, report):
    links = warehouse.query("from area_membership where area_key = 'district:D2'")
    with opened(report, address="#area=pcn:N2") as page:
        assert sorted(area_rows(page, "#list")) == ["P06", "P07", "P08"]
        assert area_rows(page, "#list")["P07"]["Reasons for doubt"].startswith("No estimate.")
        assert "named_intervals" in drawn_charts(page)
        search(page, "D2")
        shown = {name: row.get("Part here", "100%") for name, row in area_rows(page, "#list").items()}
        assert (links["fraction"] < 0.05).any()
        expected = {row.base_area_code: f"{row.fraction:.0%}" for row in links.itertuples() if row.fraction >= 0.05}
        assert shown == expected


def test_an_areas_page_has_its_years_and_prints_and_downloads_alone(warehouse, report):
    years = warehouse.query("from qof_history where area_key = 'pcn:N1'")
    published = warehouse.query("from prevalence_estimates").set_index("area_code")["prevalence"]
    others = warehouse.query("from case_finding where area_code in ('P03', 'P05') order by relative_ratio")
    with opened(report, address="#area=pcn:N1") as page:
        shown = {period: row["Registered"] for period, row in area_rows(page, "#history").items()}
        assert shown == {row.period: f"{row.register:,.0f}" for row in years.itertuples()}
        assert list(shown) == ["2023-24", "2024-25"]
        assert "history" in drawn_charts(page)

        name, rows = downloaded(page)
        assert name == "SYNTHETIC-prevalence-pcn-N1.csv"
        assert [row["area_name"] for row in rows] == ["N1", """'=HYPERLINK("x"), Tŷ""", *others["area_code"]]
        assert {row["is_synthetic"] for row in rows} == {"true"}
        assert [float(row["prevalence"]) for row in rows] == [round(published[row["area_code"]], 3) for row in rows]

        page.emulate_media(media="print")
        parts = (".banner", "#list", "#history", "#method", ".search", ".actions", "#answer", "#quality")
        assert [page.is_visible(part) for part in parts] == [True] * 4 + [False] * 4


def test_an_address_that_names_no_area_says_so(report):
    with opened(report, address="#area=pcn:<b>GONE&condition=none&level=none&sort=constructor&measure=none") as page:
        assert "has no area “pcn:<b>GONE”" in page.inner_text("#area")
        assert page.is_visible("#answer")


def test_an_address_with_the_level_in_words_opens_too(report):
    with opened(report, address="#area=PCN%3AN1") as page:
        assert page.inner_text("#area h2") == "N1"


def test_the_projection_keeps_areas_and_directions(report):
    """Squares of a degree in a row at 50 north: each is cos(50.5) as wide as it is high, and they run eastwards."""
    data = data_in(report.read_text(encoding="utf-8"))
    boxes = [data["shapes"][str(data["areas"]["code"].index(code))]["box"] for code in ("D1", "D2", "D3", "D4")]
    assert [box[0] for box in boxes] == sorted(box[0] for box in boxes)
    left, top, right, bottom = boxes[2]
    assert (right - left) / (bottom - top) == pytest.approx(np.cos(np.radians(50.5)), rel=0.03)
