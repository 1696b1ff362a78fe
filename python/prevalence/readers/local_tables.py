"""Risk factors by area: counts or shares of each level, or a score to cut into levels."""

import pandas as pd
from duckdb import DuckDBPyRelation

from prevalence.errors import InputError, suggestion
from prevalence.readers import zone_scores
from prevalence.readers.folder import Folder
from prevalence.readers.labels import bands_in
from prevalence.readers.recoding import with_stand_ins
from prevalence.readers.rows import Column, Rows, stored
from prevalence.readers.sources import open_rows
from prevalence.readers.strata import bands_of, in_lower_case, levels_in
from prevalence.study import AGE, SEX, Study
from prevalence.study.ages import OLDEST
from prevalence.study.factors import Local
from prevalence.study.inputs import LocalTable

# Published shares and totals are rounded, so their parts may miss by this much.
_ROUNDING = 0.02
# A table holds shares if most of its rows add up to about 1, or 100. A small level may have been left out.
_SHARES = (0.9, 1.05)
# The columns that say whom an amount is about.
_WHOM = "zone_code, sex, first_age, last_age"
_IS_KNOWN = "list_count(amounts) = len(amounts)"


def tables_in_use(study: Study) -> list[str]:
    of_factors = [factor.local.table for factor in study.modelled_factors.values() if factor.local]
    return list(dict.fromkeys([*of_factors, *(covariate.table for covariate in study.covariates.values())]))


def local_table(study: Study, folder: Folder, name: str) -> DuckDBPyRelation:
    """For each factor that the table feeds: zones' scores, or their amounts of each level. Covariates are scores."""
    source, scores, expressions = study.inputs.tables[name], [], []
    users = {key: one.local for key, one in study.modelled_factors.items() if one.local and one.local.table == name}
    wanted = [source.area, source.sex, source.age, source.factor, source.level, source.share, source.count]
    for factor, local in users.items():
        if local.is_scored:
            scores += [headings for headings in (local.score, local.rank) if headings]
        elif not source.is_long:
            levels = study.factors[factor].levels.values()
            wanted += [local.total, *([column] for level in levels for column in level.columns or [])]
            expressions += [level.amount for level in levels if level.amount]
    covariates = {key: one.value for key, one in study.covariates.items() if one.table == name}
    expressions += covariates.values()
    rows = open_rows(study, folder, source, f"inputs.tables.{name}", wanted, scores, expressions)
    read = {key: zone_scores.covariate(rows, source, key, value) for key, value in covariates.items()}
    for factor, local in users.items():
        if local.is_scored:
            read[factor] = zone_scores.scores(rows, source, factor, local)
        else:
            read[factor] = _amounts(rows, source, study, factor, local)
    parts = []
    for factor, own in read.items():
        query = with_stand_ins(rows.session, own, "zone_code", source.recode).sql_query()
        parts.append(f"select *, '{factor}' as factor, {'score' in own.columns} as is_scored from ({query})")
    return rows.session.sql(" union all by name ".join(parts))


def _amounts(rows: Rows, source: LocalTable, study: Study, factor: str, local: Local) -> DuckDBPyRelation:
    """A zone with an unknown amount of any level has no data for the factor."""
    # A row for each set of people, with a list of their amounts in the order of `levels`.
    groups = (_read_long if source.is_long else _read_wide)(rows, source, study, factor, local)
    known = groups.where(_IS_KNOWN)
    is_near = {whole: f"list_sum(amounts) / {whole} between {_SHARES[0]} and {_SHARES[1]}" for whole in (1, 100)}
    [(total, *near)] = known.query(", ".join(["count(*)", *map("count_if({})".format, is_near.values())])).fetchall()
    if not total:
        raise InputError(f'{rows.name}: no area has every level of "{factor}". Fill in the blanks.')
    is_share = source.share is not None or (not source.are_counts and 3 * sum(near) > 2 * total)
    if is_share and not source.share:
        known.expect_between(
            "shares_add_up",
            f"({' or '.join(is_near.values())} or list_sum(amounts) = 0)::integer",
            (1, None),
            Column(rows.column(source.area).name, "zone_code"),
            f'whose shares of "{factor}" do not add up as the others do',
            f'Correct them or, if the table holds counts, add "are_counts: true" to {rows.setting} in study.yml.',
        )
    if source.age:
        _refuse_unpoolable_bands(groups, study, is_share)
    return groups.query(
        f"_row, {_WHOM}, unnest(levels) as level, {is_share} as is_share, "
        f"unnest(if({_IS_KNOWN}, amounts, [])) as amount"
    )


