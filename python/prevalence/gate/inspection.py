"""Reads a study's inputs, going on past any that cannot be read, and reports on them."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from duckdb import DuckDBPyRelation

from prevalence.errors import InputError, listing
from prevalence.gate.suites import Finding, findings
from prevalence.readers import areas, counts
from prevalence.readers.boundaries import boundaries
from prevalence.readers.folder import Folder
from prevalence.readers.head_counts import population
from prevalence.readers.local_tables import local_table, tables_in_use
from prevalence.readers.model_file import read_model_files
from prevalence.readers.projections import projections
from prevalence.readers.rates import rates
from prevalence.readers.registers import registers
from prevalence.readers.rows import stored
from prevalence.readers.survey import read_survey
from prevalence.readers.survey_design import refuse_designs_without_variance
from prevalence.study import Study

Reader = Callable[..., DuckDBPyRelation | None]


def read_kind(study: Study, folder: Folder, kind: str, **more: Any) -> tuple[list[DuckDBPyRelation], dict[str, str]]:
    """The rows of each input of one kind, and the reason for each that gave none."""
    parts, problems = [], {}
    for setting, read in ((setting, read) for own, setting, read in _readers(study) if own == kind):
        try:
            parts.append(read(study, folder, **more))
        except InputError as error:
            problems[setting] = str(error)
    return [part for part in parts if part is not None], problems


def report(folder: Folder, problems: dict[str, str]) -> list[Finding]:
    readable = {"check_name": "file_is_readable", "total": 1}
    results = [
        readable | {"input": setting, "subject": setting, "outcome": "error", "affected": 1, "message": message}
        for setting, message in problems.items()
    ]
    for setting, facts in folder.facts.items():
        if setting not in problems and "files" in facts:
            guess = facts.get("guessed_encoding")
            outcome = {"outcome": "warning" if guess else "pass", "affected": int(bool(guess))}
            message = _account(setting, facts)
            results.append(readable | facts | outcome | {"input": setting, "subject": setting, "message": message})
    return [*results, *folder.notes, *findings(folder.checks)]


def _account(setting: str, facts: dict[str, Any]) -> str:
    names = [one["file"] for one in facts["files"]]
    text = f"{listing(names)}{f' in {own}' if (own := facts.get('folder')) else ''} "
    text += f"{'were' if len(names) > 1 else 'was'} read for {setting}."
    if (rows := facts.get("rows")) is not None:
        fates = {"left out by where": facts.get("left_out"), "set aside as notes or a total": facts.get("set_aside")}
        tally = [f"{rows - (facts.get('left_out') or 0):,} read", *(f"{n:,} {how}" for how, n in fates.items() if n)]
        text += f" Rows: {', '.join(tally)}."
    if others := facts.get("passed_over"):
        text += f" Passed over: {listing(others)}."
    if guess := facts.get("guessed_encoding"):
        text += f" Its encoding was taken to be {guess}; if names look wrong, set its encoding."
    return text


def _readers(study: Study) -> Iterator[tuple[str, str, Reader]]:
    yield "population", "inputs.population", population
    yield "registrations", "inputs.registrations", areas.registrations
    yield "hierarchy", "inputs.hierarchy", areas.hierarchy
    yield "registers", "inputs.registers", registers
    yield "projections", "inputs.projections", projections
    yield "deaths", "inputs.deaths", counts.deaths
    for name, condition in study.conditions.items():
        if condition.proxy:
            yield "proxies", f"inputs.proxies.{condition.proxy.table}", partial(counts.proxy, name=name)
        if condition.published and (own := condition.published.rates):
            yield "rates", f"inputs.rates.{own.table or name}", partial(rates, name=name, stated=own)
    for name in study.inputs.lookups:
        yield "lookups", f"inputs.lookups.{name}", partial(areas.lookup, name=name)
    for name in tables_in_use(study):
        yield "tables", f"inputs.tables.{name}", partial(local_table, name=name)
    for level in (level for level in study.area_levels if level in study.inputs.boundaries):
        yield "boundaries", f"inputs.boundaries.{level}", partial(boundaries, level=level)
    yield "survey", "survey", _survey
    yield "model_files", "conditions", _model_files


def _survey(study: Study, folder: Folder) -> DuckDBPyRelation | None:
    if (rows := read_survey(study, folder)).empty:
        return None
    refuse_designs_without_variance(study, rows)
    return folder.session.table(stored(folder.session, rows.assign(_row=rows.index)))


def _model_files(study: Study, folder: Folder) -> None:
    """Their coefficients are read where they are applied. Here they are only put on record."""
    read_model_files(study, folder)
