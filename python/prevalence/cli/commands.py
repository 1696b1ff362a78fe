"""What each command does. Its docstring is its help, and it imports what is slow only when it runs."""

import argparse
import json
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from prevalence.build.progress import Say
from prevalence.cli.starter import write_starter
from prevalence.errors import CannotWriteError, InputError, count
from prevalence.project import shipped_studies
from prevalence.release.releases import Releases
from prevalence.study import find_study, load_study
from prevalence.study.load import name_of
from prevalence.study.schema import schema_text
from prevalence.study.servers import Postgres
from prevalence.study.study import Generate

Options = argparse.Namespace
FORMATS = ("csv", "excel", "fingertips", "geojson")


class Outcome(NamedTuple):
    """The closing lines, and the same for --json."""

    lines: list[str]
    facts: dict[str, Any]


def init(options: Options, say: Say) -> Outcome:
    """write a study to edit, starting from another"""
    source = find_study(options.study)
    with _writing(options.folder):
        path = write_starter(source, options.folder)
    study, folder = load_study(path), _typed(options.folder)
    lines = [f"Wrote {path}, and a schema for your editor beside it."]
    if study.generate:
        following = f"prevalence build {folder}"
    elif source not in shipped_studies().values():
        following = f"prevalence check {folder} --data {_typed(source.parent)}"
        lines.append("If the input files are not beside the first study, give their folder as --data.")
    elif study.downloads:
        following = f"prevalence fetch {folder}"
        lines.append(f"If you have its input files already: prevalence check {folder} --data DIR")
    else:
        following = f"prevalence check {folder}"
        lines.append(f"Put the input files that it names in {folder}, or name their folder with --data.")
    return Outcome([*lines, f"Next: {following}"], {"study_file": str(path), "next": following})


def fetch(options: Options, say: Say) -> Outcome:
    """download a study's open files"""
    from prevalence.readers.fetch import fetch as download

    path = find_study(options.study)
    if not (downloads := load_study(path).downloads):
        raise InputError(f'{path} lists no addresses. Add them under "downloads", by file name.')
    folder = options.data or Path("data", name_of(path)).resolve()
    download(downloads, folder, options.force, say)
    following = f"prevalence build {shlex.quote(options.study)} --data {_typed(folder)}"
    return Outcome([f"Next: {following}"], {"folder": str(folder), "next": following})


def check(options: Options, say: Say) -> Outcome:
    """check a study's input files, and publish nothing"""
    from prevalence.build import runner
    from prevalence.release.summary import check_facts, describe_checks

    variables, out = _start("Checking", options, say)
    with _writing(out):
        runner.check(variables, out, say, options.full_refresh)
    return Outcome(describe_checks(facts := check_facts(out)), facts)


def build(options: Options, say: Say) -> Outcome:
    """build, test and publish a study; exit 0 only if it published"""
    from prevalence.build import runner
    from prevalence.release.summary import describe_release, release_facts

    variables, out = _start("Building", options, say)
    with _writing(out):
        runner.build(variables, out, say, options.verbose, options.keep_fits, options.full_refresh)
    return Outcome(describe_release(facts := release_facts(Releases(out))), facts)


def validate(options: Options, say: Say) -> Outcome:
    """build a study, and score each method on respondents and areas that it never saw"""
    from prevalence.build import runner
    from prevalence.release.scoreboard import describe_scores, score_facts
    from prevalence.release.summary import describe_release, release_facts

    variables, out = _start("Validating", options, say)
    # Trying a study out must not replace the release that people are reading.
    out = options.out or out.with_name(f"{out.name}-validation")
    with _writing(out):
        runner.build(variables | {"validate": True}, out, say, options.verbose, options.keep_fits, options.full_refresh)
    facts = release_facts(Releases(out)) | score_facts(Releases(out))
    return Outcome([*describe_scores(facts), *describe_release(facts)], facts)


