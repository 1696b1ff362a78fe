"""Filling the page's template."""

import json
from pathlib import Path
from typing import Any

import jinja2
from duckdb import DuckDBPyConnection
from markupsafe import Markup

from prevalence.report import words
from prevalence.report.areas import LEAST_SHARE, choose_areas, members, shown_levels
from prevalence.report.figures import area_figures
from prevalence.report.maps import drawn_shapes
from prevalence.report.overview import chart_rows, overview
from prevalence.report.packing import DIGITS
from prevalence.report.questions import answers, has_base_detail

_TEMPLATES = Path(__file__).with_name("templates")
_FILTERS = (
    *(words.name, words.title, words.plural, words.number, words.percent),
    *(words.between, words.amount, words.amounts_between, words.p_value),
)


def render_report(release: DuckDBPyConnection, library: str) -> str:
    """`release` holds the published tables, and `library` the script that defines and draws the charts."""
    study = overview(release)
    areas, levels_left_out = choose_areas(release)
    figures = area_figures(release, {one["condition"]: one["places"] for one in study["conditions"]})
    answered = answers(release, list(figures))
    first, *later = (
        figures[one["condition"]]
        | {"charts": chart_rows(one) if one["has_model"] else {}, "answers": answered[one["condition"]]}
        for one in study["conditions"]
    )
    data: dict[str, Any] = {
        "areas": areas,
        "levels": shown_levels(release),
        "members": members(release),
        "leastShare": LEAST_SHARE,
        "shapes": drawn_shapes(release, study["projections"]),
        "isSynthetic": study["is_synthetic"],
        "digits": DIGITS,
        "hasBaseDetail": has_base_detail(release),
        "reported": [one["area_key"] for one in study["reported"]],
        "conditions": [
            {"key": one["condition"], "label": one["label"], "places": one["places"], "hasModel": one["has_model"]}
            | {"noSignalReason": one["fit"] and one["fit"]["no_signal_reason"]}
            for one in study["conditions"]
        ],
    }
    data["conditions"][0] |= first
    scripts = {"data": _as_script(data), "later": _as_script(later), "library": Markup(library)}
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES), autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    environment.filters.update({function.__name__: function for function in _FILTERS})
    return environment.get_template("page.html").render(study | scripts | {"levels_left_out": levels_left_out})


def _as_script(data: object) -> Markup:
    """With no "<" in it, no name from the data can close the script that holds it."""
    return Markup(json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"))
