"""The `prevalence` command."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from prevalence import runner
from prevalence.errors import InputError
from prevalence.project import STUDY_FILE, shipped_studies
from prevalence.releases import Releases
from prevalence.study import find_study, load_study
from prevalence.study.load import name_of
from prevalence.study.study import Generate

Options = argparse.Namespace


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        options.command(options)
    except InputError as error:
        print(error, file=sys.stderr)
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="prevalence", description="Disease prevalence for small areas.")
    parser.add_argument("--version", action="version", version=version("prevalence"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(function: Any, summary: str) -> argparse.ArgumentParser:
        own = commands.add_parser(function.__name__.lstrip("_"), help=summary, description=summary)
        own.set_defaults(command=function)
        return own

    study_help = f"a folder with a {STUDY_FILE}, or one of: {', '.join(shipped_studies())}"
    for own in (
        command(_build, "build, test and publish a study; exit 0 only if it published"),
        command(_check, "check a study's input files, and publish nothing"),
    ):
        own.add_argument("study", help=study_help)
        data_help = "input files (default: the study's folder); repeat it to search several in order"
        own.add_argument("--data", type=_path, action="append", default=[], metavar="DIR", help=data_help)
        own.add_argument("--out", type=_path, metavar="DIR", help="output folder (default: out/STUDY)")
        own.add_argument("--memory-limit", type=_size, metavar="SIZE", help="DuckDB spills past it (default: 1GB)")
        own.add_argument("--threads", type=_positive, metavar="N", help="for DuckDB (default: all cores)")

    own = command(_fetch, "download a study's open files")
    own.add_argument("study", help=study_help)
    own.add_argument("--data", type=_path, metavar="DIR", help="where to put them (default: data/STUDY)")
    own.add_argument("--force", action="store_true", help="download even the files that are already there")

    command(_releases, "list the releases in an output folder").add_argument("out", type=_path, help="output folder")
    own = command(_restore, "make an earlier release the current one")
    own.add_argument("out", type=_path, help="output folder")
    own.add_argument("release", nargs="?", help="its name in `prevalence releases` (default: the one before)")

    own = command(_generate, "write synthetic inputs in the publishers' layouts")
    own.add_argument("folder", type=_path, help="a new or empty folder")
    for name, field in Generate.model_fields.items():
        summary = f"{field.description} (default: %(default)s)"
        own.add_argument(_flag(name), type=type(field.default), default=field.default, metavar="N", help=summary)
    return parser


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _size(text: str) -> str:
    if not re.fullmatch(r"\d+(\.\d+)? ?[MGT]i?B", text, re.IGNORECASE):
        raise argparse.ArgumentTypeError("give a number and a unit, such as 4GB or 800MB")
    return text


def _positive(text: str) -> int:
    if not (text.isdigit() and int(text)):
        raise argparse.ArgumentTypeError("give a whole number from 1")
    return int(text)


def _path(text: str) -> Path:
    return Path(text).expanduser().resolve()


def _say(line: str) -> None:
    print(line, flush=True)


def _start(verb: str, options: Options) -> tuple[dict[str, Any], Path]:
    """dbt's variables and the output folder. A mistake in the study stops here, before dbt starts."""
    path = find_study(options.study)
    _say(f"{verb} {load_study(path).name}")
    variables = {"study": str(path), "data": os.pathsep.join(map(str, options.data))}
    limits = {"memory_limit": options.memory_limit, "threads": options.threads}
    return variables | limits, options.out or Path("out", name_of(path)).resolve()


def _build(options: Options) -> None:
    from prevalence.warehouse.summary import summarise

    variables, out = _start("Building", options)
    runner.build(variables, out, _say)
    _say(summarise(Releases(out).current))


def _check(options: Options) -> None:
    from prevalence.warehouse.summary import summarise_checks

    variables, out = _start("Checking", options)
    runner.check(variables, out, say=lambda _: None)
    _say(summarise_checks(out))


def _fetch(options: Options) -> None:
    from prevalence.fetch import fetch

    path = find_study(options.study)
    if not (downloads := load_study(path).downloads):
        raise InputError(f'{path} lists no addresses. Add them under "downloads", by file name.')
    folder = options.data or Path("data", name_of(path)).resolve()
    fetch(downloads, folder, options.force, _say)
    _say(f"Next: prevalence build {options.study} --data {folder}")


def _existing(out: Path) -> Releases:
    if not Releases(out).ids():
        raise InputError(f"{out} holds no releases. Name the folder that a build was given as --out.")
    return Releases(out)


def _releases(options: Options) -> None:
    releases = _existing(options.out)
    for name in releases.ids():
        _say(name + (" (current)" if name == releases.current_id() else ""))


def _restore(options: Options) -> None:
    releases = _existing(options.out)
    releases.lock()
    releases.refuse_foreign_current()
    earlier = [name for name in releases.ids() if name < (releases.current_id() or "~")]
    if not (options.release or earlier):
        raise InputError(f"{options.out} has no release before the current one. `prevalence releases` lists them.")
    try:
        releases.make_current(options.release or earlier[-1])
    except OSError as error:
        raise InputError(f"{releases.current} is unchanged ({error}). Free some disk space, and try again.") from None
    _say(f"{releases.current} is now release {releases.current_id()}")


def _generate(options: Options) -> None:
    from prevalence.synthetic import write_inputs

    try:
        settings = Generate(**{name: getattr(options, name) for name in Generate.model_fields})
    except ValidationError as error:
        raise InputError("\n".join(f"{_flag(str(one['loc'][0]))}: {one['msg']}." for one in error.errors())) from None
    write_inputs(settings, options.folder)
    _say(f"Wrote synthetic inputs for {settings.practices:,} practices to {options.folder}")
