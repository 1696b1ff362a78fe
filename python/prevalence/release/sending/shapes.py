"""The tables that a schema has, and the statements that make one fit a release's. None is ever dropped."""

from collections import defaultdict
from dataclasses import dataclass, field

from prevalence.postgres import Server
from prevalence.release.dictionary import quoted
from prevalence.release.sending.outgoing import Outgoing

# Marks the one constraint of a table that is ours to change.
KEY_COMMENT = "The key that the release gives."
# With a table's name, it names a check that marks the table as ours. That lasts through a dump, and fits no other name.
MARK = "sent_as_"
_TABLES = """
    select relname, obj_description(oid, 'pg_class'), relreplident = 'd',
        exists (select from pg_constraint where conrelid = pg_class.oid and conname = (%s || relname)::name),
        exists (select from pg_inherits where inhparent = pg_class.oid)
    from pg_class
    where relnamespace = (select oid from pg_namespace where nspname = %s)
"""
_COLUMNS = """
    select relname, attname, format_type(atttypid, null), col_description(pg_class.oid, attnum)
    from pg_class join pg_attribute on attrelid = pg_class.oid and attnum > 0 and not attisdropped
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
    # Whether replication tells its rows by a primary key, and so cannot delete them if there is none.
    is_replicated_by_key: bool = True
    is_marked: bool = False
    has_children: bool = False


def shapes_in(server: Server, schema: str) -> dict[str, Shape]:
    """Of all that has a name there: views and indexes too."""
    shapes: dict[str, Shape] = defaultdict(Shape)
    for table, comment, is_by_key, is_marked, has_children in server.execute(_TABLES, [MARK, schema]).fetchall():
        shapes[table] = Shape(
            comments={"": comment}, is_replicated_by_key=is_by_key, is_marked=is_marked, has_children=has_children
        )
    for table, column, kind, comment in server.execute(_COLUMNS, [schema]):
        shapes[table].types[column], shapes[table].comments[column] = kind, comment
    for table, name, is_primary, columns in server.execute(_KEYS, [schema, KEY_COMMENT]):
        shapes[table].key, shapes[table].key_name, shapes[table].is_key_primary = columns, name, is_primary
    return dict(shapes)


def alterations(name: str, shape: Shape, table: Outgoing | None) -> list[str]:
    """Clauses of `alter table`, for before its rows are deleted. A column that the release lacks stays, with nulls."""
    clauses = [] if shape.is_marked else [f"add constraint {quoted(MARK + name)} check (true) no inherit not valid"]
    loses_key = bool(table and shape.key and not _has_the_key(shape, table))
    # A new table has no rows to delete until it has its key.
    keyed = table if table and not shape.types else shape
    if shape.is_replicated_by_key and (loses_key or not (keyed.key and keyed.is_key_primary)):
        clauses.append("replica identity full")
    if loses_key:
        clauses.append(f"drop constraint {quoted(shape.key_name)}")
        clauses += [f"alter column {quoted(column)} drop not null" for column in shape.key]
    for column, kind in table.types.items() if table else []:
        if column not in shape.types:
            clauses.append(f"add column {quoted(column)} {kind}")
        elif shape.types[column] != kind:
            if shape.has_children:
                raise ValueError(
                    f"the column {column} of {name} has a new type, which would empty it in your tables that "
                    f'inherit from {name}. Part them with "alter table ... no inherit"'
                )
            clauses.append(f"alter column {quoted(column)} type {kind} using null")
    return clauses


def missing_key(shape: Shape, table: Outgoing) -> str | None:
    """The clause that adds it. That is quickest once the rows are in."""
    if _has_the_key(shape, table) or not table.key:
        return None
    return f"{'primary key' if table.is_key_primary else 'unique'} ({', '.join(map(quoted, table.key))})"


def _has_the_key(shape: Shape, table: Outgoing) -> bool:
    theirs, ours = (({name: one.types[name] for name in one.key}, one.is_key_primary) for one in (shape, table))
    return theirs == ours
