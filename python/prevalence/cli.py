"""The `prevalence` command."""

import argparse
import re
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from pydantic import ValidationError

from prevalence.errors import InputError
from prevalence.project import STUDY_FILE, shipped_studies
from prevalence.runner import build
from prevalence.study import find_study, load_study
from prevalence.study.load import name_of
from prevalence.study.study import Generate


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

    builder = commands.add_parser("build", help="build, test and publish a study; exit 0 only if it published")
    builder.set_defaults(command=_build)
    builder.add_argument("study", help=f"a folder with a {STUDY_FILE}, or one of: {', '.join(shipped_studies())}")
    builder.add_argument("--data", type=_path, metavar="DIR", help="input files (default: the study's folder)")
    builder.add_argument("--out", type=_path, metavar="DIR", help="output folder (default: out/STUDY)")
    builder.add_argument(
        "--memory-limit", type=_size, metavar="SIZE", help="DuckDB spills to disk past it (default: 1GB)"
    )
    builder.add_argument(
        "--threads", type=int, choices=range(1, 257), metavar="N", help="for DuckDB (default: all cores)"
    )

    generator = commands.add_parser("generate", help="write synthetic inputs in the publishers' layouts")
    generator.set_defaults(command=_generate)
    generator.add_argument("folder", type=_path, help="a new or empty folder")
    for name, field in Generate.model_fields.items():
        generator.add_argument(
            f"--{name.replace('_', '-')}",
            type=type(field.default),
            default=field.default,
            metavar="N",
            help=f"{field.description} (default: %(default)s)",
        )
    return parser


def _size(text: str) -> str:
    if not re.fullmatch(r"\d+(\.\d+)? ?[MGT]i?B", text, re.IGNORECASE):
        raise argparse.ArgumentTypeError("give a number and a unit, such as 4GB or 800MB")
    return text


def _path(text: str) -> Path:
    return Path(text).expanduser().resolve()


def _build(options: argparse.Namespace) -> None:
    from prevalence.warehouse.summary import summarise

    path = find_study(options.study)
    study = load_study(path)
    out = options.out or Path("out", name_of(path)).resolve()
    print(f"Building {study.name}", flush=True)
    limits = {"memory_limit": options.memory_limit, "threads": options.threads}
    build(path, options.data, out, limits, say=lambda line: print(line, flush=True))
    print(summarise(out / "current"))


def _generate(options: argparse.Namespace) -> None:
    from prevalence.synthetic import write_inputs

    try:
        settings = Generate(**{name: getattr(options, name) for name in Generate.model_fields})
    except ValidationError as error:
        problems = (f"--{str(one['loc'][0]).replace('_', '-')}: {one['msg']}." for one in error.errors())
        raise InputError("\n".join(problems)) from None
    write_inputs(settings, options.folder)
    print(f"Wrote synthetic inputs for {settings.practices:,} practices to {options.folder}")
