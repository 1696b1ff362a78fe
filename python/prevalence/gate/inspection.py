"""Reads every input of a study, going on past any that cannot be read."""

from collections.abc import Callable, Iterator
from functools import partial

import pandas as pd

from prevalence.errors import InputError
from prevalence.gate.suites import Finding, findings
from prevalence.readers import areas
from prevalence.readers.counts import read_deaths, read_proxy
from prevalence.readers.folder import Folder
from prevalence.readers.local_tables import read_local_table, tables_in_use
from prevalence.readers.model_file import read_model_files
from prevalence.readers.projections import read_projections
from prevalence.readers.survey import read_survey
from prevalence.study import Study

# The frames by kind of input, and what the checks found.
Inspection = tuple[dict[str, pd.DataFrame], list[Finding]]
Reader = Callable[[Study, Folder], pd.DataFrame]


def read_inputs(study: Study, folder: Folder) -> tuple[dict[str, pd.DataFrame], dict[str, str]]:
    """The frames by kind of input, and the reason for each input that gave none."""
    parts: dict[str, list[pd.DataFrame]] = {}
    problems = {}
    for kind, setting, read in _readers(study):
        try:
            parts.setdefault(kind, []).append(read(study, folder))
        except InputError as error:
            problems[setting] = str(error)
    frames = {kind: pd.concat(own) for kind, own in parts.items() if own}
    if (tables := frames.pop("tables", None)) is not None:
        frames |= {"scores": tables[tables["is_scored"]], "amounts": tables[~tables["is_scored"]]}
    return frames, problems


def inspect(study: Study, folder: Folder) -> Inspection:
    frames, problems = read_inputs(study, folder)
    read_model_files(study, folder)
    readable = {"check_name": "file_is_readable", "total": 1}
    results = [
        readable | {"input": setting, "subject": setting, "outcome": "error", "affected": 1, "message": message}
        for setting, message in problems.items()
    ]
    for setting, facts in folder.facts.items():
        if setting not in problems:
            guess = facts.get("guessed_encoding")
            note = (
                f" It is not UTF-8, so it was read as {guess}; if names look wrong, set its encoding." if guess else ""
            )
            outcome = {"outcome": "warning" if guess else "pass", "affected": int(bool(guess))}
            message = f"{facts['file']} was read for {setting}.{note}"
            results.append(readable | facts | outcome | {"input": setting, "subject": setting, "message": message})
    return frames, [*results, *findings(folder.checks)]


def _readers(study: Study) -> Iterator[tuple[str, str, Reader]]:
    yield "population", "inputs.population", areas.read_population
    yield "registrations", "inputs.registrations", areas.read_registrations
    yield "hierarchy", "inputs.hierarchy", areas.read_hierarchy
    yield "registers", "inputs.registers", areas.read_registers
    yield "projections", "inputs.projections", read_projections
    yield "deaths", "inputs.deaths", read_deaths
    for name, condition in study.conditions.items():
        if condition.proxy:
            yield "proxies", f"inputs.proxies.{condition.proxy.table}", partial(read_proxy, name=name)
    for name in study.inputs.lookups:
        yield "lookups", f"inputs.lookups.{name}", partial(areas.read_lookup, name=name)
    for name in tables_in_use(study):
        yield "tables", f"inputs.tables.{name}", partial(read_local_table, name=name)
    yield "survey", "survey", read_survey
