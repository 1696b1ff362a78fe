"""Several files, sheets or tables as one: stacked, or joined on a key."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from prevalence.errors import InputError, count
from prevalence.readers.folder import Folder
from prevalence.readers.headings import Wanted, heading_key
from prevalence.readers.origin import PART_SHIFT, Origin
from prevalence.readers.page import Needs
from prevalence.readers.parts import open_parts
from prevalence.readers.rows import Rows, new_name
from prevalence.study.inputs import File


def open_combined(folder: Folder, source: File, setting: str, needs: Needs) -> Rows:
    if source.join:
        needs = replace(needs, wanted=[*needs.wanted, source.join])
    parts = open_parts(folder, source, setting, needs)
    counted = parts[:1] if source.join else parts
    folder.facts[setting].update(
        rows=sum(part.query("count(*)").fetchall()[0][0] for part in counted),
        set_aside=sum(len(part.outline.page.footer) for part in counted),
    )
    if len(parts) == 1:
        return parts[0]
    rows = _joined(folder, parts, source.join) if source.join else _stacked(parts, needs.wanted)
    return replace(rows, outline=replace(rows.outline, name=folder.facts[setting]["file"]))


def _stacked(parts: list[Rows], wanted: Wanted) -> Rows:
    """Columns meet by heading, or by being each file's choice among the headings of one setting."""
    first, headings = parts[0], dict[str, str]()
    chosen = {
        tuple(choices): first.column(choices).name for choices in wanted if len(choices) > 1 and first.has(choices)
    }
    aligned, repeated = [], set[str]()
    for part in parts:
        times = Counter(map(heading_key, part.outline.cells.columns))
        repeated |= {key for key in times if times[key] > 1}
        own = {heading_key(heading): heading for heading in part.columns}
        own |= {heading_key(name): part.column(choices).name for choices, name in chosen.items() if part.has(choices)}
        headings = {heading_key(one): one for one in part.outline.cells.columns} | headings
        aligned.append(own)
    names = {key: new_name() for own in aligned for key in own}
    selects, lacking, labels = [], dict[str, str](), dict[str, dict[object, str]]()
    for number, (part, own) in enumerate(zip(parts, aligned, strict=True)):
        cells = [f"{part.columns[own[key]] if key in own else 'null'} as {name}" for key, name in names.items()]
        selects.append(part.sql(", ".join([f"_row + {number << PART_SHIFT} as _row", *cells])))
        lacking |= {headings[key]: part.name for key in names if key not in own}
        for key, heading in own.items():
            _add_labels(labels.setdefault(headings[key], {}), part, heading)
    outline = replace(
        first.outline,
        # A heading that any file repeats stays repeated, so that its use is refused.
        cells=pd.DataFrame(columns=[*headings.values(), *map(headings.get, repeated)], dtype="str"),
        page=replace(first.outline.page, value_labels=labels),
        origin=Origin([part.name for part in parts], [part.outline.page for part in parts]),
    )
    columns = {headings[key]: name for key, name in names.items()}
    return Rows(outline, first.session, f"({' union all '.join(selects)})", columns, lacking, first.chosen | chosen)


def _add_labels(labels: dict[object, str], part: Rows, heading: str) -> None:
    for code, label in part.outline.page.value_labels.get(heading, {}).items():
        if heading_key(other := labels.setdefault(code, label)) != heading_key(label):
            raise InputError(
                f'{part.name}: code {code} of {heading} is labelled "{label}", and "{other}" in another file of '
                f"{part.setting}. Give files that are coded differently a wave each."
            )


def _joined(folder: Folder, parts: list[Rows], key: list[str]) -> Rows:
    """The first file says which rows there are. A heading that several files have gets its file's name in front."""
    first = parts[0]
    times = Counter(heading_key(one) for part in parts for one in set(part.outline.cells.columns))
    headings, columns, labels, links, sources = [], {}, {}, {}, list[str]()
    for part in parts:
        keys, table = part.keys(key), new_name()
        part.expect_unique(keys)
        cells = []
        for heading in part.outline.cells.columns:
            if heading == keys.name and part is not first:
                continue
            is_shared = times[heading_key(heading)] > 1 and heading != keys.name
            headings.append(name := f"{part.name}: {heading}" if is_shared else heading)
            if heading in part.columns:
                columns[name], labels[name] = new_name(), part.outline.page.value_labels.get(heading, {})
                cells.append(f"{part.columns[heading]} as {columns[name]}")
                links[name] = (part.name, _row_finder(first, table, sources[0] if sources else table))
        once = "" if part is first else "qualify row_number() over (partition by _key order by _row) = 1"
        query = part.sql(", ".join([f"{keys} as _key", "_row", *cells]), once)
        first.session.execute(f"create temporary table {table} as {query}")
        sources.append(table)
        if part is not first:
            _count_strays(folder, first, part, keys.name, sources[0], table)
    joins = " ".join(f"left join {one} on {sources[0]}._key = {one}._key" for one in sources[1:])
    has_percent_cells = any(part.outline.page.has_percent_cells for part in parts)
    page = replace(first.outline.page, value_labels=labels, has_percent_cells=has_percent_cells)
    outline = replace(
        first.outline,
        cells=pd.DataFrame(columns=headings, dtype="str"),
        page=page,
        origin=Origin([first.name], [page], joined=links),
    )
    rows = Rows(outline, first.session, "", columns)
    return rows.holding(f"select {', '.join([f'{sources[0]}._row', *columns.values()])} from {sources[0]} {joins}")


def _row_finder(first: Rows, table: str, first_table: str) -> Callable[[int], int | None]:
    query = f"select min(own._row) from {table} as own join {first_table} as base using (_key) where base._row = ?"
    return lambda row: first.session.execute(query, [row]).fetchall()[0][0]


def _count_strays(folder: Folder, first: Rows, part: Rows, key: str, first_table: str, table: str) -> None:
    [(total, strays, without)] = first.session.sql(
        "select count(own._row), count(*) filter (base._row is null), count(*) filter (own._row is null) "
        f"from {first_table} as base full join {table} as own on base._key = own._key"
    ).fetchall()
    if strays == total:
        raise InputError(
            f"{part.name}: no {key} in it is in {first.name}. Check that the files belong together, "
            f"and {first.setting}.join in study.yml."
        )
    message = (
        f"{part.name}: {count(total - strays, 'row')} joined {first.name} on {key}, and {without:,} there had none."
    )
    if strays:
        message += f" {strays:,} of its own did not join, and are left out. Name the file that has everyone first."
    folder.note(first.setting, "rows_join", part.name, message, strays, total)
