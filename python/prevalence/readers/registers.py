"""Disease registers, from a long table or from workbooks with a sheet for each."""

import pandas as pd
from duckdb import DuckDBPyRelation

from prevalence.cells import as_keys, as_numbers
from prevalence.errors import InputError, suggestion
from prevalence.project import PROJECT_DIR
from prevalence.readers.folder import Folder
from prevalence.readers.number_styles import Numerals
from prevalence.readers.page import Needs
from prevalence.readers.rows import Rows, stored
from prevalence.readers.sources import open_rows
from prevalence.study import Study
from prevalence.study.inputs import Registers

# A few unusable rows cost only their own areas. More than this share means a wrong file or column.
TOLERATED = 0.1


def registers(study: Study, folder: Folder, qof_groups: pd.DataFrame | None = None) -> DuckDBPyRelation | None:
    """`qof_groups` holds the registers' youngest ages. By default it is the shipped seed."""
    wanted = {one.qof_group.upper(): name for name, one in study.conditions.items() if one.qof_group}
    if (source := study.inputs.registers) is None or not wanted:
        return None
    seed = pd.read_csv(PROJECT_DIR / "seeds/qof_groups.csv") if qof_groups is None else qof_groups
    ages = dict(zip(seed["qof_group"], seed["min_age"], strict=True))
    ages |= {group: age for group, name in wanted.items() if (age := study.conditions[name].qof_min_age) is not None}
    needs = Needs(sheets=tuple(wanted), sheet_column=source.group, ages=ages)
    columns = [source.area, source.cases, source.list_size, source.group]
    everything = open_rows(study, folder, source, "inputs.registers", columns, needs=needs)
    values = everything.distinct(everything.column(source.group))
    groups = values.table.keys(source.group).str.upper()
    for group, name in wanted.items():
        if not (groups == group).any():
            raise InputError(
                f'{everything.name}: no row has the group "{group}". '
                f"{suggestion(group, groups.dropna().unique())} "
                f"Add the file or sheet that has it, or correct conditions.{name}.qof_group in study.yml."
            )
    group_column, is_wanted = values.spread(groups), values.spread(groups.isin(wanted))
    rows = everything.where(is_wanted)
    areas, cases, lists = rows.keys(source.area), rows.counts(source.cases), rows.counts(source.list_size)
    rows.expect_unique(areas, group_column)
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
    own = rows.select(area_code=areas, register=cases, list_size=lists, qof_group=group_column).sql_query()
    # What shows whether a register's list is on its own ages: each area's longest list, and the file's groups.
    in_file = stored(rows.session, pd.DataFrame({"groups_in_file": ["\t".join(sorted(groups.dropna().unique()))]}))
    others = _lists(everything.where(f"not {is_wanted}"), source)
    return rows.session.sql(f"""
        with own as ({own}),
        lists as (select area_code, list_size from own union all {others}),
        longest as (select area_code, max(list_size) as longest_list from lists group by area_code)
        select own.*, longest_list, groups_in_file from own left join longest using (area_code) cross join {in_file}
    """)


def _lists(others: Rows, source: Registers) -> str:
    """The other groups are only evidence, so a fault in their rows is none of the study's."""
    lists = others.tidied(source.list_size, lambda cells: as_numbers(Numerals(cells).plain(source.decimal or "."))[0])
    return others.sql(f"{others.tidied(source.area, as_keys)}, {lists}")
