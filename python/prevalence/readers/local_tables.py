"""Risk factors by area: counts or shares of each level, or a score to cut into levels."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from prevalence.ages import OLDEST, Ages
from prevalence.errors import InputError, suggestion
from prevalence.readers.labels import read_ages, read_levels
from prevalence.readers.table import Table
from prevalence.study import AGE, SEX, Study
from prevalence.study.factors import Local
from prevalence.study.inputs import LocalTable

# Published shares and totals are rounded, so their parts may miss by this much.
_ROUNDING = 0.02


def read_amounts(study: Study, data_dir: Path) -> pd.DataFrame:
    """How much of each level each zone has. A zone with an unknown amount has no data for that factor."""
    frames = []
    for factor, local, source, table in _sources(study, data_dir, scored=False):
        read = _read_long if source.is_long else _read_wide
        amounts = read(table, source, study, factor, local)
        has_gap = amounts["amount"].isna().groupby(amounts["group"]).transform("any")
        if has_gap.all():
            raise InputError(f'{table.name}: no area has every level of "{factor}". Fill in the blanks.')
        is_share = source.share is not None or _look_like_shares(amounts[~has_gap])
        if source.age:
            _refuse_unpoolable_bands(table, study, amounts, is_share)
        frames.append(amounts.assign(factor=factor, amount=amounts["amount"].mask(has_gap), is_share=is_share))
    return pd.concat(frames) if frames else pd.DataFrame()


def read_scores(study: Study, data_dir: Path) -> pd.DataFrame:
    frames = []
    for factor, local, source, table in _sources(study, data_dir, scored=True):
        zones = table.keys(source.area)
        table.refuse_repeats(zones)
        # Rank 1 is the highest score: the most deprived, in the official indices.
        scores = table.numbers(local.score) if local.score else -table.numbers(local.rank or [])
        frames.append(pd.DataFrame({"factor": factor, "zone_code": zones, "score": scores}))
    return pd.concat(frames) if frames else pd.DataFrame()


def _look_like_shares(amounts: pd.DataFrame) -> bool:
    totals = amounts.groupby("group")["amount"].sum()
    return any((totals / whole - 1).abs().max() <= _ROUNDING for whole in (1, 100))


def _refuse_unpoolable_bands(table: Table, study: Study, amounts: pd.DataFrame, is_share: bool) -> None:
    """A study band that spans several of the table's adds up their counts, splitting them evenly by year."""
    bands = {Ages(*pair) for pair in amounts[["first_age", "last_age"]].drop_duplicates().to_numpy().tolist()}
    for name, ages in study.age_bands.items():
        parts = sorted(band for band in bands if band.overlaps(ages))
        if len(parts) > 1 and is_share:
            cause = "its shares cannot be added up without head counts. Give counts"
        elif len(parts) > 1 and parts[-1].last == OLDEST > ages.last:
            cause = f"its band {parts[-1].first}+ has no end and cannot be split. Give finer bands"
        else:
            continue
        raise InputError(
            f"{table.name}: the study's age band {name} spans several of this table's, and {cause}, "
            f"or make the levels of {AGE} in study.yml match the table's."
        )


def _sources(study: Study, data_dir: Path, scored: bool) -> Iterator[tuple[str, Local, LocalTable, Table]]:
    for name, source in study.inputs.tables.items():
        users = {
            factor_name: factor.local
            for factor_name, factor in study.modelled_factors.items()
            if factor.local and factor.local.table == name and factor.local.is_scored == scored
        }
        if users:
            table = Table.open(data_dir, source, f"inputs.tables.{name}")
            yield from ((factor, local, source, table) for factor, local in users.items())


def _row_keys(table: Table, source: LocalTable, study: Study, *more: pd.Series) -> pd.DataFrame:
    """Whom each row describes, with one `group` number for the rows that describe the same people."""
    zones = table.keys(source.area)
    sexes = [read_levels(table, source.sex, study, SEX)] if source.sex else []
    if source.age:
        keys = read_ages(table, source.age, within=[zones, *sexes, *more])
    else:
        table.refuse_repeats(zones, *sexes, *more)
        keys = pd.DataFrame({"first_age": 0, "last_age": OLDEST}, index=zones.index)
    group = keys.groupby([zones, *sexes, keys["first_age"]]).ngroup()
    return keys.assign(zone_code=zones, sex=sexes[0] if sexes else None, group=group)


def _read_wide(table: Table, source: LocalTable, study: Study, factor: str, local: Local) -> pd.DataFrame:
    amounts = {}
    for name, level in study.factors[factor].levels.items():
        if level.amount:
            setting = f"factors.{factor}.levels.{name}.amount"
            amounts[name] = table.with_column(setting, table.evaluate(level.amount, setting)).counts(setting)
        else:
            nothing = pd.Series(0.0, index=table.cells.index)
            amounts[name] = sum((table.counts(column) for column in level.columns or []), nothing)
    if local.total:
        total = table.counts(local.total)
        table.refuse(
            total,
            (pd.DataFrame(amounts).sum(axis=1, skipna=False) - total).abs() > _ROUNDING * total,
            f'which is not the sum of the levels of "{factor}"',
            f"Check factors.{factor}.levels in study.yml for a column left out or counted twice.",
        )
    keys = _row_keys(table, source, study)
    return pd.concat([keys.assign(level=name, amount=amounts[name]) for name in amounts], ignore_index=True)


def _read_long(table: Table, source: LocalTable, study: Study, factor: str, local: Local) -> pd.DataFrame:
    if source.factor:
        names, wanted = table.keys(source.factor), local.name or factor
        table = table.rows(names.str.lower() == wanted.lower())
        if table.cells.empty:
            raise InputError(
                f'{table.name}: column {names.name} never says "{wanted}". '
                f"{suggestion(wanted, names.unique())} Set factors.{factor}.local.name in study.yml."
            )
    labels = source.level or []
    rows = _row_keys(table, source, study, table.keys(labels).str.lower()).assign(
        level=read_levels(table, labels, study, factor),
        amount=table.counts(source.share or source.count or []),
    )
    for level in study.factors[factor].levels:
        if not (rows["level"] == level).any():
            raise InputError(
                f'{table.name}: no row has the level "{level}" of "{factor}". '
                "If nobody anywhere is at that level, add a row that says 0."
            )
    if source.share:
        totals = rows.groupby("group")["amount"].transform("sum", skipna=False)
        if not (wrong := totals[(totals - 1).abs() > _ROUNDING]).empty:
            raise InputError(
                f'{table.name}: the shares of "{factor}" in area {rows["zone_code"][wrong.index[0]]} add up '
                f"to {wrong.iloc[0]:.4g} (first: row {wrong.index[0]}). Give every level a share from 0 to 1."
            )
    # Several labels may feed one level.
    keys = [column for column in rows.columns if column != "amount"]
    return rows.groupby(keys, dropna=False)[["amount"]].sum(skipna=False).reset_index()
