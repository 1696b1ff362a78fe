"""Boundary files, and how the village's practices find their shapes in them."""

import gzip
import json

import numpy as np
import pytest
import shapely

from prevalence.errors import InputError
from prevalence.readers import shapes
from shapes import feature, square, write_features, write_squares
from support import warnings
from village import village

# Two squares that share an arc, on a grid of half degrees. The second has lost the zeros of its code.
TOPOLOGY = {
    "type": "Topology",
    "transform": {"scale": [0.5, 0.5], "translate": [0, 50]},
    "arcs": [[[2, 0], [0, 2]], [[2, 2], [-2, 0], [0, -2], [2, 0]], [[2, 0], [2, 0], [0, 2], [-2, 0]]],
    "objects": {
        "others": {"type": "GeometryCollection", "geometries": []},
        "practices": {
            "type": "GeometryCollection",
            "geometries": [
                {"type": "Polygon", "arcs": [[0, 1]], "id": "P2"},
                {"type": "Polygon", "arcs": [[2, -1]], "id": 7},
                {"type": None, "id": "P3"},
            ],
        },
    },
}


def mapped(folder, files=None, **settings):
    changes = {key: settings.pop(key) for key in [*settings] if "__" in key}
    return village(folder, files, inputs__boundaries={"practice": {"file": "map.*"} | settings}, **changes)


def shapes_of(warehouse):
    warehouse.gate()
    return {
        row.area_code: shapely.from_geojson(row.geometry)
        for row in warehouse.query("from area_boundaries").itertuples()
    }


def test_topojson_is_decoded(tmp_path):
    (tmp_path / "map.json.gz").write_bytes(gzip.compress(json.dumps(TOPOLOGY).encode("utf-8-sig")))
    found = shapes_of(mapped(tmp_path, layer="practices", pad=3))
    assert found["P2"].equals(shapely.box(0, 50, 1, 51))
    assert found["007"].equals(shapely.box(1, 50, 2, 51))


def test_an_area_is_joined_by_the_hierarchys_other_code_or_else_its_own(tmp_path):
    write_features(
        tmp_path / "map.json", [feature(square(n), GP24CD=code) for n, code in enumerate(["E1", "P2", "007"])]
    )
    hierarchy = {"file": "codes.csv", "area": "practice", "boundary_code": "ons"}
    found = shapes_of(
        mapped(tmp_path, {"codes": "practice,ons\n007,E1\nP2,"}, code="gp*cd", inputs__hierarchy=hierarchy)
    )
    assert {code: shape.bounds[0] for code, shape in found.items()} == {"007": 0, "P2": 1}


def test_a_stack_in_which_only_some_files_have_the_other_code_is_still_read(tmp_path):
    write_squares(tmp_path / "map.json", ["007", "P2"])
    hierarchy = {"file": "codes*", "stack": True, "area": "practice", "boundary_code": "ons"}
    files = {"codes1": "practice,ons\n007,E1", "codes2": "practice,name\nP2,Hill"}
    assert set(shapes_of(mapped(tmp_path, files, inputs__hierarchy=hierarchy))) == {"007", "P2"}


def test_parts_and_former_areas_are_united_and_a_crossed_ring_is_mended(tmp_path):
    bow = {"type": "Polygon", "coordinates": [[[0, 0, 9], [2, 2, 9], [2, 0, 9], [0, 2, 9], [0, 0, 9]]]}
    parts = [(bow, "007"), (square(5), "007"), (square(7), "A"), (square(8), "B"), (None, "C"), (square(1), None)]
    write_features(tmp_path / "map.json", [feature(shape, code=code) for shape, code in parts])
    found = shapes_of(mapped(tmp_path, recode={"P2": ["A", "B"]}))
    assert (found["007"].area, found["007"].is_valid) == (3, True)
    assert found["P2"].equals(shapely.box(7, 50, 9, 51))
    assert found["P2"].exterior.is_ccw


