"""Numbers as people write them: 1,234 and 1 234, 63,8 and 63.8%."""

import pandas as pd

from prevalence.study.cells import as_text

_STYLES = {
    ".": r"[-+]?(?:\d*\.?\d+|\d+\.|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?)(?:[eE][-+]?\d+)?",
    ",": r"[-+]?(?:\d*,?\d+|[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?)(?:[eE][-+]?\d+)?",
}
# A number in thousands that has lost or gained a digit, and how many such are taken for slips.
ONE_DIGIT_OFF, _SLIPS = r"[1-9]\d{0,2}[.,](\d\d|\d{4})", 2
_SPACED = "[-+]?\\d{1,3}(?:[ \u00a0\u202f'\u2019]\\d{3})+(?:[.,]\\d+)?"


def may_be_styled(cells: pd.Series) -> bool:
    """A quick look, since nearly every column is in plain digits already."""
    marks = "[,% '\u00a0\u202f\u2019\u2212]|\\.\\d{3}(?:\\.|$)"
    return pd.api.types.is_string_dtype(cells) and bool(cells.str.contains(marks).any())


def has_percent_sign(cells: pd.Series) -> pd.Series:
    return cells.astype("str").str.contains(r"%\s*$")


class Numerals:
    """A text column's distinct values, and what each decimal mark would make of them."""

    def __init__(self, cells: pd.Series, sizes: pd.Series | None = None) -> None:
        """`sizes` are the rows that each cell stands for, if not one."""
        self._cells, self._sizes = cells, sizes
        self._written = pd.Series(cells.dropna().unique(), dtype="str")
        text = as_text(self._written).fillna("").str.replace("\u2212", "-").str.replace(r"\s*%$", "", regex=True)
        self._text = text.mask(text.str.fullmatch(_SPACED), text.str.replace(r"[^-+\d.,]", "", regex=True))
        self._fits = {mark: self._text.str.fullmatch(pattern) for mark, pattern in _STYLES.items()}

    @property
    def evident_mark(self) -> str | None:
        """The decimal mark, if the column is mostly numbers and some make sense only with it.

        A cell or two may be slips, and so do not decide for many more that could be read either way.
        """
        if (self._fits["."] | self._fits[","]).mean() < 0.5:
            return None
        for mark, other in [(".", ","), (",", ".")]:
            evident = self._written[self._fits[mark] & ~self._fits[other]]
            are_slips = len(evident) <= _SLIPS and evident.str.strip().str.fullmatch(ONE_DIGIT_OFF).all()
            rows = self._rows_of(evident.tolist()) if len(evident) and are_slips else None
            if len(evident) and (rows is None or rows > _SLIPS or rows >= self._rows_of(self.ambiguous)):
                return mark
        return None

    def _rows_of(self, values: list[str]) -> int:
        is_one = self._cells.isin(values)
        return int(is_one.sum() if self._sizes is None else self._sizes.loc[is_one.index[is_one]].sum())

    @property
    def ambiguous(self) -> list[str]:
        """Values such as 1,234 that are numbers either way."""
        return self._written[self._fits["."] & self._fits[","] & self._text.str.contains("[.,]")].tolist()

    def usual_mark(self, are_whole: bool, is_continental: bool) -> str | None:
        """What an ambiguous column means in British usage, unless it could as well mean the other."""
        could_be_grouped = not self._text.str.fullmatch(r"-?[1-9]\d{3,}").any()
        if "," in self.ambiguous[0]:
            is_safe = are_whole and could_be_grouped and not is_continental
        elif are_whole:
            is_safe = not could_be_grouped
        else:
            is_safe = not is_continental or len(self.ambiguous) == (self._fits["."]).sum()
        return "." if is_safe else None

    def plain(self, mark: str) -> pd.Series:
        """The column with its numbers in plain digits. Anything else stays as it was."""
        digits = self._text.str.replace("," if mark == "." else ".", "").str.replace(",", ".")
        changed = self._fits[mark] & (digits != self._written)
        if not changed.any():
            return self._cells
        rewritten = self._cells.map(dict(zip(self._written[changed], digits[changed], strict=True)))
        return rewritten.astype("str").fillna(self._cells)
