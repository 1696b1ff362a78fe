"""Hashes of all that a build takes from outside the warehouse, by which a refresh knows what has changed."""

import hashlib
import json
import re
import sys
from collections.abc import Iterator
from importlib.metadata import requires, version
from pathlib import Path

from pydantic import BaseModel

import prevalence
from prevalence.build.run import Run
from prevalence.errors import InputError
from prevalence.readers.folder import Folder
from prevalence.study.inputs import File


def study_fingerprint(run: Run) -> str:
    """The settings, the code and the libraries. Only their own readers look into those for registers and maps."""
    settings = run.study.model_dump_json(
        exclude={"inputs": {"registers", "boundaries"}, "downloads": True, "postgres": True}
    )
    package = sorted(path for path in Path(prevalence.__file__).parent.rglob("*.*") if path.suffix != ".pyc")
    code = [hashlib.sha256(path.read_bytes()).hexdigest() for path in package if path.is_file()]
    needs = [re.split(r"[^\w-]", line)[0] for line in requires("prevalence") or [] if "extra ==" not in line]
    libraries = [version(name) for name in needs]
    return _hash_of([settings, run.validates, sys.version, libraries, code])


def input_fingerprints(run: Run) -> dict[str, str | None]:
    """For each kind of input. None means that only reading it can tell whether it has changed."""
    inputs = run.study.inputs
    settings = {**dict(inputs), "deaths": [inputs.deaths, inputs.life_table], "survey": run.study.survey}
    del settings["life_table"]
    return {kind: _fingerprint(list(_files_in(own)), run.folder()) for kind, own in settings.items()}


def _fingerprint(files: list[File], folder: Folder) -> str | None:
    if any(one.table or one.query for one in files):
        return None
    try:
        return _hash_of([[one.model_dump_json(), folder.candidates(one)] for one in files])
    except InputError:
        return None


def _files_in(settings: object) -> Iterator[File]:
    if isinstance(settings, File):
        yield settings
    elif isinstance(settings, BaseModel | dict):
        yield from _files_in(list(dict(settings).values()))
    elif isinstance(settings, list):
        yield from (file for one in settings for file in _files_in(one))


def _hash_of(facts: object) -> str:
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()
