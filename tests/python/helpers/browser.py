"""A report in real headless Chromium, with no network."""

import os
import shutil
from contextlib import contextmanager

import pytest

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
# CI installs one, so there its absence is a failure.
needs_browser = pytest.mark.skipif(
    not BROWSER and not os.environ.get("CI"), reason="no chromium, chromium-browser or google-chrome is on the PATH"
)


@contextmanager
def opened(path, width=1200):
    """The page, which must end with no console error and no request for anything else."""
    from playwright.sync_api import sync_playwright

    faults = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER)
        page = browser.new_context(offline=True, viewport={"width": width, "height": 900}).new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("request", lambda request: request.url.startswith(path.as_uri()) or faults.append(request.url))
        page.goto(path.as_uri())
        yield page
        drawn_charts(page)
        browser.close()
    assert faults == []


def search(page, text):
    """Choose the best match, by keyboard alone."""
    page.focus("#search")
    page.keyboard.type(text)
    page.keyboard.press("Enter")
    page.wait_for_selector("#area h3:focus")


def area_rows(page):
    headings = page.locator("#area thead th").all_inner_texts()
    rows = [row.locator("th, td").all_inner_texts() for row in page.locator("#area tbody tr").all()]
    return {row[0]: dict(zip(headings, row, strict=True)) for row in rows}


def drawn_charts(page):
    page.wait_for_selector("body[data-charts=drawn]")
    figures = page.locator("figure:visible").all()
    assert all(figure.locator("svg, canvas").count() == 1 for figure in figures)
    return [figure.get_attribute("data-chart") for figure in figures]
