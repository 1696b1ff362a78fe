"""From a study's name or path to a checked `Study`."""

from functools import reduce
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from prevalence.errors import InputError, suggestion, without_passwords
from prevalence.project import STUDY_FILE, shipped_studies
from prevalence.study.conditions import LIMITS
from prevalence.study.plain_yaml import read_mapping
from prevalence.study.question_references import grouping_problems, what_if_problems
from prevalence.study.references import broken_references
from prevalence.study.study import Study

_WORDING = {
    "missing": "this is required. Add it.",
    "string_pattern_mismatch": "names take lower-case letters, digits and _, and levels take no colon.",
}


def find_study(name_or_path: str, base: Path = Path(), other_than: Path | None = None) -> Path:
    """A study file, or a folder that holds one, or else a shipped study of that name."""
    path = (base / Path(name_or_path).expanduser()).resolve()
    shipped = shipped_studies()
    for candidate in (path, path / STUDY_FILE, shipped.get(name_or_path)):
        if candidate and candidate.is_file() and candidate != other_than:
            return candidate
    raise InputError(
        f'"{name_or_path}" is neither a shipped study nor a folder with a {STUDY_FILE}. '
        + suggestion(name_or_path, shipped)
    )


def load_study(path: Path) -> Study:
    path = path.resolve()
    lineage = _lineage(path, ())
    settings = reduce(_extend, lineage.values())
    shipped = shipped_studies().values()
    own = reduce(_merge, (one for file, one in lineage.items() if file == path or file not in shipped))
    return check_study({"name": name_of(path)} | settings, path, own)


def name_of(path: Path) -> str:
    return path.parent.name if path.name == STUDY_FILE else path.stem


def check_study(settings: dict[str, Any], path: Path, own: dict[str, Any] | None = None) -> Study:
    """`own` is the part of the settings that the user wrote, if the rest come from a shipped study."""
    try:
        study = Study.model_validate(settings)
    except ValidationError as error:
        problems = [_describe(details) for details in error.errors()]
    else:
        study = study if own is None else _without_unfit_questions(study, own)
        problems = list(broken_references(study))
    if problems:
        raise InputError("\n".join(f"{path}: {problem}" for problem in problems))
    return study


def _without_unfit_questions(study: Study, own: dict[str, Any]) -> Study:
    """A shipped study's what-ifs and groups go to a study that extends it only where they still make sense."""
    if any(name not in study.factors for one in study.conditions.values() for name in one.factors):
        return study
    what_ifs = {
        name: one
        for name, one in study.what_ifs.items()
        if name in _mapping(own.get("what_ifs")) or not any(what_if_problems(study, name))
    }
    groups = [one for one in study.groups if "groups" in own or not any(grouping_problems(study, one))]
    return study.model_copy(update={"what_ifs": what_ifs, "groups": groups})


def _lineage(path: Path, children: tuple[Path, ...]) -> dict[Path, dict[str, Any]]:
    """Each file's own settings, from the one that extends nothing."""
    if path in children:
        raise InputError(f'{path}: it extends itself, through {children[-1]}. Remove one "extends".')
    settings = read_mapping(path)
    if (parent := settings.pop("extends", None)) is None:
        return {path: settings}
    try:
        parent_path = find_study(str(parent), path.parent, other_than=path)
    except InputError as error:
        raise InputError(f"{path}: extends: {error}") from None
    return _lineage(parent_path, (*children, path)) | {path: settings}


def _extend(inherited: dict[str, Any], settings: dict[str, Any]) -> dict[str, Any]:
    merged = _merge({key: inherited[key] for key in inherited if key not in ("name", "description")}, settings)
    return _merge(merged, _benchmarks_of_everyone(inherited, merged))


def _benchmarks_of_everyone(parent: dict[str, Any], child: dict[str, Any]) -> dict[str, Any]:
    """A parent's benchmark for everyone is still that in a study which narrows its condition."""
    changes = {}
    for name, before in _mapping(parent.get("conditions")).items():
        before, after = _mapping(before), _mapping(_mapping(child.get("conditions")).get(name))
        is_inherited = before.get("benchmark") and before["benchmark"] == after.get("benchmark")
        if is_inherited and not any(map(before.get, LIMITS)) and any(map(after.get, LIMITS)):
            changes[name] = {"benchmark": {"among": "everyone"}}
    return {"conditions": changes} if changes else {}


def _mapping(value: Any) -> dict[str, Any]:
    """The settings are not checked yet."""
    return value if isinstance(value, dict) else {}


def _merge(inherited: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """Mappings merge key by key, null removes a key, and anything else replaces it."""
    merged = dict(inherited)
    if isinstance(merged.get("levels"), list) and isinstance(changes.get("levels"), dict):
        merged["levels"] = {str(name): {} for name in merged["levels"]}
    # A file that a study names for itself never loses to a fallback that it only inherited.
    if "file" in changes and "fallback" in merged and "fallback" not in changes:
        merged["fallback_is_last_resort"] = True
    for key, value in changes.items():
        if value is None and key in merged:
            del merged[key]
        elif isinstance(value, dict) and isinstance(merged.get(key), dict):
            merged[key] = _merge(merged[key], value)
        else:
            merged[key] = value
    return merged


def _describe(details: ErrorDetails) -> str:
    place = ".".join(str(part) for part in details["loc"] if part != "[key]")
    if details["type"] == "value_error":
        message = details["msg"].removeprefix("Value error, ")
    elif place.startswith("downloads"):
        message = "give each download as a plain file name and an http or https address."
    else:
        given = without_passwords(repr(details["input"]))
        message = _WORDING.get(details["type"], f"{details['msg']}, not {given:.60}.")
    return f"{place}: {message}" if place else message