def export(options: Options, say: Say) -> Outcome:
    """write the current release as CSV files, an Excel workbook, a file in the Fingertips layout and GeoJSON"""
    from prevalence.export import Request, destination, open_current, write_exports

    release = open_current(_existing(options.out))
    folder = destination(options.to, options.out, release)
    say(f"Exporting release {release.name}{' (SYNTHETIC)' if release.is_synthetic else ''}")
    request = Request(options.format or FORMATS, options.sheet, options.period)
    with _writing(folder):
        files, notes = write_exports(release, folder, request, say)
    facts = {"release": release.name, "is_synthetic": release.is_synthetic, "folder": str(folder)}
    return Outcome([*notes, f"Wrote {count(len(files), 'file')} to {folder}"], facts | {"files": files, "notes": notes})


def send(options: Options, say: Say) -> Outcome:
    """send a release to a PostgreSQL schema, in one transaction"""
    from prevalence.release import sending

    with _checking_flags():
        target = Postgres(database=options.database, schema=options.schema, password_variable=options.password_variable)
    kept = _existing(options.out)
    folder = kept.whole(options.release) if options.release else kept.whole_current()
    say(f"Sending release {folder.name}")
    sent = sending.send(folder, target, options.replace)
    return Outcome(sent.lines, sent._asdict())


def releases(options: Options, say: Say) -> Outcome:
    """list the releases in an output folder"""
    kept = _existing(options.out)
    names, current = kept.ids(), kept.current_id()
    lines = [name + (" (current)" if name == current else "") for name in names]
    return Outcome(lines, {"releases": names, "release": current})


def restore(options: Options, say: Say) -> Outcome:
    """make an earlier release the current one"""
    kept = _existing(options.out)
    kept.lock()
    kept.refuse_foreign_current()
    earlier = [name for name in kept.ids() if name < (kept.current_id() or "~")]
    if not (options.release or earlier):
        raise InputError(f"{options.out} has no release before the current one. `prevalence releases` lists them.")
    with _writing(kept.current):
        kept.make_current(options.release or earlier[-1])
    lines = [f"{kept.current} is now release {kept.current_id()}", "Any copy in PostgreSQL needs `prevalence send`."]
    return Outcome(lines, {"release": kept.current_id()})


def generate(options: Options, say: Say) -> Outcome:
    """write synthetic inputs in the publishers' layouts"""
    from prevalence.synthetic import write_inputs

    with _checking_flags():
        settings = Generate(**{name: getattr(options, name) for name in Generate.model_fields})
    with _writing(options.folder):
        write_inputs(settings, options.folder)
    closing = f"Wrote synthetic inputs for {settings.practices:,} practices to {options.folder}"
    return Outcome([closing], {"folder": str(options.folder)})


def schema(options: Options, say: Say) -> Outcome:
    """print the JSON Schema of a study file"""
    return Outcome([schema_text()], {})


def flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _start(verb: str, options: Options, say: Say) -> tuple[dict[str, Any], Path]:
    """dbt's variables and the output folder. A mistake in the study stops here, before dbt starts."""
    path = find_study(options.study)
    say(f"{verb} {load_study(path).name}")
    variables = {"study": str(path), "data": json.dumps(list(map(str, options.data)))}
    limits = {"memory_limit": options.memory_limit, "threads": options.threads}
    return variables | limits, options.out or Path("out", name_of(path)).resolve()


def _existing(out: Path) -> Releases:
    if not Releases(out).ids():
        raise InputError(f"{out} holds no releases. Name the folder that a build was given as --out.")
    return Releases(out)


def _typed(path: Path) -> str:
    """A folder as it would be typed from here."""
    return shlex.quote(str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path))


@contextmanager
def _checking_flags() -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        faults = ((flag(str(one["loc"][0])), one["msg"].removeprefix("Value error, ")) for one in error.errors())
        raise InputError("\n".join(f"{name}: {cause.rstrip('.')}." for name, cause in faults)) from None


@contextmanager
def _writing(place: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CannotWriteError(
            f"{place} cannot be written ({error}). Free some disk space, close any file of it that is open, "
            "or choose another folder."
        ) from None
