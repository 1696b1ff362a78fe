"""What a study's expression does with each column, from DuckDB's own parse of it."""

import json
import math
import re
from collections.abc import Iterator
from functools import cache
from typing import Any, Literal, NamedTuple

import duckdb

from prevalence.study import limits

Node = dict[str, Any]
# Matched with values; worked on as text; counted or ordered; tested for a blank; handed on as it is.
Role = Literal["code", "text", "measure", "presence", "result"]

_MATCHES = re.compile(r"COMPARE_(EQUAL|NOTEQUAL|(NOT_)?IN|(NOT_)?DISTINCT_FROM)")
_RESPELLS = re.compile(r"upper|lower|[lr]?trim")
_OF_TEXT = re.compile(
    r"\|\||!?~~\*?|concat\w*|left|right|substr\w*|[lr]pad|len(gth)?|(starts|ends)_with|prefix|suffix|contains"
    r"|regexp_\w+|replace|split\w*|str\w+|instr|position|reverse|translate|md5"
)
_OF_ANY_SIZE = re.compile(r"range|generate_series|repeat|[lr]pad|(list|array)_resize|bitstring")


class Use(NamedTuple):
    column: str
    role: Role
    # Those that it is matched with, as they are written.
    values: tuple[str, ...] = ()
    are_quoted: bool = False
    node: Node | None = None


@cache
def calculator() -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(config={"threads": 1, "memory_limit": limits.EXPRESSION_MEMORY, "temp_directory": ""})
    connection.sql("set enable_external_access = false")
    return connection


def names_in(sql: str) -> list[str]:
    """The words and quoted names of an expression that could be columns."""
    tokens = re.findall(r"""'[^']*'|"([^"]+)"|([^\W\d]\w*)\b(?!\s*\()""", sql)
    return [name for name in {(quoted or word).lower(): quoted or word for quoted, word in tokens}.values() if name]


def parsed(sql: str) -> Node:
    """A query of the expression alone. A `ValueError` says why there is none."""
    query: Node = json.loads(_converted("json_serialize_sql", f"select (\n{sql}\n)"))
    if query["error"] or len(query["statements"]) > 1:
        raise ValueError(f"({query.get('error_message', 'it is more than one expression')})")
    if math.prod(_sizes(query)) > limits.EXPRESSION_SIZE:
        raise ValueError(
            f"it makes lists or text with no stated size, or of more than the limit of {limits.EXPRESSION_SIZE:,} "
            "items."
        )
    return query


def written(query: Node) -> str:
    return _converted("json_deserialize_sql", json.dumps(query)).removeprefix("SELECT ")


@cache
def _converted(function: str, text: str) -> str:
    with calculator().cursor() as cursor:
        return str(cursor.execute(f"select {function}(?)", [text]).fetchall()[0][0])


def uses_in(query: Node, of_result: Use | None = None) -> Iterator[Use]:
    """`of_result` is what is done with the result."""
    [expression, *_] = query["statements"][0]["node"].get("select_list", [query])
    return _uses(expression, of_result or Use("", "result"))


def _uses(node: Node, use: Use) -> Iterator[Use]:
    kind, name, parts = node.get("type", ""), node.get("function_name", "").lower(), list(_parts(node))
    measure = Use("", "measure")
    if kind == "COLUMN_REF":
        yield use._replace(column=node["column_names"][-1], node=node)
        return
    if kind in ("CASE_EXPR", "OPERATOR_COALESCE") or name in ("if", "ifnull"):
        tests = parts[:-1:2] if kind == "CASE_EXPR" else parts[: name == "if"]
        branches = [part for part in parts if not any(part is test for test in tests)]
        # Branches must be of one type.
        are_plain = all(one.get("type") == "COLUMN_REF" or _is_quoted(one) or _is_null(one) for one in branches)
        own = use if are_plain or use.role in ("code", "presence") else measure
        roles = [(test, measure) for test in tests] + [(branch, own) for branch in branches]
    elif name == "nullif" or _MATCHES.fullmatch(kind):
        values = tuple(part["literal"]["text"] for part in parts if "text" in part.get("literal", {}))
        matched = Use("", "code", values, all(_is_quoted(part) for part in parts if "literal" in part))
        own = use._replace(values=use.values + values) if name else matched if values else measure
        roles = [(part, own) for part in parts]
    elif kind.endswith("_NULL"):
        roles = [(part, Use("", "presence")) for part in parts]
    elif _RESPELLS.fullmatch(name) or (kind == "OPERATOR_CAST" and _is_text_type(node)):
        roles = [(part, use._replace(role="text")) for part in parts]
    else:
        is_of_text = _OF_TEXT.fullmatch(name) or kind in ("ARRAY_SLICE", "ARRAY_EXTRACT")
        roles = [(part, Use("", "text") if is_of_text else measure) for part in parts]
    for part, own in roles:
        yield from _uses(part, own)


def _parts(within: Any) -> Iterator[Node]:
    """The nearest expressions inside."""
    for part in within.values() if isinstance(within, dict) else within if isinstance(within, list) else []:
        yield from [part] if isinstance(part, dict) and "class" in part else _parts(part)


def _is_quoted(node: Node) -> bool:
    return bool(node.get("literal", {}).get("kind") == "STRING")


def _is_null(node: Node) -> bool:
    return "literal" in node and not node["literal"].get("text")


def _is_text_type(cast: Node) -> bool:
    return cast["type_expr"].get("type_name", "").lower() in ("varchar", "text", "string")


def _sizes(node: Node) -> Iterator[float]:
    """DuckDB's memory limit does not bind one value, so whatever asks for a size must state it."""
    parts, name = list(_parts(node)), node.get("function_name", "").lower()
    if _OF_ANY_SIZE.fullmatch(name):
        sizes = [one.get("literal", {}) for one in (parts if name in ("range", "generate_series") else parts[1:2])]
        yield max((abs(int(x["text"])) + 1 if x.get("kind") == "INTEGER" else math.inf for x in sizes), default=1)
    for part in parts:
        yield from _sizes(part)
