"""The features of a GeoJSON or TopoJSON file, in longitude and latitude. A `ValueError` says what is wrong with it."""

import json
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry import shape

from prevalence.errors import suggestion
from prevalence.study.inputs import Boundaries

Shapes = NDArray[np.object_]

# For one level: enough for a full screen, and few enough for a page that is mailed.
MOST_POINTS = 70_000
_LEAST_POINTS_EACH = 10
# In degrees, so about a metre.
_GRID = 1e-5
_AREAS = ("Polygon", "MultiPolygon")
# An arc parts two areas, or a few more if the layer has areas within areas.
_ARC_USES = 20
_MOST_CROSSINGS, _FEW_NEIGHBOURS = 100_000, 10


class Features(NamedTuple):
    # With the feature's own id as "id".
    properties: list[dict[str, Any]]
    shapes: Shapes


def read_features(content: bytes, source: Boundaries) -> Features:
    """Only those that are polygons."""
    try:
        # Only the codes matter, so a name in some other encoding need not stop the file.
        whole = json.loads(content.decode(source.encoding or json.detect_encoding(content), errors="replace"))
    except (ValueError, LookupError, RecursionError) as error:
        raise ValueError(f"it is not JSON ({error}). Download it again, as GeoJSON or TopoJSON") from None
    try:
        features = _of_topology(whole, source.layer) if whole["type"] == "Topology" else whole["features"]
        features = [one for one in features if (one["geometry"] or {}).get("type") in _AREAS]
        shapes = np.array([_shape_of(one["geometry"]) for one in features], dtype=object)
        ids = ({"id": one["id"]} if "id" in one else {} for one in features)
        properties = [own | (one.get("properties") or {}) for own, one in zip(ids, features, strict=True)]
        crs = source.crs or ((whole.get("crs") or {}).get("properties") or {}).get("name")
    except (LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        raise ValueError("it is not a whole GeoJSON feature collection or TopoJSON topology. Export it again") from None
    if not features:
        raise ValueError("it has no polygons. Use a file of the areas' boundaries, not of their centres")
    return Features(properties, _in_degrees(shapely.force_2d(shapes), crs))


def _shape_of(geometry: dict[str, Any]) -> shapely.Geometry:
    try:
        return shape(geometry)
    except (ValueError, shapely.errors.ShapelyError):
        # A ring that an earlier simplifying has collapsed. Its area is then counted among those with no shape.
        return shapely.Polygon()


def _of_topology(topology: dict[str, Any], layer: str | None) -> list[dict[str, Any]]:
    from topojson.utils import arc_coordinates, geometry

    layers = topology["objects"]
    name = next(iter(layers)) if len(layers) == 1 else layer
    if name not in layers:
        cause = f'it has no layer "{layer}"' if layer else 'it has several layers, so it needs a "layer"'
        raise ValueError(f"{cause}. {suggestion(layer or '', layers)}".removesuffix("."))
    arcs = arc_coordinates(topology["arcs"], topology.get("transform"))
    areas = [one for one in layers[name].get("geometries", [layers[name]]) if one["type"] in _AREAS]
    sizes = [len(arc) for arc in arcs]
    if _points_in([one.get("arcs", []) for one in areas], sizes) > (limit := max(_ARC_USES * sum(sizes), MOST_POINTS)):
        raise ValueError(f"its arcs are reused for more than the limit of {limit:,} points. Export it again")
    return [one | {"geometry": geometry(one, arcs)} for one in areas]


def _points_in(used: Any, sizes: list[int]) -> int:
    if isinstance(used, list):
        return sum(_points_in(one, sizes) for one in used)
    return int(sizes[used if used >= 0 else ~used])


def _in_degrees(shapes: Shapes, crs: str | None) -> Shapes:
    if crs and not str(crs).endswith((":4326", "CRS84")):
        from pyproj import Transformer
        from pyproj.exceptions import ProjError

        try:
            to_degrees = Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
        except ProjError:
            raise ValueError(f'its coordinate system "{crs}" is unknown. Set "crs", such as EPSG:27700') from None
        shapes = shapely.transform(shapes, lambda points: np.column_stack(to_degrees.transform(*points.T)))
    # Rounding can take a point on the date line just past it.
    if not (np.abs(shapely.get_coordinates(shapes)) <= [180.01, 90]).all():
        raise ValueError('its coordinates are not degrees. Set "crs", such as EPSG:27700 for the British National Grid')
    return shapes


def mended(shapes: Shapes) -> Shapes:
    """Published boundaries often cross themselves. One with no area comes back empty."""
    shapes, is_broken = shapes.copy(), ~shapely.is_valid(shapes)
    for one in shapes[is_broken]:
        _refuse_tangle([one])
    shapes[is_broken] = shapely.make_valid(shapes[is_broken], method="structure", keep_collapsed=False)
    return shapes


def united(parts: list[shapely.Geometry]) -> shapely.Geometry:
    if len(parts) == 1:
        return parts[0]
    _refuse_tangle(parts)
    return shapely.union_all(parts)


def _refuse_tangle(parts: list[shapely.Geometry]) -> None:
    """Mending and uniting hold every crossing, and a few thousand edges can have millions."""
    points, rings = shapely.get_coordinates(shapely.get_rings(shapely.get_parts(parts)), return_index=True)
    if len(points) ** 2 <= 2 * _MOST_CROSSINGS:
        return
    edges = np.asarray(shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1)[rings[:-1] == rings[1:]]))
    tree, limit, crossings = shapely.STRtree(edges), max(_MOST_CROSSINGS, len(edges)), 0.0
    for some in np.array_split(edges, len(edges) // 100 + 1):
        # Most edges lie near only their neighbours, which is quicker to tell. A crossing is found from both its edges.
        if tree.query(some).shape[1] > _FEW_NEIGHBOURS * len(some):
            crossings += tree.query(some, predicate="crosses").shape[1] / 2
        if crossings > limit:
            raise ValueError(f"an area's edges cross more than the limit of {limit:,} times. Export it again")


def generalised(shapes: Shapes) -> Shapes:
    """Simplified together, so that neighbours still meet, and wound as RFC 7946 asks."""
    most, simple = max(MOST_POINTS, _LEAST_POINTS_EACH * len(shapes)), shapes
    for tolerance in np.sqrt(shapely.area(shapes).sum()) / 4000 * 2.0 ** np.arange(5):
        if shapely.get_num_coordinates(simple).sum() > most:
            simple = mended(np.asarray(shapely.coverage_simplify(simple, tolerance)))
    return np.asarray(shapely.orient_polygons(shapely.set_precision(simple, _GRID)))
