"""A release for some areas alone. The build and its tests are the nation's, and rows are left out only at the end."""

import json
from collections.abc import Iterable
from typing import Any

from duckdb import DuckDBPyConnection

from prevalence.study import Study

Area = dict[str, Any]

_MOST_NAMED = 3
# The columns that may name a row's area, from the surest.
_KEYS = (["area_key"], ["area_level", "area_code"], ["area_code"])
_OF_A_BASE_AREA = "base_area_code in (select area_code from reported_areas where placement = 'base')"


def reported_rows(session: DuckDBPyConnection, relation: str, study: Study) -> str:
    """The query for a table's part in the release. A table that names no area is whole."""
    if not study.areas.report_on:
        return f"from {relation}"
    columns = {name.lower() for name in session.sql(f"from {relation}").columns}
    keys = [", ".join(key) for key in _KEYS if columns.issuperset(key)]
    tests = [f"({key}) in (select {key} from reported_areas)" for key in keys[:1]]
    tests += [_OF_A_BASE_AREA] if "base_area_code" in columns else []
    # A join may return them in any order.
    numbered = f"select *, row_number() over () as _place from {relation}"
    return f"select * exclude (_place) from ({numbered}) where {' and '.join(tests or ['true'])} order by _place"


def as_released(session: DuckDBPyConnection, tables: Iterable[str], study: Study) -> DuckDBPyConnection:
    """A connection of its own, on which the tables' names stand for their parts in the release."""
    own = session.cursor()
    for name in tables if study.areas.report_on else []:
        own.execute(f"create temporary table {name} as {reported_rows(own, name, study)}")
    return own


def reported_areas(release: DuckDBPyConnection) -> list[Area]:
    """The areas that `areas.report_on` chose. There are none in a release for the whole nation."""
    [(settings,)] = release.sql("select settings from build_info").fetchall()
    if not (chosen := json.loads(settings)["areas"].get("report_on")):
        return []
    query = """
        select area_key, area_level, area_code, area_name from areas
        where area_level = $level and list_contains($codes, area_code) and placement != 'all' order by area_name
    """
    found: list[Area] = release.sql(query, params=chosen).to_arrow_table().to_pylist()
    return found


def in_words(areas: list[Area]) -> str:
    """Their names, or of many the first few."""
    names = [area["area_name"] for area in areas]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} other areas"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
