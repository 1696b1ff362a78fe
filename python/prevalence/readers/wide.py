"""A column for each sex, age, year or level, turned into rows."""

import re
from dataclasses import replace

import pandas as pd

from prevalence.errors import InputError, listing
from prevalence.readers.headings import ROW_BREAK, Wanted, heading_key, matching
from prevalence.readers.origin import COLUMN_SHIFT
from prevalence.readers.rows import PART, Rows, new_name, stored
from prevalence.study.ages import parse_ages
from prevalence.study.inputs import PLACEHOLDER, Source

_GAP = r"[\s_|\u2013\u2014-]*"
# Whatever starts like an age is taken for one, so that the gate refuses a band that it cannot read.
_MEANINGS = {"age": r"(?:aged?[\s_]*)?(?:under|less than|<)?[\s_]*\d.*?", "year": r"(?:19|20)\d\d", "level": r"\w.*?"}


class Patterns:
    """The headings that a study's `wide` stands for. Only the sexes' own labels are sexes, so totals stay out."""

    def __init__(self, source: Source, sexes: list[str]) -> None:
        meanings = _MEANINGS | {"sex": "|".join(map(re.escape, sorted(sexes, key=len, reverse=True))) or r"[^\W\d_]+"}
        self._patterns = [re.compile(_expression(one, meanings), re.IGNORECASE | re.DOTALL) for one in source.wide]

    def said_by(self, heading: str) -> dict[str, str] | None:
        for text in dict.fromkeys([heading, *reversed(heading.split(ROW_BREAK))]):
            for pattern in self._patterns:
                if match := pattern.fullmatch(text.strip()):
                    return match.groupdict()
        return None


def _expression(pattern: str, meanings: dict[str, str]) -> str:
    """Spaces, dashes and underscores match one another, or nothing."""
    pieces = []
    for token in re.findall(r"\{\w+\}|\*|[^\s_|*{-]+", pattern):
        key = PLACEHOLDER.fullmatch(token)
        pieces.append(f"(?P<{key[1]}>{meanings[key[1]]})" if key else ".*?" if token == "*" else re.escape(token))
    return _GAP.join(pieces)


def lengthened(rows: Rows, source: Source, patterns: Patterns, others: Wanted) -> Rows:
    """A file that already has the long columns stays as it is. `others` are the columns that are never wide."""
    made = {key: getattr(source, key) for key in source.wide_keys}
    if all(map(rows.has, made.values())):
        return rows
    headings = rows.outline.cells.columns.tolist()
    spared = {
        one for names in others if names not in made.values() for name in names for one in matching(name, headings)
    }
    said = {one: own for one in headings if one not in spared and (own := patterns.said_by(one))}
    if not said:
        absent = next(names[0] for names in made.values() if not rows.has(names))
        raise InputError(
            f'{rows.name}: There is no column "{absent}", and no heading is like {listing(source.wide)}. '
            f"Its headings are {listing(headings, 6)}. Correct the file, or {rows.setting} in study.yml."
        )
    in_files = _columns_of_files(rows, list(said))
    _refuse_gaps(rows, in_files, list(said.values()))
    wide = [rows.column(heading, may_lack=True) for heading in said]
    names, kept = {key: new_name() for key in made}, {one: new_name() for one in rows.columns if one not in said}
    *_, cell = names.values()
    labels = pd.DataFrame(list(said.values())).rename(columns=names).assign(number=range(1, len(said) + 1))
    labels = labels.merge(in_files)
    cells = [
        f"_row as first_row, {PART} as part",
        *(f"{rows.columns[heading]} as {name}" for heading, name in kept.items()),
        f"unnest([{', '.join(map(str, wide))}]) as {cell}",
        f"unnest(range(1, {len(wide) + 1})) as number",
    ]
    long = rows.holding(
        f"select first_row + (number << {COLUMN_SHIFT}) as _row, * exclude (first_row, number, part) "
        f"from ({rows.sql(', '.join(cells))}) join {stored(rows.session, labels)} using (number, part)"
    )
    outline = replace(
        rows.outline,
        cells=rows.outline.cells.drop(columns=list(said)),
        origin=replace(rows.origin, wide_headings=list(said)),
    )
    long = replace(long, outline=outline, columns=kept)
    for key, own in made.items():
        long = long.with_column(own[0], names[key])
    return long


def _columns_of_files(rows: Rows, headings: list[str]) -> pd.DataFrame:
    """Which of the wide columns, numbered from 1, each file of a stack has."""
    own = [set(map(heading_key, page.cells.columns)) for page in rows.origin.pages]
    pairs = [
        (part, number)
        for part, keys in enumerate(own)
        for number, heading in enumerate(headings, start=1)
        if heading not in rows.lacking or heading_key(heading) in keys
    ]
    return pd.DataFrame(pairs, columns=["part", "number"])


def _refuse_gaps(rows: Rows, in_files: pd.DataFrame, said: list[dict[str, str]]) -> None:
    """A heading that the pattern misses would take its people out of every area, and leave no other sign."""
    labels = pd.DataFrame(said, index=range(1, len(said) + 1)).map(str.lower)
    if "age" in labels:
        # The gate names a band that is unreadable or overlaps. Each sex and each file may have its own, if they cover
        # the same years.
        bands = labels.pop("age").map(parse_ages)
        if bands.isna().any():
            return
        labels = labels.assign(age=bands.map(lambda band: range(band.first, band.last + 1))).explode("age")
    everyone = pd.MultiIndex.from_product([labels[key].unique() for key in labels])
    for part, name in enumerate(rows.origin.names):
        own = labels.loc[in_files.loc[in_files["part"] == part, "number"]]
        for gap in everyone.difference(pd.MultiIndex.from_frame(own))[:1]:
            raise InputError(
                f"{name}: no column is for {', '.join(f'{key} {one}' for key, one in zip(labels, gap, strict=True))}, "
                f"though others are like it. Check the headings, and {rows.setting}.wide in study.yml."
            )
