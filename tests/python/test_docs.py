"""The manual's links lead somewhere."""

import re

from prevalence.project import PROJECT_DIR

PAGES = [PROJECT_DIR / "README.md", PROJECT_DIR / "CHANGELOG.md", *PROJECT_DIR.glob("docs/*.md")]


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_finds_its_file_and_heading_and_the_readme_leads_to_every_page():
    links = [
        (page, (page.parent / name).resolve() if name else page, anchor)
        for page in PAGES
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    ]
    assert [link for link in links if not link[1].exists() or (link[2] and link[2] not in anchors(link[1]))] == []
    assert {target for page, target, _ in links if page == PAGES[0]} >= set(PAGES[1:])