@pytest.mark.parametrize("is_stated", [True, False])
def test_the_national_grid_becomes_degrees(tmp_path, is_stated):
    """The grid's true origin, at 400 km east and 100 km south, is 2 west and 49 north, to within the datum's shift."""
    crs = {"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}} if is_stated else {}
    write_features(tmp_path / "map.json", [feature(square(400_000, -100_000, 1000), code="007")], **crs)
    found = shapes_of(mapped(tmp_path, **({} if is_stated else {"crs": "EPSG:27700"})))
    assert found["007"].bounds[:2] == pytest.approx((-2, 49), abs=0.003)


def test_detailed_neighbours_are_simplified_and_still_meet(tmp_path, monkeypatch):
    monkeypatch.setattr(shapes, "MOST_POINTS", 500)
    north = np.linspace(50, 51, 5000)
    border = np.column_stack([1 + 0.1 * np.sin(20 * north), north]).tolist()
    halves = [{"type": "Polygon", "coordinates": [[*border, [east, 51], [east, 50], border[0]]]} for east in (0, 2)]
    write_features(tmp_path / "map.json", [feature(halves[0], code="007"), feature(halves[1], code="P2")])
    found = list(shapes_of(mapped(tmp_path)).values())
    assert 50 < shapely.get_num_coordinates(found).sum() <= 500
    assert (shapely.union_all(found).area, shapely.area(found).sum()) == pytest.approx((2, 2), abs=1e-9)


def test_areas_that_find_no_shape_are_counted(tmp_path):
    write_squares(tmp_path / "map.json", ["007", "ELSEWHERE"])
    assert "map.json: 1 of 2 areas at practice level have no shape in it, such as P2 (P2)" in warnings(mapped(tmp_path))


SCRIBBLE = np.random.default_rng(1).random((2000, 2)).tolist()
STRIPS = [np.array([[0, -1], [0.001, -1], [0.001, 2], [0, 2]]) + np.array([east / 300, 0]) for east in range(300)]
LATTICE = [strip[:, ::way].tolist() for strip in STRIPS for way in (1, -1)]
REUSED = {"type": "Topology", "arcs": [SCRIBBLE], "objects": {"a": {"type": "Polygon", "id": 7, "arcs": [[0] * 2000]}}}


def polygon(ring):
    return {"type": "Polygon", "coordinates": [ring]}


def collection(*features):
    return json.dumps({"type": "FeatureCollection", "features": features})


@pytest.mark.parametrize("is_optional", [False, True])
@pytest.mark.parametrize(
    ("text", "settings", "cause"),
    [
        (collection(feature(square(0), code="007"))[:-9], {}, "it is not JSON"),
        ("[1, 2]", {}, "not a whole GeoJSON feature collection"),
        (collection(feature({"type": "Point", "coordinates": [0, 0]}, code="007")), {}, "it has no polygons"),
        (collection(feature(square(0), ODS="007")), {}, 'Set "code" to one of: ODS'),
        (collection(feature(square(0), A1CD="1", A2CD="2")), {"code": "A*CD"}, "several properties match"),
        (collection(feature(square(0), code=None)), {}, "no feature has both a code and an area"),
        (collection(feature(square(4e5), code="007")), {}, "not degrees"),
        (collection(feature(square(0), code="007")), {"crs": "Middle Earth"}, '"Middle Earth" is unknown'),
        (json.dumps(TOPOLOGY), {}, "Choose from: others, practices."),
        (json.dumps(TOPOLOGY), {"layer": "practice"}, 'Did you mean "practices"?'),
        (json.dumps(TOPOLOGY | {"arcs": TOPOLOGY["arcs"][:1]}), {"layer": "practices"}, "not a whole GeoJSON"),
        (collection(feature(polygon("DEEP"), code="007")).replace('"DEEP"', "[" * 700 + "]" * 700), {}, "not a whole"),
        (collection(feature(polygon([[10**400, 0], [1, 0], [1, 1]]), code="007")), {}, "not a whole GeoJSON"),
        (json.dumps(REUSED), {}, "its arcs are reused for more than the limit of 70,000 points"),
        (collection(feature(polygon(SCRIBBLE), code="007")), {}, "cross more than the limit of 100,000 times"),
        (collection(*(feature(polygon(one), code="007") for one in LATTICE)), {}, "cross more than the limit"),
    ],
    ids=range(16),
)
def test_a_bad_file_is_named_and_stops_the_build_unless_it_is_optional(tmp_path, text, settings, cause, is_optional):
    (tmp_path / "map.json").write_text(text)
    warehouse = mapped(tmp_path, optional=is_optional, **settings)
    if is_optional:
        message = "\n".join(warehouse.query("from input_checks where outcome != 'pass'")["message"])
        assert "error" not in set(warehouse.query("from input_checks")["outcome"])
    else:
        with pytest.raises(InputError) as refusal:
            warehouse.gate()
        message = str(refusal.value)
    assert "map.json (inputs.boundaries.practice): " in message
    assert cause in message


def test_an_absent_file_or_level_is_refused_unless_it_is_optional(tmp_path):
    assert "there is no map, because no file matches" in warnings(mapped(tmp_path, optional=True))
    with pytest.raises(InputError, match=r'No file in .* matches "map.\*"'):
        mapped(tmp_path).gate()
    village(tmp_path, inputs__boundaries={"ward": {"file": "x", "optional": True}}).gate()
    with pytest.raises(InputError, match=r'inputs.boundaries: area level: "ward" is not declared'):
        village(tmp_path, inputs__boundaries={"ward": {"file": "x"}}).gate()
    with pytest.raises(InputError, match='"sheet" does not apply to boundaries'):
        mapped(tmp_path, sheet="one").gate()
