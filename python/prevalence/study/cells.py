"""What a cell means: text, a code, a number, or unknown."""

import re
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache

import numpy as np
import pandas as pd
import pyarrow as pa

_UNKNOWN_MARKS = ["", ".", "..", "-", "*", ":", "na", "n/a", "nan", "null", "[c]", "[x]", "[z]", "[u]"]
_UNKNOWN_MARKS += ["#n/a", "**", "\u2013", "\u2014"]
_WRAPPED = r"""^(?:(?:\w+:)?([A-Z]\d{8}) ?:.*|="(.*)"|(\d+)\.0+)$"""
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?"


def as_text(cells: pd.Series) -> pd.Series:
    """Trimmed text, with blanks missing. A stored number reads as 7, never 7.0."""
    if pd.api.types.is_bool_dtype(cells):
        return cells.astype("str").str.lower()
    text = cells.astype("str").str.strip()
    if pd.api.types.is_numeric_dtype(cells):
        text = text.str.removesuffix(".0")
    return text.mask(text == "")


def as_written(cells: pd.Series) -> pd.Series:
    """Stored values as a text file would hold them."""
    if cells.dtype == "str":
        return cells
    if cells.dtype == object:
        text = [None if pd.isna(value) is True else text_of(value) for value in cells]
        return pd.Series(text, index=cells.index, name=cells.name, dtype="str")
    positions, distinct = _distinct(cells)
    is_float = pd.api.types.is_float_dtype(distinct)
    return _spread(as_written(distinct.astype(object)) if is_float else as_text(distinct), positions, cells)


def text_of(value: object) -> str:
    """A fourth decimal keeps a real 80.125 from ever being taken for 80 thousand."""
    if not isinstance(value, float | Decimal):
        return str(value)
    text = str(value).removesuffix(".0")
    return text + "0" if text[-4:-3] == "." and "e" not in text.lower() else text


def widened(cells: pd.Series) -> pd.Series:
    """A 4-byte 5.7 means 5.7, and not the 5.6999998 that lies on the other side of a cut point."""
    if cells.dtype not in (np.float16, np.float32):
        return cells
    distinct, positions = np.unique(cells.to_numpy(), return_inverse=True)
    return pd.Series(distinct.astype(str).astype(float)[positions], index=cells.index, name=cells.name)


def as_keys(cells: pd.Series) -> pd.Series:
    """Codes as text, without what Nomis ("lsoa2011:E01000001 : name") and spreadsheets (="007", 7.0) wrap them in."""
    if cells.dtype == "str" and cells.str.fullmatch("[A-Za-z0-9_+-]+").all():
        return cells
    positions, distinct = _distinct(cells)
    text = as_text(distinct)
    if text.str.contains("[:=.]|[^ -~]").any():
        text = text.str.normalize("NFC").str.replace("\u00a0", " ").str.replace(_WRAPPED, r"\1\2\3", regex=True)
    return _spread(text, positions, cells)


def as_padded(cells: pd.Series, digits: int) -> pd.Series:
    """Codes with the leading zeros that they lost by being stored as numbers."""
    codes = as_keys(cells)
    return codes.mask(codes.str.isdecimal(), codes.str.zfill(digits))


def as_numbers(cells: pd.Series) -> tuple[pd.Series, pd.Series]:
    """The cells as numbers, with unknowns missing, and a mask of those that are neither."""
    # Arrow reads a column of plain numbers at once, and gives up at the first cell that is not one.
    with suppress(pa.ArrowException):
        if cells.dtype == "str":
            cells = pd.Series(np.asarray(pa.array(cells).cast(pa.float64())), index=cells.index, name=cells.name)
    if pd.api.types.is_numeric_dtype(cells):
        numbers = cells.astype("float64")
        infinite = np.isinf(numbers.to_numpy())
        return numbers.mask(infinite), pd.Series(infinite, index=cells.index)
    text = as_text(cells)
    is_number = text.str.fullmatch(_NUMBER)
    is_word = text.notna() & ~is_number & ~_is_among(text, _UNKNOWN_MARKS)
    return text.where(is_number).astype("float64"), is_word


def as_values(cells: pd.Series) -> pd.Series:
    """The cells as numbers, or else as true and false, or else as text, with unknowns missing."""
    if pd.api.types.is_bool_dtype(cells):
        return cells
    numbers, is_word = as_numbers(cells)
    if not is_word.any():
        return numbers
    text = as_text(cells).where(is_word | numbers.notna())
    if _is_among(text, ["true", "false"]).sum() < text.count():
        return text
    return _is_among(text, ["true"]).astype("boolean").mask(text.isna())


def as_codes(cells: pd.Series) -> pd.Series:
    """Text in which equal codes are equal: 1, "1.0" and "01" are one code, and so are "Yes" and "yes"."""
    positions, distinct = _distinct(cells)
    return _spread(pd.Series([_code(value) for value in distinct.tolist()], dtype="str"), positions, cells)


def codes_of(written: Iterable[str]) -> list[str]:
    """A study's codes, in the form that `as_codes` gives to a file's."""
    return [code for value in written if (code := _code(value)) is not None]


def _is_among(text: pd.Series, words: list[str]) -> pd.Series:
    """In any case. Most codes are longer than any of the words, and lowering them all is slow."""
    return text.where(text.str.len() <= max(map(len, words))).str.lower().isin(words)


@lru_cache(maxsize=65536, typed=True)
def _code(value: object) -> str | None:
    text = str(value).strip().lower()
    if value is None or value is pd.NA or text in _UNKNOWN_MARKS:
        return None
    # Long identifiers would lose their last digits as floats.
    if re.fullmatch(r"[-+]?\d+", text):
        return str(int(text))
    return repr(float(text)).removesuffix(".0") if re.fullmatch(_NUMBER, text) else text


def _distinct(cells: pd.Series) -> tuple[np.ndarray, pd.Series]:
    """A column has far fewer distinct values than rows, so text is parsed once for each."""
    positions, distinct = pd.factorize(cells, use_na_sentinel=False)
    return positions, pd.Series(distinct)


def _spread(values: pd.Series, positions: np.ndarray, like: pd.Series) -> pd.Series:
    return pd.Series(values.array.take(positions), index=like.index, name=like.name)
