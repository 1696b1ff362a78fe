"""The head counts, with everyone in them: each area has all its rows, and agrees with the file's own totals."""

import re

import pandas as pd
from duckdb import DuckDBPyRelation

from prevalence.errors import InputError
from prevalence.readers.areas import counts_with_gaps
from prevalence.readers.folder import Folder
from prevalence.readers.labels import require_every_age_and_sex
from prevalence.readers.layout import TOTAL
from prevalence.readers.number_styles import Numerals
from prevalence.readers.page import Needs
from prevalence.readers.registers import TOLERATED
from prevalence.readers.rows import Column, Rows
from prevalence.readers.sources import open_rows
from prevalence.readers.strata import bands_of, in_lower_case, levels_in, require_the_oldest
from prevalence.study import SEX, Study
from prevalence.study.cells import as_keys, as_numbers
from prevalence.study.inputs import Population

# A file whose least count is no more than this, and never 0, leaves its zeros out.
_NEARLY_NOBODY = 5
# Publishers round each count, so a sum may miss its total by this share and this many people.
_ROUNDING, _ROUNDED_PEOPLE = 0.02, 50


def population(study: Study, folder: Folder) -> DuckDBPyRelation | None:
    if (source := study.inputs.population) is None:
        return None
    needs = Needs(keeps=lambda heading: bool(re.fullmatch(TOTAL, heading.strip())))
    wanted = [source.area, source.sex, source.age, source.people]
    rows = open_rows(study, folder, source, "inputs.population", wanted, needs=needs)
    areas, sexes = rows.keys(source.area), levels_in(rows, source.sex, study, SEX)
    bands = bands_of(rows, source.age, [areas, in_lower_case(rows.keys(source.sex))], source.top_age)
    people, is_marked = counts_with_gaps(rows, source.people, "Such areas get no estimate.", TOLERATED)
    require_every_age_and_sex(bands.table, source.age, study, bands.found, sexes.found)
    require_the_oldest(rows, bands, people, study)
    years = (
        f"greatest(least({bands.last_age}, {study.ages.last}) - greatest({bands.first_age}, {study.ages.first}) + 1, 0)"
    )
    sums = rows.holding(
        rows.sql(
            f"min(_row) as _row, {areas} as area, {sexes.column} as sex, sum({people}) as people, "
            f"min({people}) as least, sum({years}) as years, bool_or({is_marked}) as has_gaps",
            f"where {areas} is not null group by all",
        )
    )
    incomplete = _incomplete_areas(sums, areas.name)
    _require_one_unit(sums)
    _expect_own_totals(rows, source, sums)
    _require_closing_total(rows, source, sums)
    places = sums.sql(
        "area, row_number() over (order by min(_row))::integer as place, "
        f"bool_or(has_gaps) or area in ({incomplete}) as is_unknown",
        "group by area",
    )
    return rows.session.sql(f"""
        select own.* replace (if(is_unknown, null, people) as people), place
        from ({rows.select(**bands.columns, area_code=areas, sex=sexes.column, people=people).sql_query()}) as own
        left join ({places}) on area_code = area
    """)


def _incomplete_areas(sums: Rows, heading: str) -> str:
    """A query of them. Where most areas have every row, and zeros are not left out, a row that is lacking was lost."""
    areas = sums.holding(sums.sql("min(_row) as _row, area, sum(years) as years, min(least) as least", "group by area"))
    [(number, usual, most, least)] = areas.query(
        "count(*), quantile_disc(-years, 0.5), max(years), min(least)"
    ).fetchall()
    by_sex = dict(sums.query("sex, max(years)", "where sex is not null group by sex order by 2, 1").fetchall())
    is_even = len(set(by_sex.values())) == 1 and sum(by_sex.values()) == most
    if least is None or -usual < most or 0 < least <= _NEARLY_NOBODY or not (number > 2 or is_even):
        return "null"
    if not is_even and areas.query("count(*)", f"where years = {most}").fetchall()[0][0] > 2:
        raise InputError(
            f'{sums.name}: no area has rows for "{next(iter(by_sex))}" at all the ages that the other sex has. '
            f"Check {sums.setting}.where in study.yml or, if there is nobody of those ages, add rows that say 0."
        )
    cause = "an area that lacks ages or a sex which the others have"
    cure = "It gets no estimate: add its rows, even if 0."
    areas.expect_between("areas_have_every_row", "years", (most, None), Column(heading, "area"), cause, cure, 1)
    return areas.sql("area", f"where years < {most}")


