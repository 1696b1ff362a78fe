"""Finding an input's files, sheets or tables, and copying each into DuckDB as text, a block at a time."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import pandas as pd

from prevalence.errors import InputError, listing
from prevalence.readers.folder import Folder
from prevalence.readers.formats import Part, parts_of_file, parts_of_server
from prevalence.readers.origin import Origin
from prevalence.readers.page import Needs, Page
from prevalence.readers.rows import Rows, new_name, stored
from prevalence.readers.table import Table
from prevalence.study.cells import as_written
from prevalence.study.inputs import PLACEHOLDER, File

# In front of a code that its file declares missing. It is a character of no alphabet.
MISSING_MARK = "\ue000"


def open_parts(folder: Folder, source: File, setting: str, needs: Needs) -> list[Rows]:
    files: dict[str, dict[str, Any]] = {}
    opened, guess = [], None
    for parts in _located(folder, source, setting, needs):
        for part in parts:
            rows, digest = _copied(folder, source, setting, needs, part)
            if not part.located:
                files[part.name] = {"file": part.name, "bytes": None, "sha256": digest}
            elif part.located.name not in files:
                files[part.located.name] = part.located.fingerprint()
            guess = guess or rows.outline.page.guessed_encoding
            opened.append(_with_what_its_name_says(rows, part, source, needs))
    if not opened:
        raise InputError(
            f"{listing(folder.facts[setting]['passed_over'])}: no sheet is named {listing(needs.sheets)}, or has a "
            f'column "{needs.sheet_column[0]}". Its sheets are {listing(sorted(needs.other_sheets), 60)}. '
            f"Use another file, or correct {setting} or a qof_group in study.yml."
        )
    folder.record(setting, list(files.values()))
    folder.facts[setting]["guessed_encoding"] = guess
    return opened


def _located(folder: Folder, source: File, setting: str, needs: Needs) -> Iterator[list[Part]]:
    if source.database:
        yield parts_of_server(source)
        return
    [(memory_limit,)] = folder.session.sql("select current_setting('memory_limit')").fetchall()
    for located in folder.locate(setting, source):
        if not (source.table or source.query):
            located.refuse_too_large()
        if not (parts := parts_of_file(located, source, needs, memory_limit)):
            folder.facts[setting]["passed_over"].append(located.name)
        yield parts


def _copied(folder: Folder, source: File, setting: str, needs: Needs, part: Part) -> tuple[Rows, str]:
    """The columns that may be needed and, for a table, a hash of them."""
    first = last = next(part.blocks)
    headings = [str(heading) for heading in first.cells.columns]
    wanted = {
        names: [one.replace("{age}", str(needs.ages.get(part.sheet or ""))) for one in names]
        for names in map(tuple, needs.wanted)
    }
    is_kept = needs.kept(headings, list(wanted.values()))
    if source.join:
        qualified = needs.kept([f"{part.name}: {heading}" for heading in headings])
        is_kept = [one or other for one, other in zip(is_kept, qualified, strict=True)]
    kept = {place: new_name() for place, is_own in enumerate(is_kept) if is_own}
    table, digest = None, hashlib.sha256(repr([headings[place] for place in kept]).encode())
    for last in chain([first], part.blocks):
        text = pd.DataFrame({name: _text(last, place, needs) for place, name in kept.items()}, last.cells.index)
        table = stored(folder.session, text.assign(_row=text.index), table)
        if not part.located:
            digest.update(pd.util.hash_pandas_object(text.assign(_row=0)).to_numpy().tobytes())
    page, cells = replace(last, cells=first.cells), pd.DataFrame(columns=headings, dtype="str")
    outline = Table(part.name, setting, cells, page, source.decimal, folder.checks, origin=Origin([part.name], [page]))
    by_age = {names: own for names, own in wanted.items() if list(names) != own and outline.has(own)}
    chosen = {names: str(outline.column(own).name) for names, own in by_age.items()}
    columns = {headings[place]: name for place, name in kept.items()}
    return Rows(outline, folder.session, str(table), columns, chosen=chosen), digest.hexdigest()


def _text(page: Page, place: int, needs: Needs) -> pd.Series:
    text = as_written(page.cells.iloc[:, place])
    if needs.keeps_missing_codes and (codes := page.missing_codes.get(str(text.name))) is not None:
        return text.fillna(MISSING_MARK + as_written(codes))
    return text


def _with_what_its_name_says(rows: Rows, part: Part, source: File, needs: Needs) -> Rows:
    said = {needs.sheet_column[0]: part.sheet} if part.sheet in needs.sheets else {}
    if source.from_name:
        pattern = PLACEHOLDER.sub(r"(?P<\1>[^/]+?)", re.sub(r"\\([{}])", r"\1", re.escape(source.from_name)))
        if not (match := re.search("(?:^|/)" + pattern.replace(r"\*", "[^/]*?") + "$", part.name, re.IGNORECASE)):
            raise InputError(
                f'{part.name}: its name does not fit "{source.from_name}". '
                f"Rename it, or correct {rows.setting}.from_name in study.yml."
            )
        said |= match.groupdict()
    for heading, value in said.items():
        table = stored(rows.session, pd.DataFrame({"value": [value]}))
        rows = rows.with_column(heading, f"(select value from {table})")
    return rows
