"""The Excel workbook: which tables it holds, and the sheets that explain them."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from openpyxl import Workbook
from openpyxl.cell.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font

from prevalence.build.progress import Say
from prevalence.errors import count
from prevalence.export.release import Release
from prevalence.export.sheets import (
    BOLD,
    CELL_LENGTH,
    WARNING_COLOUR,
    add_sheet,
    add_table,
    fill,
    headings,
    longest_text,
    sheet_titles,
)
from prevalence.release.narrowing import reported_areas

# A longer table makes the workbook slow to write and to open, so it goes in only when it is asked for.
USUAL_ROWS = 100_000
_QUESTIONS = (
    *("prevalence_by_group", "inequalities", "register_gradients"),
    *("what_if_estimates", "attributable_fractions", "area_ranks", "change_drivers"),
)
# A table that neither of these names goes between them.
_FIRST = ("prevalence_estimates", "qof_comparison", "case_finding", "register_fits", *_QUESTIONS)
_LAST = ("model_coefficients", "conditions", "areas", "excluded_areas", "data_quality")
_WORKINGS = ("area_", "build_info", "model_", "raking_", "release_changes", "sample_")
_SYNTHETIC = "SYNTHETIC: the inputs were made up. These figures say nothing about real places."
# Each with the table that it is about, if any.
_READING = [
    ("prevalence_estimates", "Estimates", "Each is what an area's risk factors predict, not a count of diagnoses."),
    (
        "prevalence_estimates",
        "Intervals",
        "About 19 times in 20, lower_95 and upper_95 hold the underlying prevalence of the area in that row.",
    ),
    (
        "register_fits",
        "Whom to visit",
        "In case_finding, each condition's rows start in visit_order. extra_at_upper_quartile is the people to find.",
    ),
    (
        "inequalities",
        "Groups",
        "prevalence_by_group and inequalities show only what the model's factors carry. Read each row's note.",
    ),
    (
        "register_gradients",
        "Registers by fifth",
        "Fifth 1 is the most deprived, whereas position 1 in prevalence_by_group is the least.",
    ),
    ("what_if_estimates", "What-ifs", "These are associations in the model, not the effects of a policy."),
    (
        "attributable_fractions",
        "Attributable fractions",
        "These are associations, each against its reference_level. Factors overlap, so they do not add up.",
    ),
    ("area_ranks", "Ranks", "1 is the nation's highest prevalence. Quote a rank only with its 95% limits."),
    ("change_drivers", "Changes", "An area's parts add up to its change since the last release."),
    (
        None,
        "Adding up",
        "Area levels count the same people over again. First filter on one level, condition, scenario and year.",
    ),
    (None, "Percentages", "The cells hold proportions from 0 to 1, unrounded."),
]


def write_workbook(release: Release, path: Path, asked: Sequence[str], say: Say) -> list[str]:
    """Returns notes for the user."""
    tables, notes = dict(release.tables), []
    # The list of whom to visit is never left out.
    if not asked and (whole := tables.get("case_finding")) and whole.num_rows > USUAL_ROWS:
        tables["case_finding"] = whole.filter(pc.field("signal").isin(["low", "very_low"]))
        notes.append(
            f"case_finding ({whole.num_rows:,} rows) has only its low signals in the workbook, for its length. "
            "Ask for all of it with --sheet case_finding."
        )
    for name in [] if asked else _QUESTIONS:
        if (whole := tables.get(name)) and whole.num_rows > USUAL_ROWS:
            level = release.settings["areas"]["level"]
            if 0 < (larger := whole.filter(pc.field("area_level") != level)).num_rows <= USUAL_ROWS:
                tables[name] = larger
                notes.append(
                    f"{name} ({whole.num_rows:,} rows) has no rows at {level} level in the workbook, for its length. "
                    f"Ask for all of it with --sheet {name}."
                )
    rows = {name: table.num_rows for name, table in tables.items()}
    wanted = list(dict.fromkeys(asked)) or [name for name in _usual_order(release) if release.tables[name].num_rows]
    chosen = [name for name in wanted if asked or rows[name] <= USUAL_ROWS]
    notes += [
        f"{name} ({rows[name]:,} rows) is left out of the workbook for its length. Ask for it with --sheet {name}."
        for name in wanted
        if name not in chosen
    ]
    for name in chosen:
        if (parts := len(sheet_titles(name, rows[name]))) > 1:
            notes.append(f"{name} ({rows[name]:,} rows) is past Excel's limit, so it runs over {parts} sheets.")
        if any(longest_text(column) > CELL_LENGTH for column in tables[name].columns):
            notes.append(f"{name} has text that is cut short at Excel's {CELL_LENGTH:,} letters. Use its CSV file.")
    workbook = Workbook(write_only=True)
    try:
        _add_about(workbook, release, {name: rows[name] for name in chosen}, notes)
        for number, name in enumerate(chosen, start=1):
            say(f"[{number}/{len(chosen)}] Sheet {name} ({count(rows[name], 'row')})")
            add_table(workbook, name, tables[name], release.is_synthetic)
        if columns := [one for one in release.dictionary if one["table_name"] in chosen and one["column_name"]]:
            add_table(workbook, "Columns", pa.Table.from_pylist(columns), release.is_synthetic)
        workbook.save(path)
    finally:
        # A sheet that is left open complains with a traceback when Python exits.
        for sheet in workbook:
            with suppress(Exception):
                sheet.close()
    return notes


def _usual_order(release: Release) -> list[str]:
    results = (name for name in release.tables if name in release.own_tables or not name.startswith(_WORKINGS))
    between = [name for name in results if name not in _FIRST + _LAST]
    return [name for name in (*_FIRST, *between, *_LAST) if name in release.tables]


def _add_about(workbook: Workbook, release: Release, chosen: dict[str, int], notes: list[str]) -> None:
    """`chosen` has the rows of each table in the workbook."""
    sheet = add_sheet(workbook, "About", [28, 110, 12], release.is_synthetic)
    sheet.sheet_view.showGridLines = False
    title = "Modelled prevalence" if release.tables.get("prevalence_estimates") else "Disease registers"
    sheet.append([fill(_cell(sheet, Font(name="Calibri", size=16, bold=True)), title)])
    if release.is_synthetic:
        sheet.append([fill(_cell(sheet, Font(name="Calibri", size=12, bold=True, color=WARNING_COLOUR)), _SYNTHETIC)])
    facts = {
        "Study": release.build["study"],
        "Areas": _areas_held(release),
        "Description": release.settings.get("description"),
        "Release": release.name,
        "Built": f"{release.build['built_at']:%Y-%m-%d %H:%M} UTC",
    }
    reading = [(label, text) for table, label, text in _READING if table is None or release.tables.get(table)]
    for section in (facts.items(), reading, [("Note", note) for note in notes]):
        sheet.append([])
        for label, text in section:
            if text:
                sheet.append([fill(_cell(sheet, BOLD), label), fill(_cell(sheet), text)])
    sheet.append([])
    sheet.append(headings(sheet, ["Table", "Holds", "Rows"]))
    for name, rows in chosen.items():
        row = (name, release.description(name), rows)
        sheet.append([fill(_cell(sheet), value) for value in row])
    if others := [name for name, table in release.tables.items() if name not in chosen and table.num_rows]:
        sheet.append([fill(_cell(sheet, BOLD), "In the CSV export only"), fill(_cell(sheet), ", ".join(others))])


def _areas_held(release: Release) -> str | None:
    names = "; ".join(f"{area['area_name']} ({area['area_code']})" for area in reported_areas(release.session))
    if not names:
        return None
    return (
        f"This release is for {names}, with the nation beside it. The country's rows are for the whole nation, so the "
        "other areas do not add up to them. Ranks, visit orders, checks and tables that name no area are national."
    )


def _cell(sheet: Any, font: Font | None = None) -> Cell:
    """Plain text wraps, and a label or a title runs on."""
    cell = WriteOnlyCell(sheet)
    cell.alignment, cell.number_format = Alignment(vertical="top", wrap_text=font is None), "#,##0"
    if font:
        cell.font = font
    return cell
