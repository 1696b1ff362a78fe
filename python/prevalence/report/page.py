"""Filling the page's template."""

import json
from pathlib import Path
from typing import Any

import jinja2
from duckdb import DuckDBPyConnection
from markupsafe import Markup

from prevalence.report import words
from prevalence.report.areas import area_figures, choose_areas
from prevalence.report.charts import chart_specs
from prevalence.report.overview import chart_rows, overview

_TEMPLATES = Path(__file__).with_name("templates")


def render_report(release: DuckDBPyConnection, library: str) -> str:
    """`release` holds the published tables, and `library` the script that draws the charts."""
    study = overview(release)
    areas, levels_left_out = choose_areas(release)
    data = {
        "areas": areas,
        "baseLevel": words.name(study["base_level"]),
        "specs": chart_specs(),
        "conditions": [
            {"label": one["label"], "charts": chart_rows(one)} | area_figures(release, one["condition"])
            for one in study["conditions"]
        ],
    }
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES), autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    for function in (words.name, words.title, words.number, words.percent, words.between, words.p_value):
        environment.filters[function.__name__] = function
    return environment.get_template("page.html").render(
        study | {"levels_left_out": levels_left_out, "data": _as_script(data), "library": Markup(library)}
    )


def _as_script(data: dict[str, Any]) -> Markup:
    """With no "<" in it, no name from the data can close the script that holds it."""
    return Markup(json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"))
