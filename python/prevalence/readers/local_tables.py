"""Risk factors by area: counts or shares of each level, or a score to cut into levels."""

import pandas as pd

from prevalence.ages import OLDEST
from prevalence.errors import InputError, suggestion
from prevalence.readers.folder import Folder
from prevalence.readers.labels import bands_in, read_ages, read_levels
from prevalence.readers.sources import open_source
from prevalence.readers.table import Table
from prevalence.study import AGE, SEX, Study
from prevalence.study.factors import Local
from prevalence.study.inputs import LocalTable

# Published shares and totals are rounded, so their parts may miss by this much.
_ROUNDING = 0.02


def tables_in_use(study: Study) -> list[str]:
    return list(dict.fromkeys(factor.local.table for factor in study.modelled_factors.values() if factor.local))


def read_local_table(study: Study, folder: Folder, name: str) -> pd.DataFrame:
    """For each factor that the table feeds: zones' scores, or their amounts of each level."""
    source = study.inputs.tables[name]
    users = {key: one.local for key, one in study.modelled_factors.items() if one.local and one.local.table == name}
    wanted = [source.area, source.sex, source.age, source.factor, source.level, source.share, source.count]
    for factor, local in users.items():
        if local.is_scored:
            wanted.append([*(local.score or []), *(local.rank or [])])
        elif not source.is_long:
            levels = study.factors[factor].levels.values()
            wanted += [local.total, *([column] for level in levels for column in level.columns or [])]
    table = open_source(folder, source, f"inputs.tables.{name}", [headings for headings in wanted if headings])
    return pd.concat(
        (_scores(table, source, local) if local.is_scored else _amounts(table, source, study, factor, local)).assign(
            factor=factor, is_scored=local.is_scored
        )
        for factor, local in users.items()
    )


def _scores(table: Table, source: LocalTable, local: Local) -> pd.DataFrame:
    zones = table.keys(source.area)
    table.expect_unique(zones)
    # Rank 1 is the highest score: the most deprived, in the official indices.
    has_score = local.score and table.has(local.score)
    scores = table.numbers(local.score or []) if has_score else -table.numbers(local.rank or [], are_whole=True)
    if local.cut_points is not None and not has_score:
        raise InputError(f"{table.name} has ranks but no scores to cut. Remove cut_points, or use a file with scores.")
    if local.whole_area and not has_score:
        raise InputError(f"{table.name} has ranks but no scores to average. Remove whole_area, or use another file.")
    return pd.DataFrame({"zone_code": zones, "score": scores})


def _amounts(table: Table, source: LocalTable, study: Study, factor: str, local: Local) -> pd.DataFrame:
    """A zone with an unknown amount of any level has no data for the factor."""
    amounts = (_read_long if source.is_long else _read_wide)(table, source, study, factor, local)
    has_gap = amounts["amount"].isna().groupby(amounts["group"], dropna=False).transform("any")
    if has_gap.all():
        raise InputError(f'{table.name}: no area has every level of "{factor}". Fill in the blanks.')
    is_share = source.share is not None or _look_like_shares(amounts[~has_gap])
    if source.age:
        _refuse_unpoolable_bands(table, study, amounts, is_share)
    return amounts.assign(amount=amounts["amount"].mask(has_gap), is_share=is_share)


def _look_like_shares(amounts: pd.DataFrame) -> bool:
    totals = amounts.groupby("group")["amount"].sum()
    return any((totals / whole - 1).abs().max() <= _ROUNDING for whole in (1, 100))


def _refuse_unpoolable_bands(table: Table, study: Study, amounts: pd.DataFrame, is_share: bool) -> None:
    """A study band that spans several of the table's adds up their counts, splitting them evenly by year."""
    bands = bands_in(amounts)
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


def _row_keys(table: Table, source: LocalTable, study: Study, *more: pd.Series) -> pd.DataFrame:
    """Whom each row describes, with one `group` number for the rows that describe the same people."""
    zones = table.keys(source.area)
    sexes = [read_levels(table, source.sex, study, SEX)] if source.sex else []
    if source.age:
        keys = read_ages(table, source.age, within=[zones, *sexes, *more])
    else:
        table.expect_unique(zones, *sexes, *more)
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
        table.expect_between(
            "levels_add_up",
            (pd.DataFrame(amounts).sum(axis=1, skipna=False) - total).abs() - _ROUNDING * total,
            (None, 0),
            total,
            f'which is not the sum of the levels of "{factor}"',
            f"Check factors.{factor}.levels in study.yml for a column left out or counted twice.",
        )
    # Fingertips prints an area once for each of its parents. Rows that say the very same do no harm.
    whom = [table.column(headings) for headings in (source.area, source.sex, source.age) if headings]
    is_first = ~pd.concat([*whom, *amounts.values()], axis=1, ignore_index=True).duplicated()
    keys = _row_keys(table.rows(is_first), source, study)
    return pd.concat([keys.assign(level=name, amount=amounts[name]) for name in amounts], ignore_index=True)


def _read_long(table: Table, source: LocalTable, study: Study, factor: str, local: Local) -> pd.DataFrame:
    if source.factor:
        names, wanted = table.keys(source.factor), local.name or factor
        table = table.rows(names.str.lower() == wanted.lower())
        if table.cells.empty:
            raise InputError(
                f'{table.name}: column {names.name} never says "{wanted}". '
                f"{suggestion(wanted, names.dropna().unique())} Set factors.{factor}.local.name in study.yml."
            )
    labels = source.level or []
    rows = _row_keys(table, source, study, table.keys(labels).str.lower()).assign(
        level=read_levels(table, labels, study, factor),
        amount=table.counts(source.share or source.count or [], are_whole=not source.share),
    )
    for level in study.factors[factor].levels:
        if not (rows["level"] == level).any():
            raise InputError(
                f'{table.name}: no row has the level "{level}" of "{factor}". '
                "If nobody anywhere is at that level, add a row that says 0."
            )
    if source.share:
        totals = rows.groupby("group")["amount"].transform("sum", skipna=False)
        table.expect_between(
            "shares_add_up",
            totals,
            (1 - _ROUNDING, 1 + _ROUNDING),
            table.column(source.area),
            f'whose shares of "{factor}" do not add up to 1',
            "Give every level a share from 0 to 1.",
        )
    # Several labels may feed one level.
    keys = [column for column in rows.columns if column != "amount"]
    return rows.groupby(keys, dropna=False)[["amount"]].sum(skipna=False).reset_index()
