"""Disease registers, from a long table or from workbooks with a sheet for each."""

import pandas as pd
from duckdb import DuckDBPyRelation

from prevalence.readers.folder import Folder
from prevalence.readers.number_styles import Numerals
from prevalence.readers.page import Needs
from prevalence.readers.register_years import compared_periods, groups_by_period, periods_of, record_compared_files
from prevalence.readers.rows import PART, Column, Rows, stored
from prevalence.readers.sources import open_rows
from prevalence.study import Study
from prevalence.study.cells import as_keys, as_numbers
from prevalence.study.inputs import Registers

# A few unusable rows cost only their own areas. More than this share means a wrong file or column.
TOLERATED = 0.1
# QOF's files say whom each list is of: TOTAL, 06OV or 30_74.
_LIST_TYPE = ["PATIENT_LIST_TYPE"]
_AGES = r"^(\d{1,3})(?:OV|_(\d{1,3}))$"


def registers(study: Study, folder: Folder, qof_groups: pd.DataFrame) -> DuckDBPyRelation | None:
    """Every year's, with `is_latest` on those that are compared. `qof_groups` has their youngest ages."""
    wanted = {one.qof_group.upper(): name for name, one in study.all_conditions.items() if one.qof_group}
    if (source := study.inputs.registers) is None or not wanted:
        return None
    ages = dict(zip(qof_groups["qof_group"], qof_groups["min_age"], strict=True))
    stated = {group: study.all_conditions[name].qof_min_age for group, name in wanted.items()}
    ages |= {group: age for group, age in stated.items() if age is not None}
    needs = Needs(sheets=tuple(wanted), sheet_column=source.group, ages=ages)
    columns = [source.area, source.cases, source.list_size, source.group]
    everything = open_rows(study, folder, source, "inputs.registers", columns, [_LIST_TYPE], needs=needs)
    values = everything.distinct(everything.column(source.group))
    groups = values.table.keys(source.group).str.upper()
    group_column, is_wanted = values.spread(groups), values.spread(groups.isin(wanted))
    parts = periods_of(folder, everything, source.date or [])
    held = groups_by_period(everything, group_column, parts)
    compared = compared_periods(folder, everything, held, wanted, needs.other_sheets)
    record_compared_files(folder, everything, parts, set(compared.values()))
    period_end = Column("period", f"{[str(day) for day in parts['period_end']]}[{PART} + 1]")
    rows = everything.where(is_wanted)
    areas, cases, lists = rows.keys(source.area), rows.counts(source.cases), rows.counts(source.list_size)
    rows.expect_unique(areas, group_column, *([period_end] if parts["period"].nunique() > 1 else []))
    # The warning is published, so it must not quote a count that may be too small to show.
    is_withholding = study.thresholds.withhold_below > 0
    rows.expect_between(
        "registers_are_within_lists",
        f"sign({lists} - {cases})",
        (0, None),
        rows.column(source.area if is_withholding else source.cases),
        f"{'whose register' if is_withholding else 'which'} is more than its list",
        "Such registers are left out of the comparison; if there are many, check the columns in inputs.registers.",
        tolerated=TOLERATED,
    )
    own = rows.select(
        area_code=areas, register=cases, list_size=lists, qof_group=group_column, period_end=period_end, **_ages(rows)
    )
    # What shows whether a register's list is on its own ages: each area's longest list, and the year's groups.
    held = held.assign(
        is_latest=held["period_end"] == held["qof_group"].map(compared),
        groups_in_file=held.groupby("period")["qof_group"].transform(lambda own: "\t".join(sorted(own))),
        period_end=held["period_end"].astype(str),
    )
    others = _lists(everything.where(f"not {is_wanted}"), source, period_end)
    return rows.session.sql(f"""
        with own as ({own.sql_query()}),
        lists as (select area_code, period_end, list_size from own union all {others}),
        longest as (select area_code, period_end, max(list_size) as longest_list from lists group by all)
        select own.* replace (period_end::date as period_end), longest_list, groups_in_file, is_latest,
            nullif(period, '') as period
        from own
        left join longest using (area_code, period_end)
        inner join {stored(rows.session, held)} using (qof_group, period_end)
    """)


def _ages(rows: Rows) -> dict[str, str]:
    """The youngest and the oldest age of each row's list, where its file gives them."""
    text = f"upper(trim({rows.column(_LIST_TYPE, may_lack=True)}))" if rows.has(_LIST_TYPE) else "null::varchar"
    first, last = (f"try_cast(regexp_extract({text}, '{_AGES}', {place}) as integer)" for place in (1, 2))
    return {"min_age": f"if({text} = 'TOTAL', 0, {first})", "max_age": last}


def _lists(others: Rows, source: Registers, period_end: Column) -> str:
    """The other groups are only evidence, so a fault in their rows is none of the study's."""
    lists = others.tidied(source.list_size, lambda cells: as_numbers(Numerals(cells).plain(source.decimal or "."))[0])
    return others.sql(f"{others.tidied(source.area, as_keys)}, {period_end}, {lists}")
