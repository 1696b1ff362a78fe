"""The shapes of an area level, by the codes that its file gives them."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from prevalence.errors import InputError, listing
from prevalence.readers.folder import Folder, Located
from prevalence.readers.headings import matching
from prevalence.readers.rows import stored
from prevalence.study import Study
from prevalence.study.cells import as_keys, as_padded, as_written
from prevalence.study.inputs import Boundaries


def boundaries(study: Study, folder: Folder, level: str) -> DuckDBPyRelation | None:
    """An optional map never holds up the figures: whatever is wrong with its file is a warning."""
    source, setting = study.inputs.boundaries[level], f"inputs.boundaries.{level}"
    if source.optional and not folder.has(source.file + source.fallback):
        message = f"{setting}: there is no map, because no file matches. Name the files' folder with another --data."
        folder.note(setting, "level_has_boundaries", setting, message, 1, 1)
        return None
    try:
        files = folder.locate(setting, source)
        rows = _shapes_by_code(files, source, setting)
    except InputError as error:
        if not source.optional:
            raise
        folder.note(setting, "level_has_boundaries", setting, f"There is no map at {level} level. {error}", 1, 1)
        return None
    folder.record(setting, [one.fingerprint() for one in files])
    return folder.session.table(stored(folder.session, rows.assign(area_level=level, _row=rows.index)))


def _shapes_by_code(files: list[Located], source: Boundaries, setting: str) -> pd.DataFrame:
    """Features with one code are parts of one area."""
    # Slow to import, and most builds have no map.
    import shapely

    from prevalence.readers.shapes import generalised, mended, read_features, united

    parts = defaultdict(list)
    for file in files:
        file.refuse_too_large()
        with _naming(file, setting):
            features = read_features(file.read(), source)
            for code, shape in zip(_codes(features.properties, source), mended(features.shapes), strict=True):
                if pd.notna(code) and not shape.is_empty:
                    parts[code].append(shape)
    with _naming(files[0], setting):
        if not parts:
            raise ValueError("no feature has both a code and an area. Export it again")
        whole = np.array([united(own) for own in parts.values()], dtype=object)
        shapes = dict(zip(parts, generalised(whole), strict=True))
        for code, earlier in source.recode.items():
            if code not in shapes and set(earlier) <= set(shapes):
                shapes[code] = shapely.orient_polygons(united([shapes[one] for one in earlier]))
    drawn = {code: shapely.to_geojson(shape) for code, shape in shapes.items() if not shape.is_empty}
    return pd.DataFrame({"boundary_code": list(drawn), "geometry": list(drawn.values())}, dtype="str")


@contextmanager
def _naming(file: Located, setting: str) -> Iterator[None]:
    from shapely.errors import ShapelyError

    try:
        yield
    except ValueError as error:
        raise InputError(f"{file.name} ({setting}): {error}{'.' * (not str(error).endswith('?'))}") from None
    except ShapelyError as error:
        raise InputError(f"{file.name} ({setting}): its shapes cannot be mended ({error}). Export it again.") from None


def _codes(properties: list[dict[str, Any]], source: Boundaries) -> pd.Series:
    names = list(dict.fromkeys(name for own in properties for name in own))
    found = next(filter(None, (matching(wanted, names) for wanted in source.code)), [])
    if len(found) != 1:
        cause = "several properties match" if found else "no property matches"
        raise ValueError(f'{cause} {listing(source.code)}. Set "code" to one of: {listing(found or names) or "(none)"}')
    codes = as_written(pd.Series([own.get(found[0]) for own in properties], dtype=object))
    return as_padded(codes, source.pad) if source.pad else as_keys(codes)
