"""Hashes of all that a build takes from outside the warehouse, by which a refresh knows what has changed."""

import hashlib
import re
import sys
from collections.abc import Iterator
from importlib.metadata import requires, version
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel
from pydantic_core import to_json

import prevalence
from prevalence.build.run import Run
from prevalence.build.volatile import is_volatile, time_zone
from prevalence.errors import InputError
from prevalence.project import PROJECT_DIR
from prevalence.readers.folder import sha256_of
from prevalence.study.inputs import File

Kind = TypeVar("Kind")


def code_fingerprints() -> tuple[str, str]:
    """Of the package and its libraries; and of those with the dbt code of the fits, which `--keep-fits` never runs."""
    needs = [re.split(r"[^\w-]", line)[0] for line in requires("prevalence") or [] if "extra ==" not in line]
    package = _hash_of([sys.version, [version(name) for name in needs], _code_in(Path(prevalence.__file__).parent)])
    return package, _hash_of([package, _code_in(PROJECT_DIR / "macros"), _code_in(PROJECT_DIR / "models/risk")])


def study_fingerprint(run: Run, code: str) -> str:
    """Only their own readers look into the settings for registers and maps."""
    settings = run.study.model_dump_json(
        exclude={"inputs": {"registers", "boundaries"}, "downloads": True, "postgres": True}
    )
    return _hash_of([settings, run.validates, time_zone(), code])


def input_fingerprints(run: Run) -> dict[str, str | None]:
    """For each kind of input. None means that only reading it can tell whether it has changed."""
    # The expressions of factors and conditions are worked out by the inputs' readers too.
    is_unsteady = is_volatile([*_all(str, run.study.model_dump(exclude={"inputs", "survey"}))])
    return {kind: None if is_unsteady else _fingerprint(own, run) for kind, own in _settings_by_kind(run).items()}


def file_states(run: Run, kind: str) -> dict[str, str]:
    """By name, a mark that any writing of one of an input's files moves, even if it is then undone."""
    sources = [one for one in _all(File, _settings_by_kind(run).get(kind)) if not (one.table or one.query)]
    try:
        paths = {one.path for source in sources for _, best, _ in run.folder().matches(source) for one in best}
        states = {str(path): path.stat() for path in sorted(paths)}
    except (InputError, OSError):
        return {}
    return {path: f"{own.st_size} {own.st_mtime_ns} {own.st_ctime_ns}" for path, own in states.items()}


def file_states_by_kind(run: Run) -> dict[str, dict[str, str]]:
    return {kind: file_states(run, kind) for kind in _settings_by_kind(run)}


def _settings_by_kind(run: Run) -> dict[str, Any]:
    inputs = run.study.inputs
    settings = {**dict(inputs), "deaths": [inputs.deaths, inputs.life_table], "survey": run.study.survey}
    del settings["life_table"]
    return settings


def _fingerprint(settings: object, run: Run) -> str | None:
    files = list(_all(File, settings))
    if any(one.table or one.query for one in files) or is_volatile([*_all(str, settings)]):
        return None
    try:
        return _hash_of([settings, [run.folder().candidates(one) for one in files]])
    except InputError:
        return None


def _all(kind: type[Kind], settings: object) -> Iterator[Kind]:
    if isinstance(settings, kind):
        yield settings
    elif isinstance(settings, BaseModel | dict):
        yield from _all(kind, list(dict(settings).values()))
    elif isinstance(settings, list | tuple):
        yield from (found for one in settings for found in _all(kind, one))


def _code_in(folder: Path) -> list[str]:
    return [sha256_of(path) for path in sorted(folder.rglob("*.*")) if path.suffix != ".pyc" and path.is_file()]


def _hash_of(facts: object) -> str:
    return hashlib.sha256(to_json(facts)).hexdigest()
