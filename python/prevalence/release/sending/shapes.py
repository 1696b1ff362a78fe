"""The tables that a schema has, and the statements that make one fit a release's. None is ever dropped."""

from collections import defaultdict
from dataclasses import dataclass, field

from prevalence.postgres import Server
from prevalence.release.dictionary import quoted
from prevalence.release.sending.outgoing import Outgoing

# Marks the one constraint of a table that is ours to change.
KEY_COMMENT = "The key that the release gives."
_COLUMNS = """
    select relname, attname, format_type(atttypid, null), obj_description(pg_class.oid, 'pg_class'),
        col_description(pg_class.oid, attnum)
    from pg_class left join pg_attribute on attrelid = pg_class.oid and attnum > 0 and not attisdropped
    where relnamespace = (select oid from pg_namespace where nspname = %s)
"""
_KEYS = """
    select relname, conname, contype = 'p',
        array(select attname::text from pg_attribute where attrelid = conrelid and attnum = any(conkey))
    from pg_constraint join pg_class on pg_class.oid = conrelid
    where relnamespace = (select oid from pg_namespace where nspname = %s)
        and obj_description(pg_constraint.oid, 'pg_constraint') = %s
"""


@dataclass
class Shape:
    """As in `Outgoing`."""

    types: dict[str, str] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)
    key: list[str] = field(default_factory=list)
    is_key_primary: bool = True
    key_name: str = ""


def shapes_in(server: Server, schema: str) -> dict[str, Shape]:
    """Of all that has a name there: views and indexes too."""
    shapes: dict[str, Shape] = defaultdict(Shape)
    for table, column, kind, of_table, of_column in server.execute(_COLUMNS, [schema]):
        shapes[table].types[column] = kind
        shapes[table].comments |= {column: of_column, "": of_table}
    for table, name, is_primary, columns in server.execute(_KEYS, [schema, KEY_COMMENT]):
        shapes[table].key, shapes[table].key_name, shapes[table].is_key_primary = columns, name, is_primary
    return dict(shapes)


def alterations(shape: Shape, table: Outgoing) -> list[str]:
    """Clauses of `alter table`, for when it is empty. A column that the release lacks stays, and holds nulls."""
    clauses = []
    if not _has_the_key(shape, table) and shape.key:
        clauses.append(f"drop constraint {quoted(shape.key_name)}")
        clauses += [f"alter column {quoted(name)} drop not null" for name in shape.key]
    for name, kind in table.types.items():
        if name not in shape.types:
            clauses.append(f"add column {quoted(name)} {kind}")
        elif shape.types[name] != kind:
            clauses.append(f"alter column {quoted(name)} type {kind} using null")
    return clauses


def missing_key(shape: Shape, table: Outgoing) -> str | None:
    """The clause that adds it. That is quickest once the rows are in."""
    if _has_the_key(shape, table) or not table.key:
        return None
    return f"{'primary key' if table.is_key_primary else 'unique'} ({', '.join(map(quoted, table.key))})"


def _has_the_key(shape: Shape, table: Outgoing) -> bool:
    return (set(shape.key), shape.is_key_primary) == (set(table.key), table.is_key_primary)
