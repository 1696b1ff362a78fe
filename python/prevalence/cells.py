"""What a cell means: text, a code, a number, or unknown."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

_UNKNOWN_MARKS = ["", ".", "..", "-", "*", ":", "na", "n/a", "nan", "null", "[c]", "[x]", "[z]"]
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?"


def as_text(cells: pd.Series) -> pd.Series:
    """Trimmed text, with blanks missing. A stored number reads as 7, never 7.0."""
    if pd.api.types.is_bool_dtype(cells):
        return cells.astype("str").str.lower()
    text = cells.astype("str").str.strip()
    if pd.api.types.is_numeric_dtype(cells):
        text = text.str.removesuffix(".0")
    return text.mask(text == "")


def as_numbers(cells: pd.Series) -> tuple[pd.Series, pd.Series]:
    """The cells as numbers, with unknowns missing, and a mask of those that are neither."""
    if pd.api.types.is_numeric_dtype(cells):
        numbers = cells.astype("float64")
        infinite = numbers.isin([np.inf, -np.inf])
        return numbers.mask(infinite), infinite
    text = as_text(cells)
    is_number = text.str.fullmatch(_NUMBER)
    numbers = text.where(is_number).astype("float64")
    return numbers, text.notna() & ~is_number & ~text.str.lower().isin(_UNKNOWN_MARKS)


def as_codes(cells: pd.Series) -> pd.Series:
    """Text in which equal codes are equal: 1, "1.0" and "01" are one code, and so are "Yes" and "yes"."""
    if pd.api.types.is_bool_dtype(cells):
        return as_text(cells)
    # A coded column has few distinct values, and writing a number as text is slow.
    positions, distinct = pd.factorize(cells, use_na_sentinel=False)
    values = pd.Series(distinct)
    numbers, is_word = as_numbers(values)
    codes = as_text(numbers).mask(is_word, as_text(values).str.lower())
    return pd.Series(codes.array.take(positions), index=cells.index, name=cells.name)


def codes_of(written: Iterable[str]) -> list[str]:
    """A study's codes, in the form that `as_codes` gives to a file's."""
    return as_codes(pd.Series(list(written), dtype="str")).dropna().tolist()
