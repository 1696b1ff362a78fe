"""Opening one of the entries under `inputs`, and the shaping and checks that all of them get."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import pandas as pd

from prevalence.errors import InputError
from prevalence.readers.combine import open_combined
from prevalence.readers.dates import dates_of, parted_by_date
from prevalence.readers.folder import Folder
from prevalence.readers.headings import Wanted, matching
from prevalence.readers.number_styles import Numerals
from prevalence.readers.origin import COLUMN_SHIFT
from prevalence.readers.page import Needs
from prevalence.readers.rows import PART, Rows
from prevalence.readers.syntax import names_in
from prevalence.readers.wide import Patterns, lengthened
from prevalence.study import SEX, Study
from prevalence.study.cells import as_codes, as_padded, as_written, codes_of
from prevalence.study.inputs import Source


def open_rows(
    study: Study,
    folder: Folder,
    source: Source,
    setting: str,
    wanted: Sequence[Sequence[str] | None],
    optional: Wanted = (),
    expressions: Sequence[str] = (),
    needs: Needs | None = None,
) -> Rows:
    """The rows that the study wants, with only the columns that it names. The first wanted column holds the areas."""
    patterns = Patterns(source, list(dict(study.factors[SEX].local_labels)))
    named = [
        *source.ranges,
        *source.pad,
        *source.missing,
        *(source.date or []),
        *(x for own in source.aliases.values() for x in own),
    ]
    named += [name for sql in [*expressions, *source.derive.values(), source.where or ""] for name in names_in(sql)]

    others = needs or Needs()

    def keeps(heading: str) -> bool:
        return any(matching(x, [heading]) for x in named) or bool(patterns.said_by(heading)) or others.keeps(heading)

    required = [names for names in wanted if names]
    needs = replace(others, wanted=[*required, *optional], keeps=keeps)
    rows = _shaped(folder, source, setting, required, needs, patterns)
    rows = parted_by_date(rows, source.date) if source.date else rows
    _record_dates(folder, rows, source, study.thresholds.months_apart)
    return rows


def _shaped(folder: Folder, source: Source, setting: str, wanted: Wanted, needs: Needs, patterns: Patterns) -> Rows:
    rows = open_combined(folder, source, setting, needs)
    if wanted and rows.has(wanted[0]):
        _refuse_cut_off(rows, wanted[0])
    if source.wide:
        rows = lengthened(rows, source, patterns, needs.wanted)
    rows.outline.require([x for x in wanted if not rows.has(x) and not any(matching(one, source.derive) for one in x)])
    for alias, headings in source.aliases.items():
        rows = rows.with_column(alias, rows.column(headings, may_lack=True) if rows.has(headings) else "null::varchar")
    for heading, codes in source.missing.items():
        rows = rows.with_column(rows.column(heading).name, rows.tidied(heading, partial(_without, codes=codes)))
    for name, sql in source.derive.items():
        values = rows.inputs_of(sql)
        rows = rows.with_column(name, values.spread(as_written(values.table.evaluate(sql, f"{setting}.derive.{name}"))))
    for heading, digits in source.pad.items():
        rows = rows.with_column(rows.column(heading).name, rows.tidied(heading, partial(as_padded, digits=digits)))
    if source.where:
        values = rows.inputs_of(source.where)
        if not (is_wanted := values.table.holds(source.where, f"{setting}.where").fillna(False)).any():
            raise InputError(f'{rows.name}: no row has "{source.where}". Check {setting}.where in study.yml.')
        if left_out := int(values.table.sizes[~is_wanted].sum()):
            rows = replace(rows.where(values.spread(is_wanted)), unfiltered=rows)
            if rows.origin.wide_headings:
                [(kept,)] = rows.query(f"count(distinct ({PART}, _row % {1 << COLUMN_SHIFT}))").fetchall()
                left_out = folder.facts[setting]["rows"] - kept
            folder.facts[setting]["left_out"] = left_out
    for heading, limits in source.ranges.items():
        rows.expect_range(heading, limits, f"Check its unit, or change {setting}.ranges in study.yml.")
    return rows


def _without(cells: pd.Series, codes: list[str]) -> pd.Series:
    return cells.mask(as_codes(Numerals(cells).plain(".")).isin(codes_of(codes)))


def _refuse_cut_off(rows: Rows, area: Sequence[str]) -> None:
    """A missing line end is ordinary, unless the last area also has fewer rows than most."""
    for number, (name, page) in enumerate(zip(rows.origin.names, rows.origin.pages, strict=True)):
        if page.ends_mid_line:
            column = rows.column(area)
            areas = rows.query(
                f"trim({column}) as code, count(*) as size, max(_row) as last_row",
                f"where {PART} = {number} and code != '' group by code",
            )
            summary = "count(*), median(size), max(size), arg_max(size, last_row), arg_max(code, last_row)"
            [(total, usual, most, size, last)] = areas.aggregate(summary).fetchall()
            if total > 2 and usual == most > size:
                raise InputError(
                    f"{name} seems to be cut short: it ends in the middle of a line, and {last} has {size} rows "
                    f"where most areas have {most}. Download it again."
                )


def _record_dates(folder: Folder, rows: Rows, source: Source, months_apart: int) -> None:
    """A stack is as old as its oldest part."""
    dates = dates_of(rows, source.date) if source.date else {}
    ends_mid_line = any(page.ends_mid_line for page in rows.origin.pages)
    folder.facts[rows.setting].update(dated=min(dates.values(), default=None), ends_mid_line=ends_mid_line)
    if len(set(dates.values())) > 1 and not (getattr(source, "year", None) or source.SPANS_YEARS):
        first, last = (pick(dates, key=dates.__getitem__) for pick in (min, max))
        ends = [f"{name.removesuffix(f'/{dates[name]}')} has rows of {dates[name]}" for name in (first, last)]
        message = f"{' and '.join(ends)}, but they are read as one table."
        if pd.Timestamp(dates[first]) + pd.DateOffset(months=months_apart) < pd.Timestamp(dates[last]):
            raise InputError(f"{message} Use rows of one date or, if that is meant, raise thresholds.months_apart.")
        folder.note(rows.setting, "stacked_files_have_one_date", rows.setting, message, 1, 1)
