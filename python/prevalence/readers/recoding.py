"""Areas that were merged or given new codes, so that a file and a lookup of different years still meet."""

import pandas as pd
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from prevalence.readers.rows import stored
from prevalence.study.inputs import Successors


def with_stand_ins(
    session: DuckDBPyConnection, rows: DuckDBPyRelation, code: str, successors: Successors
) -> DuckDBPyRelation:
    """An old area that the rows lack takes its successor's. A new one takes its forerunner's, if it had only one."""
    pairs = [(old, new) for new, olds in successors.items() for old in olds]
    pairs += [(new, olds[0]) for new, olds in successors.items() if len(olds) == 1]
    if not pairs:
        return rows
    table = stored(session, pd.DataFrame(pairs, columns=["absent", "present"], dtype="str"))
    return session.sql(f"""
        with given as not materialized ({rows.sql_query()})
        select *, false as is_stand_in from given
        union all
        select given.* replace (pairs.absent as {code}), true
        from given
        inner join (from {table} anti join given on absent = given.{code}) as pairs on given.{code} = pairs.present
    """)
