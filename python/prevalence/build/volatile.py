"""Whether settings hold SQL that can give another answer for the same rows, such as `current_date`."""

import re
from functools import cache

import duckdb

# Words that stand for a call with no brackets.
_KEYWORDS = {"current_date", "current_time", "current_timestamp", "localtime", "localtimestamp"}
# The catalogue does not tell that `age` of one date counts from today, nor what SQL `query` is given.
_UNMARKED = {"age", "query"}
# Date arithmetic has overloads that are marked only because they heed the time zone.
_MARKED = """
    select function_name from duckdb_functions()
    where stability is not null and function_name != 'error'
    group by all
    having bool_and(stability != 'CONSISTENT')
"""


def is_volatile(texts: list[str]) -> bool:
    """Any of the `texts` may be an expression. Those that are not do not parse, or call nothing."""
    with _parser().cursor() as parser:
        query = "select json_serialize_sql('select (' || unnest(?::varchar[]) || chr(10) || ')', skip_null := true)"
        trees = "".join(tree for (tree,) in parser.execute(query, [texts]).fetchall()).lower()
    if '"sample":{' in trees or _KEYWORDS & set(re.findall(r'"column_names":\["(\w+)"\]', trees)):
        return True
    calls = set(re.findall(r'"function_name":"(\w+)"', trees))
    return bool(calls and calls & _volatile_functions())


def time_zone() -> str:
    """In which an expression takes the date of a moment."""
    with _parser().cursor() as parser:
        return str(parser.sql("select current_setting('TimeZone')").fetchall()[0][0])


@cache
def _parser() -> duckdb.DuckDBPyConnection:
    return duckdb.connect(config={"threads": 1})


@cache
def _volatile_functions() -> set[str]:
    with _parser().cursor() as parser:
        names = _KEYWORDS | _UNMARKED | {name for (name,) in parser.sql(_MARKED).fetchall()}
        macros = parser.sql("select function_name, macro_definition from duckdb_functions()").fetchall()
    return names | {name for name, body in macros if names & set(re.findall(r"\w+", body or ""))}
