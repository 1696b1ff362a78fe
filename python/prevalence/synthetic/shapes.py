"""The made-up country's boundaries. Its LSOAs lie along a ring, so it is an atoll, and each area a stretch of it."""

import json

import numpy as np
import pandas as pd

from prevalence.stats import Floats

_STEPS = 360


def boundary_file(codes: pd.Series | np.ndarray, name: str) -> str:
    """GeoJSON. `codes` has the area of each of the equal places round the ring, in order."""
    places = np.asarray(codes, dtype=str)
    starts = np.sort(np.unique(places, return_index=True)[1])
    features = []
    for code, start, end in zip(places[starts], starts, [*starts[1:], len(codes)], strict=True):
        angles = 2 * np.pi * np.linspace(start, end, 2 + _STEPS * (end - start) // len(codes)) / len(codes)
        ring = np.vstack([_shore(angles, 1), _shore(angles[::-1], 0.4), _shore(angles[:1], 1)]).round(4)
        geometry = {"type": "Polygon", "coordinates": [ring.tolist()]}
        features.append({"type": "Feature", "properties": {name: code}, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "features": features})


def _shore(angles: Floats, size: float) -> Floats:
    """In the open sea, round latitude and longitude 0."""
    radius = size * (1 + 0.12 * np.sin(3 * angles + size) + 0.05 * np.sin(7 * angles) + 0.02 * np.sin(19 * angles))
    return np.column_stack([radius * np.cos(angles), radius * np.sin(angles)])
