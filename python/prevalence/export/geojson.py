"""A GeoJSON file for each area level with boundaries: a feature for each area, and a property for each figure."""

import json
from collections import defaultdict
from pathlib import Path
from typing import Any

from prevalence.export.release import Release
from prevalence.report.doubts import IS_DOUBTFUL
from prevalence.report.tables import CONDITIONS

_FIGURES = f"""
    select
        area_key,
        condition,
        estimates.prevalence, estimates.lower_95, estimates.upper_95,
        estimates.prediction_lower_95, estimates.prediction_upper_95, estimates.standardised_prevalence,
        estimates.population, estimates.cases,
        qof.register, qof.expected_cases, qof.gap, qof.detection_ratio,
        {IS_DOUBTFUL} as is_doubtful,
        qof.is_doubtful as is_comparison_doubtful
    from area_boundaries
    cross join (select condition from {CONDITIONS} where has_model)
    left join prevalence_estimates as estimates using (condition, area_key)
    left join qof_comparison as qof using (condition, area_key)
    order by condition, area_key
"""
_AREAS = """
    select area_key, areas.area_level, areas.area_code, area_name, boundary_code, areas.is_synthetic, geometry
    from area_boundaries inner join areas using (area_key) order by area_key
"""


def write_geojson(release: Release, folder: Path) -> bool:
    """False if the release has no boundaries."""
    if not release.tables.get("area_boundaries"):
        return False
    figures: dict[str, dict[str, Any]] = defaultdict(dict)
    for row in release.session.sql(_FIGURES).to_arrow_table().to_pylist():
        area, condition = row.pop("area_key"), row.pop("condition")
        figures[area] |= {f"{condition}_{name}": value for name, value in row.items()}
    levels = defaultdict(list)
    for area in release.session.sql(_AREAS).to_arrow_table().to_pylist():
        feature = {"type": "Feature", "id": area["area_key"], "geometry": json.loads(area.pop("geometry"))}
        levels[area["area_level"]].append(feature | {"properties": area | figures[area["area_key"]]})
    folder.mkdir()
    for level, features in levels.items():
        name = f"{'SYNTHETIC ' if release.is_synthetic else ''}{level}"
        text = json.dumps({"type": "FeatureCollection", "name": name, "features": features}, ensure_ascii=False)
        (folder / f"{level}.geojson").write_text(text, encoding="utf-8")
    return True
