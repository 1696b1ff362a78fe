"""Where an export goes, and putting its files there only once all of them are whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from prevalence.build.progress import Say
from prevalence.errors import InputError, suggestion
from prevalence.export.delimited import write_tables
from prevalence.export.fingertips import write_fingertips
from prevalence.export.geojson import write_geojson
from prevalence.export.release import Release
from prevalence.export.workbook import write_workbook
from prevalence.release.releases import Releases, is_in_a_release


@dataclass(frozen=True)
class Request:
    formats: Sequence[str]
    sheets: Sequence[str] = ()
    period: str | None = None


def destination(chosen: Path | None, out: Path, release: Release) -> Path:
    folder = (chosen or out / "exports" / release.name).resolve()
    if is_in_a_release(folder) or folder.is_relative_to(Releases(out).folder.resolve()):
        raise InputError(f"{folder} is among the releases, which never change. Choose another --to.")
    return folder


def write_exports(release: Release, folder: Path, request: Request, say: Say) -> tuple[list[str], list[str]]:
    """Returns the files' names, and notes for the user."""
    for name in request.sheets:
        if name not in release.tables:
            raise InputError(
                f'--sheet: release {release.name} has no table "{name}". {suggestion(name, release.tables)}'
            )
    has_estimates = bool(release.tables.get("prevalence_estimates"))
    of_estimates = [name for name in ("fingertips", "geojson") if name in request.formats]
    no_estimates = (
        f"Release {release.name} has no estimates, so there is nothing to export as {' or '.join(of_estimates)}. "
        "Its registers are in case_finding, in the csv and excel formats."
    )
    if not has_estimates and set(of_estimates) == set(request.formats):
        raise InputError(no_estimates)
    folder.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".incoming-", dir=folder) as temporary:
        incoming, notes = Path(temporary), []
        if "csv" in request.formats:
            write_tables(release, incoming / "csv")
        if "excel" in request.formats:
            notes += write_workbook(release, incoming / "prevalence.xlsx", request.sheets, say)
        if of_estimates and not has_estimates:
            notes.append(no_estimates)
        if "fingertips" in request.formats and has_estimates:
            notes += write_fingertips(release, incoming / "fingertips.csv", request.period)
        if "geojson" in request.formats and has_estimates:
            is_written = write_geojson(release, incoming / "geojson")
            # Among all the formats, its absence is no news.
            if not is_written and set(request.formats) == {"geojson"}:
                raise InputError(f"Release {release.name} has no shapes. Name their files under inputs.boundaries.")
        names = sorted(path.relative_to(incoming).as_posix() for path in incoming.rglob("*") if path.is_file())
        # The workbook goes first: it is the one that may be open, and then nothing has changed yet.
        for name in reversed(names):
            (folder / name).parent.mkdir(exist_ok=True)
            (incoming / name).replace(folder / name)
    return names, notes
