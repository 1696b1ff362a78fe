"""A study for a new user to edit: a copy of a shipped one, comments and all, or an extension of their own."""

import json
import os
import re
from pathlib import Path

import yaml

from prevalence.errors import InputError
from prevalence.project import STUDY_FILE, shipped_studies
from prevalence.release.releases import is_in_a_release
from prevalence.study.load import find_study, load_study, name_of
from prevalence.study.plain_yaml import read_mapping
from prevalence.study.schema import HINTS, schema_text
from prevalence.study.study import Study

SCHEMA_FILE = "study.schema.json"
# Settings that most studies leave alone, and that a user would not otherwise know of.
_SHOWN_AS_COMMENTS = ("seed", "imputation", "bootstrap", "estimation", "thresholds", "keep_releases")
_HEADER = f"""\
# yaml-language-server: $schema={SCHEMA_FILE}
# Started from the study "{{source}}". After an edit, `prevalence check` on this folder tries it against your files.
# After an upgrade, renew your editor's hints: prevalence schema > {SCHEMA_FILE}
"""


def write_starter(source: Path, folder: Path) -> Path:
    study = load_study(source)
    if source in shipped_studies().values():
        body, keys = _copy(source), set(read_mapping(source))
    else:
        body, keys = f"extends: {json.dumps(Path(os.path.relpath(source, folder)).as_posix())}\n", set()
    text = "\n".join([_HEADER.format(source=name_of(source)), _with_hints(body), *_left_alone(study, keys)])
    _write_new(folder, {SCHEMA_FILE: schema_text() + "\n", STUDY_FILE: text})
    return folder / STUDY_FILE


def _copy(source: Path) -> str:
    """Its parent goes by name, which holds wherever the package is installed."""
    text = re.sub(r"(?m)^name:.*\n", "", source.read_text(encoding="utf-8"))
    if parent := read_mapping(source).get("extends"):
        name = name_of(find_study(parent, source.parent, other_than=source))
        text = re.sub(r"(?m)^extends:.*", f"extends: {name}", text)
    return text


def _with_hints(text: str) -> str:
    """Each hint goes above its key, and above the study's own comments on that key."""
    return re.sub(rf"(?m)^(?:#.*\n)*({'|'.join(HINTS)}):", lambda match: f"# {HINTS[match[1]]}\n{match[0]}", text)


def _left_alone(study: Study, keys: set[str]) -> list[str]:
    settings = study.model_dump(mode="json", exclude_none=True)
    blocks = []
    for key in (key for key in _SHOWN_AS_COMMENTS if key not in keys):
        lines = [HINTS[key], *yaml.safe_dump({key: settings[key]}, sort_keys=False).splitlines()]
        blocks.append("".join(f"# {line}\n" for line in lines))
    return ["# The settings below are in force as shown. Uncomment one to change it.\n", *blocks] if blocks else []


def _write_new(folder: Path, texts: dict[str, str]) -> None:
    if is_in_a_release(folder):
        raise InputError(f"{folder} is part of a release, which never changes. Choose another folder.")
    for name in reversed(texts):
        if os.path.lexists(folder / name):
            raise InputError(f"{folder / name} already exists. Move it away, or choose another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    try:
        for name, text in texts.items():
            (folder / name).write_text(text, encoding="utf-8")
    except BaseException:
        for name in texts:
            (folder / name).unlink(missing_ok=True)
        raise
