"""The inputs that say which areas there are, and who is in them."""

from duckdb import DuckDBPyRelation

from prevalence.errors import InputError, listing
from prevalence.readers.folder import Folder
from prevalence.readers.labels import require_every_age_and_sex
from prevalence.readers.registers import TOLERATED
from prevalence.readers.rows import Column, Rows, stacked
from prevalence.readers.sources import open_rows
from prevalence.readers.strata import bands_of, in_lower_case, levels_in
from prevalence.study import SEX, Study
from prevalence.study.cells import as_keys, as_numbers, as_text


def population(study: Study, folder: Folder) -> DuckDBPyRelation | None:
    if (source := study.inputs.population) is None:
        return None
    rows = open_rows(study, folder, source, "inputs.population", [source.area, source.sex, source.age, source.people])
    areas, sexes = rows.keys(source.area), levels_in(rows, source.sex, study, SEX)
    bands = bands_of(rows, source.age, [areas, in_lower_case(rows.keys(source.sex))], source.top_age)
    people, is_marked = _counts_with_gaps(rows, source.people, "Such areas get no estimate.", TOLERATED)
    require_every_age_and_sex(bands.table, source.age, study, bands.found, sexes.found)
    _expect_full_grids(rows, areas)
    with_gaps = rows.sql(str(areas), f"where {is_marked}")
    known = people if str(is_marked) == "false" else f"if({areas} in ({with_gaps}), null, {people})"
    return rows.select(**bands.columns, area_code=areas, sex=sexes.column, people=known)


def _expect_full_grids(rows: Rows, areas: Column) -> None:
    """Some files leave zeros out. In one that writes them, a row that an area lacks has been lost."""
    table = rows.where(f"{areas} is not null").distinct(areas).table
    sizes = table.sizes
    if sizes.size > 2 and sizes.median() == sizes.max():
        table.expect_between(
            "areas_have_every_row",
            sizes,
            (int(sizes.max()), None),
            table.cells[areas.name],
            f"an area with fewer than the usual {sizes.max()} rows",
            "The ages that it lacks count as nobody: check that no row of it is lost or misspelt.",
            tolerated=1,
        )


def registrations(study: Study, folder: Folder) -> DuckDBPyRelation | None:
    if (source := study.inputs.registrations) is None:
        return None
    rows = open_rows(study, folder, source, "inputs.registrations", [source.area, source.lsoa, source.patients])
    areas, lsoas = rows.keys(source.area), rows.keys(source.lsoa)
    rows.expect_unique(areas, lsoas)
    effect = "Those patients are left out of their area's shares and coverage."
    return rows.select(
        area_code=areas, lsoa_code=lsoas, patients=_counts_with_gaps(rows, source.patients, effect, 1)[0]
    )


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


def _counts_with_gaps(rows: Rows, headings: list[str], effect: str, tolerated: float) -> tuple[Column, Column]:
    """The counts, and which are blank or suppressed."""
    values = rows.number_cells(headings)
    counts, cells = values.table.counts(headings), values.table.column(headings)
    is_marked = counts.isna() & ~as_numbers(cells)[1]
    known = counts.fillna(0).mask(is_marked)
    values.table.expect_present("counts_are_known", known, cells, "where a count is needed", effect, tolerated)
    return values.spread(counts), values.values.spread(is_marked)


def _named_codes(rows: Rows, code: list[str], name: list[str] | None) -> dict[str, Column | str]:
    return {"code": rows.tidied(code, as_keys), "name": rows.tidied(name, as_text) if name else "null::varchar"}
