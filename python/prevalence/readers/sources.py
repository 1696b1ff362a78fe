"""Opening one of the entries under `inputs`, and the shaping and checks that all of them get."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from prevalence.errors import InputError
from prevalence.readers.combine import open_combined
from prevalence.readers.dates import dates_of
from prevalence.readers.expressions import names_in
from prevalence.readers.folder import Folder
from prevalence.readers.headings import Wanted, matching
from prevalence.readers.page import Needs
from prevalence.readers.rows import PART, Rows
from prevalence.readers.wide import Patterns, lengthened
from prevalence.study import SEX, Study
from prevalence.study.cells import as_padded, as_written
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
    named = [*source.ranges, *source.pad, *(source.date or []), *(x for own in source.aliases.values() for x in own)]
    named += [name for sql in [*expressions, *source.derive.values(), source.where or ""] for name in names_in(sql)]

    def keeps(heading: str) -> bool:
        return any(matching(name, [heading]) for name in named) or bool(patterns.said_by(heading))

    required = [names for names in wanted if names]
    needs = replace(needs or Needs(), wanted=[*required, *optional], keeps=keeps)
    return _shaped(folder, source, setting, required, needs, patterns)


def _shaped(folder: Folder, source: Source, setting: str, wanted: Wanted, needs: Needs, patterns: Patterns) -> Rows:
    rows = open_combined(folder, source, setting, needs)
    if wanted and rows.has(wanted[0]):
        _refuse_cut_off(rows, wanted[0])
    if source.wide:
        rows = lengthened(rows, source, patterns, needs.wanted)
    rows.outline.require([x for x in wanted if not rows.has(x) and not any(matching(one, source.derive) for one in x)])
    for alias, headings in source.aliases.items():
        rows = rows.with_column(alias, rows.column(headings, may_lack=True) if rows.has(headings) else "null::varchar")
    for name, sql in source.derive.items():
        values = rows.inputs_of(sql)
        rows = rows.with_column(name, values.spread(as_written(values.table.evaluate(sql, f"{setting}.derive.{name}"))))
    for heading, digits in source.pad.items():
        rows = rows.with_column(rows.column(heading).name, rows.tidied(heading, partial(as_padded, digits=digits)))
    if source.where:
        values = rows.inputs_of(source.where)
        if not (is_wanted := values.table.holds(source.where, f"{setting}.where").fillna(False)).any():
            raise InputError(f'{rows.name}: no row has "{source.where}". Check {setting}.where in study.yml.')
        rows = rows.where(values.spread(is_wanted))
    for heading, limits in source.ranges.items():
        rows.expect_range(heading, limits, f"Check its unit, or change {setting}.ranges in study.yml.")
    _record_dates(folder, rows, source)
    return rows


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


def _record_dates(folder: Folder, rows: Rows, source: Source) -> None:
    """A stack is as old as its oldest file."""
    dates = dates_of(rows, source.date) if source.date else {}
    ends_mid_line = any(page.ends_mid_line for page in rows.origin.pages)
    folder.facts[rows.setting].update(dated=min(dates.values(), default=None), ends_mid_line=ends_mid_line)
    if len(set(dates.values())) > 1 and not (getattr(source, "year", None) or source.SPANS_YEARS):
        ends = [
            f"{name} is dated {dates[name]}" for name in (pick(dates, key=dates.__getitem__) for pick in (min, max))
        ]
        message = f"{' and '.join(ends)}, but they are stacked. Use files of one date."
        folder.note(rows.setting, "stacked_files_have_one_date", rows.setting, message, 1, 1)
