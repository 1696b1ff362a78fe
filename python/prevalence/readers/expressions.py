"""A study's SQL expressions, worked out on a file's columns."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

import duckdb
import pandas as pd
import pyarrow as pa

from prevalence.readers.origin import Origin
from prevalence.readers.syntax import Use, calculator, parsed, uses_in, written
from prevalence.study.cells import as_keys, as_numbers, as_text, as_values

# What a word processor makes of dashes and quotation marks, and what cannot be seen.
_TYPED = str.maketrans(
    "\u2010\u2011\u2012\u2013\u2014\u2212\u2018\u2019\u02bc`\u201c\u201d", "------''''\"\"", "\u200b"
)
_SEARCHES = re.compile(r"(?i)\b(i?like|contains|starts_with|ends_with|regexp_matches)\b")
# Past this, floats lose a whole number's last digits.
_EXACT = 2**53


def evaluate(sql: str, columns: Mapping[str, pd.Series], rows: pd.Index, origin: Origin) -> pd.Series:
    """Unknown marks are null, and text compares in any case. A `ValueError` says why it cannot be done."""
    query = parsed(sql)
    uses, texts = list(uses_in(query)), {}
    frame, select = {"_row": pd.Series(range(len(rows)), index=rows)}, ["_row"]

    def add(name: str, values: pd.Series, suffix: str) -> None:
        select.append(f'c{len(frame)}{suffix} as "{name}"')
        frame[f"c{len(frame)}"] = values

    for name, cells in columns.items():
        own, values = [use for use in uses if use.column.lower() == name.lower()], as_values(cells)
        if pd.api.types.is_string_dtype(values):
            texts[name] = cells
            values = values.str.translate(_TYPED) if sql.isascii() and _SEARCHES.search(sql) else values
            add(name, _as_named(cells, values, [value for use in own for value in use.values]), " collate nocase")
        elif pd.api.types.is_bool_dtype(values):
            add(name, values, "")
        else:
            is_long = values.abs().max() >= _EXACT and as_keys(cells)[values.notna()].str.fullmatch(r"\d{1,38}").all()
            add(name, *((_as_code(cells, values), "::hugeint") if is_long else (values, "")))
            if as_codes := [use.node for use in own if use.node and _needs_text(use, cells, values)]:
                add(f"{name} as text", _as_code(cells, values), "")
                for node in as_codes:
                    node["column_names"][-1] = f"{name} as text"
    with calculator().cursor() as cursor:
        cursor.register("cells", pa.Table.from_pandas(pd.DataFrame(frame), preserve_index=False))
        try:
            whole = f"select {written(query)} as result from (select {', '.join(select)} from cells) order by _row"
            result: pd.Series = cursor.sql(whole).df()["result"].set_axis(rows)
        except (duckdb.Error, ValueError) as error:
            hints = [_why_text(name, cells, origin) for name, cells in texts.items()]
            raise ValueError(" ".join([*hints, f"({str(error).splitlines()[0]})"])) from None
    return result


def as_typed(text: str) -> str:
    """The same for all spellings that look alike."""
    return re.sub(r"\s+", " ", unicodedata.normalize("NFKC", text.translate(_TYPED))).strip().lower()


def _as_named(cells: pd.Series, text: pd.Series, named: Sequence[str]) -> pd.Series:
    """A cell that looks like one of the expression's values is that value, even if it is a mark such as NA."""
    spellings = {as_typed(value): value for value in named if value.strip()}
    if not spellings:
        return text
    found = {cell: spellings[own] for cell in cells.dropna().unique() if (own := as_typed(str(cell))) in spellings}
    return cells.map(found).astype("str").fillna(text) if found else text


def _needs_text(use: Use, cells: pd.Series, numbers: pd.Series) -> bool:
    """A quoted 01 matches 1, as a number. It is matched as text where that alone parts 250.1 from 250.10."""
    if use.role == "code" and use.are_quoted:
        return bool(_as_code(cells, numbers).str.lstrip("0").nunique() > numbers.nunique())
    return use.role in ("text", "result")


def _as_code(cells: pd.Series, numbers: pd.Series) -> pd.Series:
    return (as_text(cells) if (numbers % 1 > 0).any() else as_keys(cells)).where(numbers.notna())


def _why_text(name: str, cells: pd.Series, origin: Origin) -> str:
    row = cells.index[as_numbers(cells)[1]][0]
    return f'Column {name} is text: {origin.place(row, cells.name)[1]} has "{cells[row]}".'
