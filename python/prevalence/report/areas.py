"""The areas that the page holds, and which lie in which."""

from typing import Any

from duckdb import DuckDBPyConnection

from prevalence.report import words
from prevalence.report.tables import CONDITIONS, rows

# Estimates in one page. Past this the most numerous levels are left out, since a browser would stall on them.
MOST_ESTIMATES = 80_000
# A register with no model has fewer figures for an area, so this many weigh as much as an estimate.
_REGISTERS_TO_AN_ESTIMATE = 3
# An apportioned area has a few patients of hundreds of practices. It lists those with this share of theirs in it.
LEAST_SHARE = 0.05

_LEVELS = f"""
    with weights as (
        select area_level, 1 as weight from prevalence_estimates
        union all
        select area_level, 1 / {_REGISTERS_TO_AN_ESTIMATE} from areas, {CONDITIONS} where not has_model
    )
    select area_level, round(sum(sum(weight)) over (order by count(*), area_level), 3) <= $most as fits
    from weights group by area_level order by count(*), area_level
"""
# `areas` is stored from the smallest level to the largest.
_SHOWN = """
    create or replace temp table shown as
    select *, dense_rank() over (order by level_starts) as level_place,
        row_number() over (order by level_starts desc, area_code) as place
    from (select *, min(rowid) over (partition by area_level) as level_starts from areas)
    where list_contains($levels, area_level)
"""
_AREAS = """
    select shown.area_code as code, shown.area_name as name, shown.level_place - 1 as level,
        parents.place - 1 as parent, shown.is_unallocated::integer as is_unallocated
    from shown left join shown as parents
        on shown.parent_level = parents.area_level and shown.parent_code = parents.area_code
    order by shown.place
"""
_MEMBERS = """
    with links as (
        select base_area_code, fraction, place, level_place, placement, is_unallocated
        from area_membership join shown using (area_level, area_code) where placement != 'all'
    ),
    parts as (
        select *, fraction / count(*) over (partition by place) as part from links
        where placement != 'apportioned' and not is_unallocated
    ),
    pairs as (
        select wholes.place as whole, parts.place, sum(parts.part * wholes.fraction) as share
        from links as wholes join parts using (base_area_code)
        where parts.level_place < wholes.level_place and (wholes.placement = 'listed' or parts.placement = 'base')
        group by wholes.place, parts.place, wholes.placement
        having wholes.placement = 'listed' or share >= $least
    )
    select whole - 1 as area, list(place - 1 order by place) as members,
        if(min(share) < 0.995, list(round(share, 2) order by place), null) as shares
    from pairs group by all order by all
"""


def choose_areas(release: DuckDBPyConnection) -> tuple[dict[str, list[Any]], list[str]]:
    """The areas that the page holds, and the levels that it leaves out."""
    levels = rows(release, _LEVELS, most=MOST_ESTIMATES)
    release.execute(_SHOWN, {"levels": [level["area_level"] for level in levels if level["fits"]]})
    areas = release.sql(_AREAS).to_arrow_table().to_pydict()
    return areas, [level["area_level"] for level in levels if not level["fits"]]


def shown_levels(release: DuckDBPyConnection) -> list[dict[str, Any]]:
    """From the smallest, as `choose_areas` numbers them."""
    levels = release.sql("select area_level, placement from shown group by all order by min(level_place)").fetchall()
    return [
        {"key": key, "placement": placement, "name": words.name(key), "plural": words.plural(key)}
        for key, placement in levels
    ]


def members(release: DuckDBPyConnection) -> dict[int, dict[str, Any]]:
    """The smaller areas in each area but the country, with the share of each that lies in it unless all are whole."""
    return {row.pop("area"): row for row in rows(release, _MEMBERS, least=LEAST_SHARE)}
