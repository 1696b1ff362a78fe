"""The areas' shapes on an equal-area projection, as SVG paths."""

import json
from typing import Any, NamedTuple

import numpy as np
from duckdb import DuckDBPyConnection

from prevalence.report.tables import table_names
from prevalence.stats import Floats

# Across a level's whole map: fine enough to zoom in on a town, and short to write.
_STEPS = 40_000
_SHAPES = """
    select area_boundaries.area_level, list(place - 1 order by place), list(geometry order by place)
    from area_boundaries join shown using (area_key) group by all order by all
"""


class _Panel(NamedTuple):
    """A projection, and where on the page its picture goes, in metres."""

    definition: str
    scale: float = 1
    shift: tuple[float, float] = (0, 0)


_LOWER_STATES = _Panel("+proj=aea +lat_1=29.5 +lat_2=45.5 +lat_0=38 +lon_0=-96")
_ALASKA = _Panel("+proj=aea +lat_1=55 +lat_2=65 +lat_0=60 +lon_0=-154", 0.35, (-1.75e6, -1.3e6))
_HAWAII = _Panel("+proj=aea +lat_1=8 +lat_2=18 +lat_0=20 +lon_0=-157", 1, (-0.85e6, -1.4e6))


def drawn_shapes(release: DuckDBPyConnection, projections: dict[str, str]) -> dict[int, dict[str, Any]]:
    """By the area's place in `choose_areas`: its `path`, and the `box` of its left, top, right and bottom."""
    drawn = {}
    for level, places, texts in release.sql(_SHAPES).fetchall() if "area_boundaries" in table_names(release) else []:
        shapes = _projected([_rings(json.loads(text)) for text in texts], projections[level])
        step = np.ptp(np.vstack([ring for rings in shapes for ring in rings]), axis=0).max() / _STEPS
        for place, rings in zip(places, shapes, strict=True):
            # A page's y runs downwards.
            drawn[place] = _drawn([np.rint(ring / [step, -step]).astype(int) for ring in rings])
    return drawn


def _rings(geometry: dict[str, Any]) -> list[Floats]:
    polygons = [geometry["coordinates"]] if geometry["type"] == "Polygon" else geometry["coordinates"]
    return [np.array(ring) for polygon in polygons for ring in polygon]


def _projected(shapes: list[list[Floats]], projection: str) -> list[list[Floats]]:
    from pyproj import Proj

    corners = np.array([rings[0][0] for rings in shapes])
    if projection == "albers_usa":
        panels = [_ALASKA if north > 50 else _HAWAII if east < -140 else _LOWER_STATES for east, north in corners]
    else:
        # A mean would go astray at the date line.
        east, north = np.quantile(corners, 0.5, axis=0, method="nearest")
        panels = [_Panel(f"+proj=laea +lon_0={east} +lat_0={north}")] * len(shapes)
    project = {panel: Proj(panel.definition) for panel in set(panels)}
    return [
        [np.column_stack(project[panel](*ring.T)) * panel.scale + panel.shift for ring in rings]
        for panel, rings in zip(panels, shapes, strict=True)
    ]


def _drawn(rings: list[Floats]) -> dict[str, Any]:
    moves = (" ".join(map(str, np.diff(ring, axis=0).ravel().tolist())) for ring in rings)
    path = "".join(f"M{ring[0, 0]} {ring[0, 1]}l{own}z" for ring, own in zip(rings, moves, strict=True))
    points = np.vstack(rings)
    return {"path": path.replace(" -", "-"), "box": [*points.min(axis=0).tolist(), *points.max(axis=0).tolist()]}
