"""Boundary files of squares."""

import json


def square(east, north=50, side=1):
    ring = [[east, north], [east + side, north], [east + side, north + side], [east, north + side], [east, north]]
    return {"type": "Polygon", "coordinates": [ring]}


def feature(geometry, **properties):
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def write_features(path, features, **more):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features, **more}))


def write_squares(path, codes):
    """In a row, from west to east."""
    write_features(path, [feature(square(east), code=code) for east, code in enumerate(codes)])