def _require_one_unit(sums: Rows) -> None:
    sexes = sums.query(
        "sex, sum(people), bool_or(people % 1 > 0)", "group by sex having sum(people) > 0 order by 2"
    ).fetchall()
    if len(sexes) == 2 and sexes[0][2] and sexes[1][1] > 500 * sexes[0][1]:
        raise InputError(
            f'{sums.name}: its counts for "{sexes[0][0]}" seem to be in thousands. Give them all as people.'
        )


def _expect_own_totals(rows: Rows, source: Population, sums: Rows) -> None:
    """Totals are in a column of their own, or in rows for all ages that `where` left out.

    If most areas miss them, they count something else, such as people whom the study leaves out.
    """
    everything, queries = rows.unfiltered or rows, []
    for heading in everything.columns:
        if re.fullmatch(TOTAL, heading.strip()) and heading != rows.column(source.people).name:
            queries.append((everything, heading))
    if rows.unfiltered:
        labels = everything.distinct(everything.column(source.age))
        if (is_total := as_keys(labels.table.cells.iloc[:, 0]).str.fullmatch(TOTAL)).any():
            queries.append((everything.where(labels.spread(is_total)), rows.column(source.people).name))
    for own, heading in (query for query in queries if query[1] not in everything.lacking):
        totals = own.sql(
            f"distinct {own.tidied(source.area, as_keys)} as area, "
            f"{own.tidied(heading, lambda cells: _numbers(cells, source))} as total"
        )
        misses = sums.holding(f"""
            with parts as (
                select min(_row) as _row, area, sex, sum(people) as people from {sums.source}
                group by grouping sets ((area), (area, sex)) having not bool_or(has_gaps)
            ), matches as (
                select parts.*, bool_or(abs(people - total) <= {_ROUNDING} * total + {_ROUNDED_PEOPLE}) as agrees
                from parts inner join ({totals}) using (area) where total is not null group by all
            )
            select min(_row) as _row, area,
                (not (bool_or(agrees and sex is null) or bool_and(agrees or sex is null)))::integer as misses
            from matches group by area
        """)
        if misses.query("avg(misses) <= 0.5").fetchall() == [(True,)]:
            shown, cause = Column(rows.column(source.area).name, "area"), "whose counts do not add up to its total"
            cure = "Correct the count that is wrong, or add the row that is lost."
            misses.expect_between("counts_meet_their_totals", "misses", (None, 0), shown, cause, cure)


def _require_closing_total(rows: Rows, source: Population, sums: Rows) -> None:
    """Of one whole file, and of the columns that were read."""
    footer = rows.outline.page.footer
    headings = rows.origin.wide_headings or [rows.column(source.people).name]
    if rows.unfiltered or len(rows.origin.names) > 1 or not footer.columns.is_unique or set(headings) - {*footer}:
        return
    [(people, has_gaps)] = sums.query("sum(people), bool_or(has_gaps)").fetchall()
    for row, cells in footer[headings].iterrows():
        total = _numbers(cells.astype("str"), source).sum(skipna=False)
        if not has_gaps and abs(people - total) > _ROUNDING * total + _ROUNDED_PEOPLE:
            raise InputError(
                f"{rows.name}: its rows add up to {people:,.0f} people, and its total in row {row} is {total:,.0f}. "
                "Look for rows that are lost, mistyped or subtotals. If the total is out of date, remove it."
            )


def _numbers(cells: pd.Series, source: Population) -> pd.Series:
    """Totals are only evidence, so a fault in one is none of the study's."""
    numerals = Numerals(cells)
    is_grouped_by_stops = cells.str.fullmatch(r"\d{1,3}(\.\d{3})+").all()
    return as_numbers(numerals.plain(source.decimal or numerals.evident_mark or ".,"[int(is_grouped_by_stops)]))[0]
