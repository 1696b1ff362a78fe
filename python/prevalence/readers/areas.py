"""The inputs that say which areas there are, and where their people live."""

from itertools import combinations

from duckdb import DuckDBPyRelation

from prevalence.errors import InputError, listing
from prevalence.readers.folder import Folder
from prevalence.readers.rows import Column, Rows, stacked
from prevalence.readers.sources import open_rows
from prevalence.study import Study
from prevalence.study.cells import as_keys, as_numbers, as_text
from prevalence.study.inputs import Parent


def registrations(study: Study, folder: Folder) -> DuckDBPyRelation | None:
    if (source := study.inputs.registrations) is None:
        return None
    rows = open_rows(study, folder, source, "inputs.registrations", [source.area, source.lsoa, source.patients])
    areas, lsoas = rows.keys(source.area), rows.keys(source.lsoa)
    rows.expect_unique(areas, lsoas)
    effect = "Those patients are left out of their area's shares and coverage."
    return rows.select(area_code=areas, lsoa_code=lsoas, patients=counts_with_gaps(rows, source.patients, effect, 1)[0])


def hierarchy(study: Study, folder: Folder) -> DuckDBPyRelation | None:
    """A row for each base area at its own level, and one for each of its parents."""
    if (source := study.inputs.hierarchy) is None:
        return None
    levels = {study.areas.level: (source.area, source.name)}
    levels |= {level: (parent.code, parent.name) for level, parent in source.parents.items()}
    others = {study.areas.level: source.boundary_code} | {key: one.boundary_code for key, one in source.parents.items()}
    wanted = [one for pair in levels.values() for one in pair]
    rows = open_rows(study, folder, source, "inputs.hierarchy", wanted, [*filter(None, others.values())])
    areas = rows.keys(source.area)
    rows.expect_unique(areas)
    for (level, own), (larger, other) in combinations(source.parents.items(), 2):
        if not own.straddles:
            _refuse_repeated_codes(rows, level, own, larger, other)
    # A shipped study names these for its maps, so files that lack them, wholly or in part, must still be read.
    held = {level: own for level, own in others.items() if own and rows.has(own)}
    on_maps = {
        level: rows.tidied(own, as_keys)
        for level, own in held.items()
        if rows.column(own, may_lack=True).name not in rows.lacking
    }
    return stacked(
        rows.select(
            **_named_codes(rows, code, name),
            base_area_code=areas,
            area_level=f"'{level}'",
            **({"boundary_code": on_maps.get(level, "null::varchar")} if on_maps else {}),
        )
        for level, (code, name) in levels.items()
    )


def _refuse_repeated_codes(rows: Rows, level: str, own: Parent, larger: str, other: Parent) -> None:
    """Some areas do straddle larger ones. Names show which; without them, numbers and words are the likely repeats."""
    columns = _named_codes(rows, own.code, own.name) | {"parent": rows.tidied(other.code, as_keys)}
    pieces = rows.select(**columns).aggregate("code, parent, min(lower(name)) as name, count(*) as size").df()
    pieces = pieces.dropna(subset=["code", "parent"]).sort_values(["code", "parent"])
    pieces = pieces[(pieces["code"] != own.unallocated) & (pieces["parent"] != other.unallocated)]
    split = pieces[pieces.duplicated("code", keep=False)]
    if own.name and own.name != own.code:
        split = split[split.groupby("code")["name"].transform("nunique") > 1]
    else:
        are_many = split["code"].nunique() > max(pieces["code"].nunique() / 4, 1)
        are_alike = are_many and (split["code"].str.isdecimal().all() or split["size"].median() > 1)
        split = split[are_alike | split["code"].str.fullmatch(r"\D+[a-z]\D+")]
    for code in split["code"][:1]:
        mine, theirs = (rows.column(one.code).name for one in (own, other))
        raise InputError(
            f'{rows.name}: the {level} "{code}" is in the {larger} '
            f"{listing(split.loc[split['code'] == code, 'parent'], 3)}, and {split['code'].nunique():,} of its "
            f"{pieces['code'].nunique():,} codes are in more than one. If those are different places, give each its "
            f'own code here and in any survey, as in derive: {{{level}: \'"{theirs}" || "{mine}"\'}}. If not, add '
            f'"straddles: true" to inputs.hierarchy.parents.{level} in study.yml.'
        )


def lookup(study: Study, folder: Folder, name: str) -> DuckDBPyRelation:
    """Each row of a lookup is a piece of ground, which lies in one zone of each of its geographies."""
    source = study.inputs.lookups[name]
    required, optional = ([one.code for one in source.geographies.values() if one.optional == x] for x in (False, True))
    names = [one.name for one in source.geographies.values() if one.name]
    rows = open_rows(study, folder, source, f"inputs.lookups.{name}", required, [*optional, *names])
    present = {geography: one for geography, one in source.geographies.items() if rows.has(one.code)}
    if len(present) < 2:
        columns = listing(one.code[0] for one in source.geographies.values())
        raise InputError(
            f"{rows.name}: a lookup needs two of the columns {columns}. "
            f"Correct the file, or inputs.lookups.{name} in study.yml."
        )
    return stacked(
        rows.select(**_named_codes(rows, one.code, one.name), lookup=f"'{name}'", piece="_row", geography=f"'{own}'")
        for own, one in present.items()
    )


def counts_with_gaps(rows: Rows, headings: list[str], effect: str, tolerated: float) -> tuple[Column, Column]:
    """The counts, and which are blank or suppressed."""
    values = rows.number_cells(headings)
    counts, cells = values.table.counts(headings), values.table.column(headings)
    is_marked = counts.isna() & ~as_numbers(cells)[1]
    known = counts.fillna(0).mask(is_marked)
    values.table.expect_present("counts_are_known", known, cells, "where a count is needed", effect, tolerated)
    return values.spread(counts), values.values.spread(is_marked)


def _named_codes(rows: Rows, code: list[str], name: list[str] | None) -> dict[str, Column | str]:
    return {"code": rows.tidied(code, as_keys), "name": rows.tidied(name, as_text) if name else "null::varchar"}
