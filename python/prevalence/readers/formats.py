"""Opening a file or a table, whatever its format."""

import csv
import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain

import pyarrow.parquet

from prevalence.errors import InputError
from prevalence.readers import databases, statistical, workbook
from prevalence.readers.delimited import delimited_blocks
from prevalence.readers.folder import Located
from prevalence.readers.page import BLOCK_CELLS, Needs, Page, arrow_blocks, refuse_too_wide
from prevalence.study import limits
from prevalence.study.inputs import File

_MEND_FILE = "Mend it, or download it again."
_MEND_TABLE = "Check the database, and its settings in study.yml."


@dataclass(frozen=True)
class Part:
    """One file, sheet or table of an input. Its rows are read when they are asked for."""

    name: str
    blocks: Iterator[Page]
    # Tables have none: their rows are fingerprinted instead.
    located: Located | None = None
    sheet: str | None = None


def parts_of_server(source: File) -> list[Part]:
    address = source.database or ""
    return [
        _part(f"{address}/{name}", databases.server_blocks(address, source.password_variable, query), _MEND_TABLE)
        for name, query in _queries(source).items()
    ]


def parts_of_file(located: Located, source: File, needs: Needs, memory_limit: str) -> list[Part]:
    if source.table or source.query:
        return [
            _part(f"{located.name}/{name}", databases.file_blocks(located.path, query, memory_limit), _MEND_TABLE)
            for name, query in _queries(source).items()
        ]
    if located.suffix not in workbook.SUFFIXES:
        return [_part(located.name, _blocks(located, source, needs), _MEND_FILE, located)]
    with _naming(located.name, _MEND_FILE):
        book = workbook.Workbook(located.read(), needs.wanted, source.heading_rows)
        needs.other_sheets.update(set(book.names) - set(needs.sheets))
        if by_name := [name for name in book.names if name in needs.sheets]:
            return [_sheet(book, name, f"{located.name}/{name}", located) for name in by_name]
        if needs.sheets and not source.sheet and not book.has_column(needs.sheet_column):
            return []
        names = book.named(source.sheet or "*")
        if source.sheet and len(names) > 1 and (source.stack or source.join):
            return [_sheet(book, name, f"{located.name}/{name}", located) for name in names]
        return [_sheet(book, book.likeliest(names), located.name, located)]


def _queries(source: File) -> dict[str, str]:
    return {"query": source.query} if source.query else {name: databases.every_row_of(name) for name in source.table}


def _sheet(book: workbook.Workbook, sheet: str, name: str, located: Located) -> Part:
    return _part(name, map(book.page, [sheet]), _MEND_FILE, located, sheet)


def _part(
    name: str, blocks: Iterator[Page], cure: str, located: Located | None = None, sheet: str | None = None
) -> Part:
    def checked() -> Iterator[Page]:
        has_rows = False
        with _naming(name, cure):
            for page in blocks:
                has_rows |= not page.cells.empty
                yield page
        if not has_rows:
            raise InputError(f"{name} has no rows. {'Download it again.' if located else cure}")

    return Part(name, checked(), located, sheet)


@contextmanager
def _naming(name: str, cure: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, LookupError, OSError, csv.Error) as error:
        raise InputError(f"{name} cannot be read: {str(error).rstrip('.'):.200}. {cure}") from None


def _blocks(located: Located, source: File, needs: Needs) -> Iterator[Page]:
    if located.suffix in statistical.READERS:
        yield statistical.read_statistical(located.read(), located.suffix, source.encoding)
    elif located.suffix == ".parquet":
        yield from _parquet_blocks(located)
    else:
        chunks = located.chunks()
        if databases.is_database(first := next(chunks, b"")):
            raise ValueError('it is a database. Say what to read from it, with "table" or "query" in study.yml')
        yield from delimited_blocks(chain([first], chunks), needs.wanted, source.encoding, source.heading_rows)


def _parquet_blocks(located: Located) -> Iterator[Page]:
    is_packed = located.member or located.name.lower().endswith(".gz")
    with pyarrow.parquet.ParquetFile(io.BytesIO(located.read()) if is_packed else located.path) as file:
        rows, columns = file.metadata.num_rows, file.metadata.num_columns
        refuse_too_wide(columns)
        # Every cell takes a few bytes once it is read, however well it packs.
        if 4 * rows * columns > limits.FILE_BYTES:
            raise ValueError(f"it unpacks to more than the limit of {limits.FILE_BYTES:,} bytes")
        yield from arrow_blocks(file.iter_batches(BLOCK_CELLS // max(columns, 1)))
