"""Stata, SPSS and SAS files, with the meaning that each gives to its values."""

import io
import math
from typing import Any

import numpy as np
import pandas as pd

from prevalence.readers.decoding import ASK_FOR_ENCODING, WINDOWS
from prevalence.readers.page import Page, numbered

READERS = {
    ".dta": "read_dta",
    ".sav": "read_sav",
    ".zsav": "read_sav",
    ".sas7bdat": "read_sas7bdat",
    ".xpt": "read_xport",
}
# A transport file is made of cards of this many bytes.
_CARD = 80


def read_statistical(content: bytes, suffix: str, encoding: str | None) -> Page:
    """A `ValueError` says what is wrong with the file."""
    frame, about, guess = _decoded(content, suffix, encoding)
    if suffix == ".xpt":
        _refuse_broken_transport(content, len(frame), sum(about.variable_storage_width.values()))
    if content.startswith(b"<stata_dta>") and b"</stata_dta>" not in content[-1000:]:
        raise ValueError("it is cut short")
    frame.index = pd.RangeIndex(1, len(frame) + 1)
    missing_codes, labels = {}, dict(about.variable_value_labels)
    for name, letters in about.missing_user_values.items():
        is_missing = frame[name].isin(letters)
        missing_codes[name] = "." + frame.loc[is_missing, name].astype("str")
        frame[name] = frame[name].mask(is_missing).infer_objects()
        labels[name] = {f".{code}" if code in letters else code: label for code, label in labels.get(name, {}).items()}
    for name, ranges in about.missing_ranges.items():
        is_missing = _is_within(frame[name], ranges)
        missing_codes[name], frame[name] = frame.loc[is_missing, name], frame[name].mask(is_missing)
    for name in frame.columns[frame.dtypes == "float64"]:
        if about.readstat_variable_types[name] == "float":
            frame[name] = frame[name].astype(np.float32)
        elif suffix in (".xpt", ".sas7bdat") and (width := about.variable_storage_width[name]) < 8:
            values = frame[name].dropna().unique()
            frame[name] = frame[name].map({value: _untruncated(value, width, suffix) for value in values})
    return Page(numbered(frame), guessed_encoding=guess, value_labels=labels, missing_codes=missing_codes)


def _decoded(content: bytes, suffix: str, encoding: str | None) -> tuple[pd.DataFrame, Any, str | None]:
    """Older files do not say how their text is encoded, or say it wrongly."""
    import pyreadstat

    options = {} if suffix == ".xpt" else {"user_missing": True}
    attempts: list[str | None] = [encoding] if encoding else [None, "UTF-8", WINDOWS]
    for attempt in attempts:
        try:
            frame, about = getattr(pyreadstat, READERS[suffix])(io.BytesIO(content), encoding=attempt, **options)
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError) as error:
            if not isinstance(error, UnicodeError) and "requested encoding" not in str(error):
                raise ValueError(error) from None
        else:
            return frame, about, None if encoding else attempt
    raise ValueError(ASK_FOR_ENCODING.format(encoding or "UTF-8"))


def _is_within(cells: pd.Series, ranges: list[dict[str, Any]]) -> pd.Series:
    """SPSS declares single values as ranges of one. Those of text and of dates are always single."""
    is_within = cells.isin([one[end] for one in ranges for end in ("lo", "hi")])
    for one in ranges if pd.api.types.is_numeric_dtype(cells) else []:
        is_within |= cells.between(one["lo"], one["hi"])
    return is_within


def _untruncated(value: float, width: int, suffix: str) -> float:
    """SAS stores a short number by cutting off its last bytes. This is the shortest decimal that would be cut so."""
    if value.is_integer():
        return value
    exponent = math.frexp(value)[1]
    # A transport file's exponent counts in sixteens.
    step = 2.0 ** (4 * math.ceil(exponent / 4) - 8 * width + 8 if suffix == ".xpt" else exponent - 8 * width + 11)
    candidates = (float(f"{value + math.copysign(step / 2, value):.{digits}g}") for digits in range(1, 18))
    return next((one for one in candidates if 0 <= abs(one) - abs(value) < step), value)


def _refuse_broken_transport(content: bytes, rows: int, row_bytes: int) -> None:
    """The format does not say how many rows it has, but pads the last card after a whole one."""
    if content.count(b"HEADER RECORD*******MEMB") > 1:
        raise ValueError("it holds several data sets, and only one can be read from a file")
    end = content.find(b"HEADER RECORD*******OBS") + _CARD + rows * row_bytes
    if len(content) % _CARD or content[end:].strip(b" \0"):
        raise ValueError(f"it is cut short, after row {rows:,}")