def _refuse_unpoolable_bands(groups: Rows, study: Study, is_share: bool) -> None:
    """A study band that spans several of the table's adds up their counts, splitting them evenly by year."""
    bands = bands_in(groups.query("distinct first_age, last_age").df())
    for name, ages in study.age_bands.items():
        parts = sorted(band for band in bands if band.overlaps(ages))
        if len(parts) > 1 and is_share:
            cause = "its shares cannot be added up without head counts. Give counts"
        elif len(parts) > 1 and parts[-1].last == OLDEST > ages.last:
            cause = f"its band {parts[-1].first}+ has no end and cannot be split. Give finer bands"
        else:
            continue
        raise InputError(
            f"{groups.name}: the study's age band {name} spans several of this table's, and {cause}, "
            f"or make the levels of {AGE} in study.yml match the table's."
        )


def _whom(rows: Rows, source: LocalTable, study: Study, *more: Column) -> dict[str, Column | str]:
    zones = rows.keys(source.area)
    sexes = [levels_in(rows, source.sex, study, SEX).column] if source.sex else []
    if source.age:
        ages = bands_of(rows, source.age, [zones, *sexes, *more], source.top_age).columns
    else:
        rows.expect_unique(zones, *sexes, *more)
        ages = {"first_age": "0", "last_age": str(OLDEST)}
    return {"zone_code": zones, "sex": sexes[0] if sexes else "null::varchar", **ages}


def _read_wide(rows: Rows, source: LocalTable, study: Study, factor: str, local: Local) -> Rows:
    amounts = {}
    for name, level in study.factors[factor].levels.items():
        if level.amount:
            setting, values = f"factors.{factor}.levels.{name}.amount", rows.inputs_of(level.amount)
            table = values.table.with_column(setting, values.table.evaluate(level.amount, setting))
            amounts[name] = str(values.spread(table.counts(setting)))
        else:
            amounts[name] = " + ".join(["0::double", *(str(rows.counts(column)) for column in level.columns or [])])
    listed = f"[{', '.join(amounts.values())}]"
    if local.total:
        total = rows.counts(local.total)
        rows.expect_between(
            "levels_add_up",
            f"sign(abs({' + '.join(amounts.values())} - {total}) - {_ROUNDING} * {total})",
            (None, 0),
            total,
            f'which is not the sum of the levels of "{factor}"',
            f"Check factors.{factor}.levels in study.yml for a column left out or counted twice.",
        )
    # Fingertips prints an area once for each of its parents. Rows that say the very same do no harm.
    keys = [str(rows.column(headings)) for headings in (source.area, source.sex, source.age) if headings]
    if rows.has_repeats(*keys):
        firsts = rows.sql("min(_row)", f"group by {', '.join(keys)}, {listed}")
        rows = rows.where(f"_row in ({firsts})")
    levels = stored(rows.session, pd.DataFrame({"levels": [list(amounts)]}))
    return rows.holding(
        rows.select(**_whom(rows, source, study), amounts=listed, levels=f"(from {levels})").sql_query()
    )


def _read_long(rows: Rows, source: LocalTable, study: Study, factor: str, local: Local) -> Rows:
    if source.factor:
        values, wanted = rows.distinct(rows.column(source.factor)), local.name or factor
        names = values.table.keys(source.factor)
        if not (is_wanted := names.str.lower() == wanted.lower()).any():
            raise InputError(
                f'{rows.name}: column {names.name} never says "{wanted}". '
                f"{suggestion(wanted, names.dropna().unique())} Set factors.{factor}.local.name in study.yml."
            )
        rows = rows.where(values.spread(is_wanted))
    labels = source.level or []
    whom, levels = _whom(rows, source, study, in_lower_case(rows.keys(labels))), levels_in(rows, labels, study, factor)
    amount = rows.counts(source.share or source.count or [], are_whole=not source.share)
    for level in study.factors[factor].levels:
        if not (levels.found == level).any():
            raise InputError(
                f'{rows.name}: no row has the level "{level}" of "{factor}". '
                "If nobody anywhere is at that level, add a row that says 0."
            )
    # Several labels may feed one level.
    groups = rows.holding(f"""
        select min(_row) as _row, {_WHOM}, list(amount order by level) as amounts, list(level order by level) as levels
        from (
            select min(_row) as _row, {_WHOM}, level, if(count(amount) = count(*), sum(amount), null) as amount
            from ({rows.select(**whom, level=levels.column, amount=amount).sql_query()})
            group by {_WHOM}, level
        )
        group by {_WHOM}
    """)
    if source.share:
        groups.holding(groups.sql("*, unnest(levels)")).expect_between(
            "shares_add_up",
            f"if({_IS_KNOWN}, list_sum(amounts), null)",
            (1 - _ROUNDING, 1 + _ROUNDING),
            Column(rows.column(source.area).name, "zone_code"),
            f'whose shares of "{factor}" do not add up to 1',
            "Give every level a share from 0 to 1.",
        )
    return groups
