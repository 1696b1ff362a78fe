"""A report in real headless Chromium, with no network."""

import csv
import json
import os
import re
import shutil
from contextlib import contextmanager

import pytest

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
# CI installs one, so there its absence is a failure.
needs_browser = pytest.mark.skipif(
    not BROWSER and not os.environ.get("CI"), reason="no chromium, chromium-browser or google-chrome is on the PATH"
)


@contextmanager
def opened(path, width=1200, address=""):
    """The page, which must end with no console error and no request for anything else."""
    from playwright.sync_api import sync_playwright

    faults = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER)
        page = browser.new_context(offline=True, viewport={"width": width, "height": 900}).new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("request", lambda request: request.url.startswith(path.as_uri()) or faults.append(request.url))
        page.goto(path.as_uri() + address)
        yield page
        drawn_charts(page)
        browser.close()
    assert faults == []


def search(page, text):
    """Choose the best match, by keyboard alone."""
    page.focus("#search")
    page.keyboard.type(text)
    page.keyboard.press("Enter")
    page.wait_for_selector("#area h2:focus")


def area_rows(page, part="#area"):
    """The rows of its tables by their first cell, so that a condition's estimate and its register are one row."""
    cells = "tables => tables.map(table => [...table.rows].map(row => [...row.cells].map(cell => cell.innerText)))"
    found = {}
    for headings, *rows in page.locator(f"{part} table").evaluate_all(cells):
        for row in rows:
            found.setdefault(row[0], {}).update(zip(headings, row, strict=True))
    return found


def click_on_the_map(page, area_key):
    """With the mouse, at a point that is inside the shape. Its box's centre need not be."""
    shape = page.locator(f"#map a[data-area='{area_key}'] path")
    shape.scroll_into_view_if_needed()
    point = shape.evaluate("""shape => {
        const { left, top, width, height } = shape.getBoundingClientRect();
        const steps = [5, 4, 6, 3, 7, 2, 8, 1, 9];
        const points = steps.flatMap(i => steps.map(j => [left + i * width / 10, top + j * height / 10]));
        return points.find(([x, y]) => [-1, 1].every(d => document.elementFromPoint(x + d, y + d) === shape));
    }""")
    page.mouse.click(*point)
    page.wait_for_selector(f"#area nav:has-text('{area_key.partition(':')[2]}')")


def downloaded(page):
    """The name and the rows of the page's CSV file."""
    with page.expect_download() as download:
        page.get_by_role("button", name="Download as CSV").click()
    with download.value.path().open(encoding="utf-8-sig", newline="") as file:
        return download.value.suggested_filename, list(csv.DictReader(file))


def data_in(html):
    """With each condition's figures as a list for each column."""
    data, later = map(json.loads, re.findall(r'type="application/json">(.*?)</script>', html))
    for condition, own in zip(data["conditions"], [{}, *later], strict=True):
        condition |= own
        condition["figures"] = {name: _unpacked(data, **column) for name, column in condition["figures"].items()}
    return data


def _unpacked(data, values, first, width, digits):
    base, found = len(data["digits"]), [None] * len(data["areas"]["code"])
    for area, start in enumerate(range(0, len(digits), width), first):
        own = reversed(digits[start : start + width])
        place = sum(data["digits"].index(digit) * base**power for power, digit in enumerate(own))
        found[area] = values[place] if values else place - 1 if place else None
    return found


def drawn_charts(page):
    page.wait_for_selector("body[data-charts=drawn]")
    figures = page.locator("figure[data-chart]:visible").all()
    assert all(figure.locator("svg, canvas").count() == 1 for figure in figures)
    return [figure.get_attribute("data-chart") for figure in figures]
