"""The files that say which areas there are, who is in them, and who is on their registers."""

from pathlib import Path

import pandas as pd

from prevalence.ages import OLDEST, Ages
from prevalence.cells import as_text
from prevalence.errors import InputError, suggestion
from prevalence.readers.labels import read_ages, read_levels
from prevalence.readers.table import Table
from prevalence.study import SEX, Study


def read_population(study: Study, data_dir: Path) -> pd.DataFrame:
    if (source := study.inputs.population) is None:
        return pd.DataFrame()
    table = Table.open(data_dir, source, "inputs.population")
    areas = table.keys(source.area)
    ages = read_ages(table, source.age, within=[areas, table.keys(source.sex).str.lower()])
    # Bands are split evenly by year, which means nothing for a band that has no end.
    highest_limit = max(study.age_limits())
    table.refuse(
        table.column(source.age),
        (ages["last_age"] == OLDEST) & (ages["first_age"] < highest_limit),
        f"which cannot be split at the study's age limit of {highest_limit}",
        "Use finer counts, or merge the study's oldest age bands.",
    )
    sexes = read_levels(table, source.sex, study, SEX)
    bands = {Ages(*pair) for pair in ages.drop_duplicates().to_numpy().tolist()}
    years = range(study.ages.first, max(min(study.ages.last, highest_limit), study.ages.first) + 1)
    absent = [f"age {year}" for year in years if not any(band.overlaps(Ages(year, year)) for band in bands)]
    absent += [f'sex "{sex}"' for sex in study.factors[SEX].levels if not (sexes == sex).any()]
    if absent:
        raise InputError(
            f"{table.name}: no row covers {absent[0]}. Check inputs.population.where in study.yml or, "
            "if there is nobody of that kind anywhere, add a row that says 0."
        )
    return ages.assign(
        area_code=areas,
        sex=sexes,
        people=table.counts(source.people, required=True),
    )


def read_registrations(study: Study, data_dir: Path) -> pd.DataFrame:
    if (source := study.inputs.registrations) is None:
        return pd.DataFrame()
    table = Table.open(data_dir, source, "inputs.registrations")
    areas, lsoas = table.keys(source.area), table.keys(source.lsoa)
    table.refuse_repeats(areas, lsoas)
    return pd.DataFrame(
        {"area_code": areas, "lsoa_code": lsoas, "patients": table.counts(source.patients, required=True)}
    )


def read_hierarchy(study: Study, data_dir: Path) -> pd.DataFrame:
    """A row for each base area at its own level, and one for each of its parents."""
    if (source := study.inputs.hierarchy) is None:
        return pd.DataFrame()
    table = Table.open(data_dir, source, "inputs.hierarchy")
    areas = table.keys(source.area)
    table.refuse_repeats(areas)
    levels = {study.areas.level: (source.area, source.name)}
    levels |= {level: (parent.code, parent.name) for level, parent in source.parents.items()}
    return pd.concat(
        _named_codes(table, code, name).assign(base_area_code=areas, area_level=level)
        for level, (code, name) in levels.items()
    )


def read_lookups(study: Study, data_dir: Path) -> pd.DataFrame:
    """Each row of a lookup is a piece of ground, which lies in one zone of each of its geographies."""
    frames = []
    for name, source in study.inputs.lookups.items():
        table = Table.open(data_dir, source, f"inputs.lookups.{name}")
        frames += [
            _named_codes(table, columns.code, columns.name).assign(
                lookup=name, piece=table.cells.index, geography=geography
            )
            for geography, columns in source.geographies.items()
        ]
    return pd.concat(frames) if frames else pd.DataFrame()


def read_registers(study: Study, data_dir: Path) -> pd.DataFrame:
    wanted = {name: condition.qof_group for name, condition in study.conditions.items() if condition.qof_group}
    if (source := study.inputs.registers) is None or not wanted:
        return pd.DataFrame()
    table = Table.open(data_dir, source, "inputs.registers")
    groups = table.keys(source.group).str.upper()
    for name, group in wanted.items():
        if not (groups == group.upper()).any():
            raise InputError(
                f'{table.name}: no row has the group "{group}". {suggestion(group, groups.unique())} '
                f"Correct conditions.{name}.qof_group in study.yml."
            )
    is_wanted = groups.isin([group.upper() for group in wanted.values()])
    table, groups = table.rows(is_wanted), groups[is_wanted]
    areas = table.keys(source.area)
    table.refuse_repeats(areas, groups)
    return pd.DataFrame(
        {
            "area_code": areas,
            "qof_group": groups,
            "register": table.counts(source.cases),
            "list_size": table.counts(source.list_size),
        }
    )


def _named_codes(table: Table, code: list[str], name: list[str] | None) -> pd.DataFrame:
    return pd.DataFrame({"code": as_text(table.column(code)), "name": as_text(table.column(name)) if name else None})
