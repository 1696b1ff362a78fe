"""Which year each file of registers is for, and which year each register is compared in."""

from datetime import date

import pandas as pd

from prevalence.errors import InputError, listing
from prevalence.readers.dates import dates_of
from prevalence.readers.folder import Folder
from prevalence.readers.periods import period_of
from prevalence.readers.rows import PART, Column, Rows


def periods_of(folder: Folder, rows: Rows, headings: list[str]) -> pd.DataFrame:
    """A row for each file or sheet. A year that stands alone in the first folder is taken to be the one wanted."""
    dates, names = dates_of(rows, headings), rows.origin.names
    ends = {period_of(day): day for day in sorted(dates.values())}
    if len(ends) > 1 and (undated := [name for name in names if name not in dates]):
        raise InputError(
            f"{undated[0]} has no date, and the other files of {rows.setting} are of several years. "
            "Put its year in its name, as in _2425 for 2024-25, or remove it."
        )
    periods = [period_of(dates[name]) if name in dates else next(iter(ends), "") for name in names]
    parts = pd.DataFrame({"period": periods, "period_end": [ends.get(period, date.min) for period in periods]})
    behind = tuple(f"{file}/" for file in folder.facts[rows.setting].get("behind", []))
    is_in_front = pd.Series([not f"{name}/".startswith(behind) for name in names])
    return parts.assign(can_be_compared=is_in_front | (parts["period"][is_in_front].nunique() > 1))


def groups_by_period(rows: Rows, groups: Column, parts: pd.DataFrame) -> pd.DataFrame:
    found: pd.DataFrame = rows.query(f"distinct {PART} as part, {groups} as qof_group").df().dropna()
    return found.join(parts, on="part").drop(columns="part").drop_duplicates()


def compared_periods(
    folder: Folder, rows: Rows, held: pd.DataFrame, wanted: dict[str, str], other_sheets: set[str]
) -> dict[str, date]:
    """By group: the end of the latest period that has it. `wanted` gives each group's condition."""
    choices = held[held["can_be_compared"]].groupby("qof_group")["period_end"].max()
    newest = held["period_end"].max()
    for group, name in wanted.items():
        if group not in choices:
            sheets = f" Its other sheets are {listing(sorted(other_sheets), 60)}." if other_sheets else ""
            raise InputError(
                f'{rows.name}: no row has the group "{group}". Its groups are {listing(choices.index, 60)}.{sheets} '
                f"Add the file or sheet that has it, or correct conditions.{name}.qof_group in study.yml."
            )
        if held["period_end"].nunique() > 1:
            is_behind = choices[group] < newest
            message = f"{name}: it is compared with the registers of {period_of(choices[group])}"
            cure = f", though there are some of {period_of(newest)}. Those lack {group}, or lie in a later data folder."
            message += cure if is_behind else "."
            folder.note(rows.setting, "registers_are_the_latest", name, message, int(is_behind), 1)
    return {group: choices[group] for group in wanted}


def record_compared_files(folder: Folder, rows: Rows, parts: pd.DataFrame, compared: set[date]) -> None:
    """The checks between inputs are about these, and not the earlier years."""
    if parts["period"].nunique() > 1:
        names = [name for name, end in zip(rows.origin.names, parts["period_end"], strict=True) if end in compared]
        facts = folder.facts[rows.setting]
        facts.update(file=listing(names, 2), dated=facts["dated"] and min(compared))
