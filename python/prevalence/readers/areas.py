"""The files that say which areas there are, who is in them, and who is on their registers."""

import pandas as pd

from prevalence.cells import as_keys, as_numbers, as_text
from prevalence.errors import InputError, listing, suggestion
from prevalence.readers import workbook
from prevalence.readers.folder import Folder
from prevalence.readers.labels import read_ages, read_levels, require_every_age_and_sex
from prevalence.readers.number_styles import Numerals
from prevalence.readers.sources import open_source
from prevalence.readers.table import Table
from prevalence.study import SEX, Study
from prevalence.study.inputs import Registers

# A few unusable rows cost only their own areas. More than this share means a wrong file or column.
_TOLERATED = 0.1


def read_population(study: Study, folder: Folder) -> pd.DataFrame:
    if (source := study.inputs.population) is None:
        return pd.DataFrame()
    table = open_source(folder, source, "inputs.population", [source.area, source.sex, source.age, source.people])
    areas, sexes = table.keys(source.area), read_levels(table, source.sex, study, SEX)
    ages = read_ages(table, source.age, within=[areas, table.keys(source.sex).str.lower()])
    people, is_marked = _counts_with_gaps(table, source.people, "Such areas get no estimate.", _TOLERATED)
    people = people.mask(areas.isin(areas[is_marked]))
    require_every_age_and_sex(table, source.age, study, ages, sexes)
    _expect_full_grids(table, areas)
    return ages.assign(area_code=areas, sex=sexes, people=people)


def _expect_full_grids(table: Table, areas: pd.Series) -> None:
    """Some files leave zeros out. In one that writes them, a row that an area lacks has been lost."""
    rows = areas.value_counts()
    if rows.size > 2 and rows.median() == rows.max():
        table.expect_between(
            "areas_have_every_row",
            areas.map(rows),
            (int(rows.max()), None),
            areas,
            f"an area with fewer than the usual {rows.max()} rows",
            "The ages that it lacks count as nobody: check that no row of it is lost or misspelt.",
            tolerated=1,
        )


def read_registrations(study: Study, folder: Folder) -> pd.DataFrame:
    if (source := study.inputs.registrations) is None:
        return pd.DataFrame()
    table = open_source(folder, source, "inputs.registrations", [source.area, source.lsoa, source.patients])
    areas, lsoas = table.keys(source.area), table.keys(source.lsoa)
    table.expect_unique(areas, lsoas)
    patients, _ = _counts_with_gaps(
        table, source.patients, "Those patients are left out of their area's shares and coverage.", 1
    )
    return pd.DataFrame({"area_code": areas, "lsoa_code": lsoas, "patients": patients})


def read_hierarchy(study: Study, folder: Folder) -> pd.DataFrame:
    """A row for each base area at its own level, and one for each of its parents."""
    if (source := study.inputs.hierarchy) is None:
        return pd.DataFrame()
    levels = {study.areas.level: (source.area, source.name)}
    levels |= {level: (parent.code, parent.name) for level, parent in source.parents.items()}
    wanted = [headings for pair in levels.values() for headings in pair if headings]
    table = open_source(folder, source, "inputs.hierarchy", wanted)
    areas = table.keys(source.area)
    table.expect_unique(areas)
    return pd.concat(
        _named_codes(table, code, name).assign(base_area_code=areas, area_level=level)
        for level, (code, name) in levels.items()
    )


def read_lookup(study: Study, folder: Folder, name: str) -> pd.DataFrame:
    """Each row of a lookup is a piece of ground, which lies in one zone of each of its geographies."""
    source = study.inputs.lookups[name]
    required, optional = ([one.code for one in source.geographies.values() if one.optional == x] for x in (False, True))
    table = open_source(folder, source, f"inputs.lookups.{name}", required, optional)
    present = {geography: one for geography, one in source.geographies.items() if table.has(one.code)}
    if len(present) < 2:
        columns = listing(one.code[0] for one in source.geographies.values())
        raise InputError(
            f"{table.name}: a lookup needs two of the columns {columns}. "
            f"Correct the file, or inputs.lookups.{name} in study.yml."
        )
    return pd.concat(
        _named_codes(table, one.code, one.name).assign(lookup=name, piece=table.cells.index, geography=geography)
        for geography, one in present.items()
    )


