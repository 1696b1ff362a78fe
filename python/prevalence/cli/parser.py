"""The commands' arguments and help."""

import argparse
import re
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import NoReturn

from prevalence.cli import commands
from prevalence.errors import without_passwords
from prevalence.project import STUDY_FILE, shipped_studies
from prevalence.study.servers import Postgres
from prevalence.study.study import Generate

_EXIT_CODES = (
    "Exit codes: 0 done, 1 bad study or input, 2 bad arguments, 3 output folder busy, 4 a warehouse test failed, "
    "5 cannot write, 6 unexpected fault, 7 not sent to PostgreSQL, 130 interrupted."
)
_OUT_HELP = "the folder that a build was given as --out"


class UsageError(Exception):
    """Arguments that make no command."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{self.format_usage()}{self.prog}: error: {without_passwords(message)}")


def parser() -> argparse.ArgumentParser:
    description = "Disease prevalence for small areas. To see it work: prevalence build demo"
    top = _Parser(prog="prevalence", description=description, epilog=_EXIT_CODES)
    top.add_argument("--version", action="version", version=version("prevalence"))
    top.set_defaults(quiet=False, json=False)
    choices = top.add_subparsers(required=True, metavar="COMMAND")

    def command(function: Callable[..., commands.Outcome], speaks: bool = True) -> argparse.ArgumentParser:
        summary = function.__doc__
        own = choices.add_parser(function.__name__, help=summary, description=summary, epilog=_EXIT_CODES)
        own.set_defaults(command=function)
        if speaks:
            output = own.add_argument_group("output")
            output.add_argument("--quiet", action="store_true", help="print only errors")
            output.add_argument("--json", action="store_true", help="print one JSON summary; the rest goes to stderr")
        return own

    study_help = f"a folder with a {STUDY_FILE}, or one of: {', '.join(shipped_studies())}"
    own = command(commands.init)
    own.add_argument("folder", type=_path, metavar="DIR", help=f"where to write {STUDY_FILE} and its schema")
    own.add_argument("--from", dest="study", default="demo", metavar="STUDY", help=f"{study_help} (default: demo)")

    own = command(commands.fetch)
    own.add_argument("study", metavar="STUDY", help=study_help)
    own.add_argument("--data", type=_path, metavar="DIR", help="where to put them (default: data/STUDY)")
    own.add_argument("--force", action="store_true", help="download even the files that are already there")

    _add_build_arguments(command(commands.check), study_help)
    for function, out in [(commands.build, "out/STUDY"), (commands.validate, "out/STUDY-validation")]:
        _add_build_arguments(own := command(function), study_help, out)
        own.add_argument("--verbose", action="store_true", help="also name each model as it is built")
        keep_help = "keep the last build's fits; refused if the survey or the settings have changed"
        own.add_argument("--keep-fits", action="store_true", help=keep_help)
    _add_export_arguments(command(commands.export))
    _add_send_arguments(command(commands.send))

    command(commands.releases).add_argument("out", type=_path, metavar="OUT", help=_OUT_HELP)
    own = command(commands.restore)
    own.add_argument("out", type=_path, metavar="OUT", help=_OUT_HELP)
    release_help = "its name in `prevalence releases` (default: the one before the current)"
    own.add_argument("release", nargs="?", metavar="RELEASE", help=release_help)

    own = command(commands.generate)
    own.add_argument("folder", type=_path, metavar="DIR", help="a new or empty folder")
    for name, field in Generate.model_fields.items():
        summary = f"{field.description} (default: %(default)s)"
        own.add_argument(
            commands.flag(name), type=type(field.default), default=field.default, metavar="N", help=summary
        )

    command(commands.schema, speaks=False)
    return top


def _add_build_arguments(own: argparse.ArgumentParser, study_help: str, out: str = "out/STUDY") -> None:
    own.add_argument("study", metavar="STUDY", help=study_help)
    data_help = "input files (default: the study's folder); repeat it to search several in order"
    own.add_argument("--data", type=_path, action="append", default=[], metavar="DIR", help=data_help)
    own.add_argument("--out", type=_path, metavar="DIR", help=f"output folder (default: {out})")
    own.add_argument("--memory-limit", type=_size, metavar="SIZE", help="DuckDB spills past it (default: 1GB)")
    own.add_argument("--threads", type=_positive, metavar="N", help="for DuckDB (default: all cores)")
    own.add_argument("--full-refresh", action="store_true", help="do everything again, and not only what has changed")


def _add_export_arguments(own: argparse.ArgumentParser) -> None:
    own.add_argument("out", type=_path, metavar="OUT", help=_OUT_HELP)
    own.add_argument("--to", type=_path, metavar="DIR", help="where to write (default: OUT/exports/RELEASE)")
    format_help = "write only this one; may be repeated (default: all)"
    own.add_argument("--format", choices=commands.FORMATS, action="append", default=[], help=format_help)
    sheet_help = "put only this table in the workbook, however long it is; may be repeated"
    own.add_argument("--sheet", action="append", default=[], metavar="TABLE", help=sheet_help)
    period_help = "the year that the inputs describe, such as 2025 or 2024/25, for Fingertips (default: blank)"
    own.add_argument("--period", type=_period, metavar="YEAR", help=period_help)


def _add_send_arguments(own: argparse.ArgumentParser) -> None:
    # Or `--password secret` would be taken for --password-variable.
    own.allow_abbrev = False
    own.add_argument("out", type=_path, metavar="OUT", help=_OUT_HELP)
    release_help = "its name in `prevalence releases` (default: the current one)"
    own.add_argument("release", nargs="?", metavar="RELEASE", help=release_help)
    own.add_argument("--database", required=True, metavar="ADDRESS", help="postgresql://user@host/name")
    schema = Postgres.model_fields["schema_name"].default
    own.add_argument("--schema", default=schema, metavar="NAME", help="made if it is absent (default: %(default)s)")
    variable_help = "the environment variable that holds the password (default: PGPASSWORD, or ~/.pgpass)"
    own.add_argument("--password-variable", metavar="NAME", help=variable_help)
    own.add_argument("--replace", action="store_true", help="even if the schema holds another study's release")


def _size(text: str) -> str:
    if not re.fullmatch(r"\d+(\.\d+)? ?[MGT]i?B", text, re.IGNORECASE):
        raise argparse.ArgumentTypeError("give a number and a unit, such as 4GB or 800MB")
    return text


def _positive(text: str) -> int:
    if not (text.isdecimal() and int(text)):
        raise argparse.ArgumentTypeError("give a whole number from 1")
    return int(text)


def _period(text: str) -> str:
    year = int(text[:4]) if text[:4].isdecimal() else 0
    if year < 1000 or text not in (f"{year}", f"{year}/{(year + 1) % 100:02d}"):
        raise argparse.ArgumentTypeError("give one year, such as 2025 or 2024/25")
    return text


def _path(text: str) -> Path:
    return Path(text).expanduser().resolve()
