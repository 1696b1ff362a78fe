"""One number for each zone: a covariate, or a score to cut into levels."""

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from prevalence.errors import InputError, count
from prevalence.readers.headings import matching
from prevalence.readers.rows import Column, Rows
from prevalence.readers.sentinels import sentinels
from prevalence.readers.syntax import parsed, uses_in
from prevalence.readers.table import Table
from prevalence.study.cells import as_numbers
from prevalence.study.factors import Local
from prevalence.study.inputs import LocalTable

# A table that lacks no larger a share of the zones is still the whole.
_STRAYS = 0.02


def covariate(rows: Rows, source: LocalTable, name: str, expression: str) -> DuckDBPyRelation:
    setting, values, zones = f"covariates.{name}.value", rows.inputs_of(expression), rows.keys(source.area)
    rows.expect_unique(zones)
    numbers = values.table.with_column(setting, values.table.evaluate(expression, setting)).numbers(setting)
    if numbers.notna().any() and np.ptp(numbers.dropna()) <= 1e-12 * numbers.abs().max():
        raise InputError(
            f"{rows.name}: {setting} is {numbers.max():g} in every area, so it cannot tell them apart. "
            "Check its column, or remove it from multilevel.covariates in study.yml."
        )
    known = values.table.rows(numbers.notna())
    for use in uses_in(parsed(expression)):
        if use.role in ("measure", "result") and rows.has(use.column):
            cells = known.column(rows.column(use.column).name)
            _expect_no_sentinels(known, cells, as_numbers(known.plain(cells))[0], source)
    return rows.select(zone_code=zones, score=values.spread(numbers))


def _expect_no_sentinels(table: Table, cells: pd.Series, numbers: pd.Series, source: LocalTable) -> None:
    if any(matching(name, [str(cells.name)]) for name, limits in source.ranges.items() if None not in limits):
        return
    found = sentinels(table.sizes[numbers.index].set_axis(numbers))
    cure = (
        f'If it means "no value", add "missing: {{{cells.name}: [{", ".join(f"{x:.12g}" for x in found)}]}}" to '
        f'{table.setting} in study.yml. If it is real, give the column\'s lowest and highest values under its "ranges".'
    )
    table.expect_between("values_are_measurements", numbers.isin(found), (None, 0), cells, "far from all others", cure)


def scores(rows: Rows, source: LocalTable, factor: str, local: Local) -> DuckDBPyRelation:
    rows.outline.require([[*(local.score or []), *(local.rank or [])]])
    zones = rows.keys(source.area)
    rows.expect_unique(zones)
    has_score = local.score and rows.has(local.score) and not local.is_cut_by_rank
    if local.cut_points is not None and not has_score:
        raise InputError(f"{rows.name} has ranks but no scores to cut. Remove cut_points, or use a file with scores.")
    if local.whole_area and not has_score:
        raise InputError(f"{rows.name} has ranks but no scores to average. Remove whole_area, or use another file.")
    has_rank = local.rank and rows.has(local.rank) and rows.column(local.rank, may_lack=True).name not in rows.lacking
    ranks = rows.numbers(local.rank or [], are_whole=True) if has_rank or not has_score else None
    # Rank 1 is the highest score: the most deprived, in the official indices.
    values = rows.numbers(local.score or []) if has_score else Column("", f"-{ranks}")
    if has_score:
        table = rows.distinct(rows.column(local.score or []), Column("", str(values))).table
        _expect_no_sentinels(table, table.cells.iloc[:, 0], table.cells.iloc[:, 1], source)
    if local.cut_points is None:
        ranks = ranks or (values if "rank" in values.name.lower() else None)
        _refuse_an_extract(rows, source, f"factors.{factor}.local", local, values, ranks)
    return rows.select(zone_code=zones, score=values)


def _refuse_an_extract(
    rows: Rows, source: LocalTable, place: str, local: Local, values: Column, ranks: Column | None
) -> None:
    """Levels of equal numbers are those of a whole country, which a part of it does not have."""
    [(zones, last)] = rows.query(f"count({values}), max({ranks or 0})").fetchall()
    last, before = last or 0, zones
    if rows.unfiltered and ranks is None:
        [(before,)] = rows.unfiltered.query(f"count(distinct {rows.column(source.area)})").fetchall()
        before -= rows.query(f"count(*) - count({values})").fetchall()[0][0]
    if local.out_of and (last > local.out_of if local.rank else zones != local.out_of):
        raise InputError(
            f"{rows.name}: "
            f"{f'its ranks go up to {last:,.0f}' if local.rank else f'it has scores for {zones:,} zones'}, and "
            f'{place}.out_of is {local.out_of:,}. Correct that in study.yml. An extract needs "rank" or "cut_points".'
        )
    if not local.out_of and last > (1 + _STRAYS) * zones:
        raise InputError(
            f"{rows.name}: its ranks go up to {last:,.0f}, but it has {count(zones, 'zone')}, so it is an extract. "
            f'Use the whole table, or add "out_of: N" to {place} in study.yml, where N is the number of zones that '
            "were ranked."
        )
    if not local.out_of and before > max((1 + _STRAYS) * zones, zones + 1):
        raise InputError(
            f"{rows.name}: {rows.setting}.where keeps {zones:,} of its {before:,} zones. For the whole table's levels, "
            f'remove it: other zones do no harm. For levels of these alone, add "out_of: {zones}" to {place} in '
            "study.yml."
        )