def read_registers(study: Study, folder: Folder) -> pd.DataFrame:
    wanted = {one.qof_group.upper(): name for name, one in study.conditions.items() if one.qof_group}
    if (source := study.inputs.registers) is None or not wanted:
        return pd.DataFrame()
    setting, columns = "inputs.registers", [source.area, source.cases, source.list_size]
    located = folder.find(setting, source.file, source.fallback, source.about)
    if located.suffix in workbook.SUFFIXES and set(wanted) <= set(workbook.sheet_names(located.read())):
        sheets = {
            group: open_source(folder, source.model_copy(update={"sheet": group}), setting, columns) for group in wanted
        }
        parts = (_registers(study, table, source).assign(qof_group=group) for group, table in sheets.items())
        return _beside_other_lists(rows := pd.concat(parts), rows)

    table = open_source(folder, source, setting, [*columns, source.group])
    groups = table.keys(source.group).str.upper()
    for group, name in wanted.items():
        if not (groups == group).any():
            raise InputError(
                f'{table.name}: no row has the group "{group}". {suggestion(group, groups.dropna().unique())} '
                f"Correct conditions.{name}.qof_group in study.yml."
            )
    is_wanted = groups.isin(wanted)
    rows = _registers(study, table.rows(is_wanted), source, groups[is_wanted]).assign(qof_group=groups)
    # The other groups are only evidence, so a fault in their rows is none of the study's.
    lists = as_numbers(Numerals(table.column(source.list_size)).plain(source.decimal or "."))[0]
    everything = pd.DataFrame({"area_code": as_keys(table.column(source.area)), "list_size": lists})
    return _beside_other_lists(rows, pd.concat([rows, everything.assign(qof_group=groups)[~is_wanted]]))


def _beside_other_lists(rows: pd.DataFrame, everything: pd.DataFrame) -> pd.DataFrame:
    """What shows whether a register's list is on its own ages: the file's groups, and each area's longest list."""
    longest = everything.groupby("area_code")["list_size"].max()
    groups = "\t".join(sorted(everything["qof_group"].dropna().unique()))
    return rows.assign(longest_list=rows["area_code"].map(longest), groups_in_file=groups)


def _registers(study: Study, table: Table, source: Registers, *groups: pd.Series) -> pd.DataFrame:
    areas, registers, lists = table.keys(source.area), table.counts(source.cases), table.counts(source.list_size)
    table.expect_unique(areas, *groups)
    # The warning is published, so it must not quote a count that may be too small to show.
    is_withholding = study.thresholds.withhold_below > 0
    table.expect_between(
        "registers_are_within_lists",
        lists - registers,
        (0, None),
        table.column(source.area if is_withholding else source.cases),
        f"{'whose register' if is_withholding else 'which'} is more than its list",
        "Such registers are left out of the comparison; if there are many, check the columns in inputs.registers.",
        tolerated=_TOLERATED,
    )
    return pd.DataFrame({"area_code": areas, "register": registers, "list_size": lists})


def _counts_with_gaps(table: Table, headings: list[str], effect: str, tolerated: float) -> tuple[pd.Series, pd.Series]:
    """The counts, and which are blank or suppressed."""
    counts, cells = table.counts(headings), table.column(headings)
    is_marked = counts.isna() & ~as_numbers(cells)[1]
    known = counts.fillna(0).mask(is_marked)
    table.expect_present("counts_are_known", known, cells, "where a count is needed", effect, tolerated)
    return counts, is_marked


def _named_codes(table: Table, code: list[str], name: list[str] | None) -> pd.DataFrame:
    names = as_text(table.column(name)) if name else None
    return pd.DataFrame({"code": as_keys(table.column(code)), "name": names})
