"""Finding a study's files, on their own or inside zips, and keeping a record of what was read."""

import fnmatch
import glob
import gzip
import hashlib
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from itertools import chain, dropwhile, product
from pathlib import Path, PurePosixPath
from typing import IO, Any

import duckdb

from prevalence.errors import InputError, listing
from prevalence.readers.checks import Check
from prevalence.readers.periods import date_in_name
from prevalence.study import limits
from prevalence.study.inputs import File

CHUNK_BYTES = 1 << 24
# Lies among generated files.
MARKER = "SYNTHETIC.txt"
# Half-finished downloads, and what Excel and macOS leave beside real files.
_LITTER = (".", "~$")
# What SQLite and DuckDB keep beside a database.
_SIDE_FILES = ("-wal", "-shm", "-journal", ".wal")


@dataclass(frozen=True)
class Located:
    path: Path
    member: str | None = None
    # How many of its folders it takes to tell it from the other files that its pattern could find.
    depth: int = field(default=0, compare=False)

    @property
    def name(self) -> str:
        return "/".join([*self.path.parts[-1 - self.depth :], *filter(None, [self.member])])

    @property
    def suffix(self) -> str:
        return Path((self.member or self.path.name).lower().removesuffix(".gz")).suffix

    def read(self) -> bytes:
        return b"".join(self.chunks())

    def chunks(self) -> Iterator[bytes]:
        """Unpacked."""
        try:
            with ExitStack() as stack:
                file: IO[bytes] | gzip.GzipFile = stack.enter_context(self.path.open("rb"))
                if self.member:
                    file = stack.enter_context(zipfile.ZipFile(file)).open(self.member)
                is_gzipped = file.read(2) == b"\x1f\x8b" or self.name.lower().endswith(".gz")
                file.seek(0)
                file = gzip.GzipFile(fileobj=file) if is_gzipped else file
                while chunk := file.read(CHUNK_BYTES):
                    _refuse_unpacking(self.name, self.path, file.tell())
                    yield chunk
        except (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
            raise InputError(f"{self.name} cannot be read: {error}. It may be cut short: download it again.") from None

    def refuse_too_large(self) -> None:
        size = self.path.stat().st_size
        limits.refuse_above(limits.FILE_BYTES, size, f"{self.name} has", "bytes", "Keep only what the study needs.")

    def fingerprint(self) -> dict[str, str | int]:
        try:
            self.refuse_too_large()
            return {"file": self.name, "bytes": self.path.stat().st_size, "sha256": sha256_of(self.path)}
        except OSError as error:
            raise InputError(f"{self.name} cannot be read: {error.strerror}. Check its permissions.") from None


@dataclass
class Folder:
    """The data folders, in order of preference, and what is read from them."""

    paths: Sequence[Path]
    # By setting: which files it found, and what reading them showed.
    facts: dict[str, dict[str, Any]] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    # Findings that are about whole files, not about a column.
    notes: list[dict[str, Any]] = field(default_factory=list)
    # Finding files needs none.
    warehouse: duckdb.DuckDBPyConnection | None = None
    # By setting, the hash that `find` must find.
    pinned: Mapping[str, str] = field(default_factory=dict)

    @property
    def session(self) -> duckdb.DuckDBPyConnection:
        """Where rows are kept while they are shaped."""
        assert self.warehouse is not None
        return self.warehouse

    def has(self, patterns: Sequence[str]) -> bool:
        return any(_matches(path, patterns)[0] for path in self.paths)

    def find(self, setting: str, patterns: Sequence[str]) -> Located:
        """The one file that fits any of the patterns, in which * stands for anything."""
        [found] = self.locate(setting, File(file=list(patterns)))
        self.record(setting, [own := found.fingerprint()])
        if self.pinned.get(setting, own["sha256"]) != own["sha256"]:
            raise changed_meanwhile([found.name])
        return found

    def locate(self, setting: str, source: File) -> list[Located]:
        """What the first folder with a match has. All else that matches is recorded as passed over."""
        searches = [(path, patterns) for path in self.paths for patterns in (source.file, source.fallback)]
        if source.fallback_is_last_resort:
            searches = searches[::2] + searches[1::2]
        found = [(path, *_matches(path, patterns)) for path, patterns in searches]
        path, taken = next(((path, best) for path, best, _ in found if best), (None, []))
        if not taken:
            wanted = " or ".join(f'"{one.strip()}"' for pattern in source.file for one in pattern.split("|"))
            raise InputError(
                f"No file in {listing(self.paths)} matches {wanted} ({setting}). {source.about}"
                f"{' ' if source.about else ''}Put the file there, or name its folder with --data."
            )
        if len(taken) > 1 and not (source.stack or source.join):
            raise InputError(
                f"Several files in {path} match {setting}: {listing(match.name for match in taken)}. "
                "Remove the ones that are out of date, or narrow the pattern in study.yml. "
                'If they are parts of one table, set "stack" or "join".'
            )
        by_file = [best for (_, own), (_, best, _) in zip(searches, found, strict=True) if own is source.file]
        behind = _other_years(taken, by_file) if source.SPANS_YEARS and source.stack else []
        taken = [*taken, *behind]
        others = {one: own for own, _, every in found for one in every if one not in taken}
        names = [one.name if own == path else f"{one.name} in {own.name}" for one, own in others.items()]
        folder = path.name if path and len(self.paths) > 1 and not behind else None
        self.facts[setting] = {"passed_over": names, "folder": folder, "behind": [one.name for one in behind]}
        return taken

    def matches(self, source: File) -> list[tuple[Path, list[Located], list[Located]]]:
        """All that `locate` can choose from: for each search its folder, what it might take, and all that match."""
        return [(path, *_matches(path, own)) for path, own in product(self.paths, (source.file, source.fallback))]

    def candidates(self, source: File) -> list[dict[str, Any]]:
        """The matches, with the fingerprint of each file that might be taken."""
        found = []
        for path, best, every in self.matches(source):
            # A folder is named in what the gate says only if there are several.
            place = {"folder": path.name if len(self.paths) > 1 else None}
            found.append(place | {"best": [one.fingerprint() for one in best], "every": [one.name for one in every]})
        return found

    def record(self, setting: str, files: list[dict[str, Any]]) -> None:
        """The fingerprint of each file that was read, and one for them all."""
        joint = hashlib.sha256("".join(one["sha256"] for one in files).encode()).hexdigest()
        together = {"file": listing((one["file"] for one in files), 2), "sha256": joint}
        self.facts.setdefault(setting, {}).update(files[0] if len(files) == 1 else together, files=files)

    def note(self, setting: str, check_name: str, subject: str, message: str, affected: int, total: int) -> None:
        counts = {"outcome": "warning" if affected else "pass", "affected": affected, "total": total}
        self.notes.append({"input": setting, "check_name": check_name, "subject": subject, "message": message} | counts)


def changed_meanwhile(names: Sequence[str]) -> InputError:
    return InputError(
        f"{listing(names)} changed while the build was reading. Build again once nothing is writing there."
    )


def _other_years(taken: list[Located], matches: list[list[Located]]) -> list[Located]:
    """Each further year, from the first folder that has it. Only names can say, since the files are not yet open."""
    held, more = {date_in_name(one.name) for one in taken}, list[Located]()
    for files in [] if None in held else matches:
        own = {one: day for one in files if (day := date_in_name(one.name)) and day not in held}
        more, held = [*more, *own], held | set(own.values())
    return more


def _matches(folder: Path, patterns: Sequence[str]) -> tuple[list[Located], list[Located]]:
    """The files to take, and all that match. Of `this | that`, only the first with a match is taken."""
    best, every = list[Located](), list[Located]()
    for pattern in patterns:
        choices = [list(_search(folder, one)) for one in re.split(r"\s*\|\s*", pattern)]
        best += next(filter(None, choices), [])
        every += chain(*choices)
    return list(dict.fromkeys(best)), every


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _search(data_dir: Path, pattern: str) -> Iterator[Located]:
    """A zip stands for its members that match or, if its own name matches, for all that it holds."""
    named = data_dir / Path(pattern).expanduser()
    fits = re.compile(fnmatch.translate(_stars_only(named.name)), re.IGNORECASE).fullmatch
    folders = _stars_only(str(named.parent))
    depth = len(list(dropwhile(lambda part: "*" not in part, Path(pattern).parent.parts)))
    for path in sorted(map(Path, glob.glob(f"{folders}/*"))):  # noqa: PTH207 - Path.glob takes no absolute pattern
        if not path.is_file() or path.name.startswith(_LITTER) or path.name.endswith(_SIDE_FILES):
            continue
        if path.suffix.lower() != ".zip":
            yield from [Located(path, None, depth)] if fits(path.name) else []
            continue
        members = _members(path, must_open=bool(fits(path.name)))
        inner = [member for member in members if fits(PurePosixPath(member).name)]
        taken = inner or (list(members) if fits(path.name) else [])
        _refuse_unpacking(path.name, path, sum(members[member] for member in taken))
        yield from (Located(path, member, depth) for member in taken)


def _stars_only(pattern: str) -> str:
    return glob.escape(pattern).replace("[*]", "*")


def _refuse_unpacking(name: str, path: Path, size: int) -> None:
    limit = limits.unpacked_bytes(path.stat().st_size)
    limits.refuse_above(limit, size, f"{name} unpacks to", "bytes", "If it is real, unpack it first.")


def _members(path: Path, must_open: bool) -> dict[str, int]:
    """With the size of each, unpacked."""
    try:
        with zipfile.ZipFile(path) as archive:
            sizes = {member.filename: member.file_size for member in archive.infolist() if not member.is_dir()}
    except (OSError, zipfile.BadZipFile) as error:
        if must_open:
            raise InputError(f"{path.name} cannot be read: {error}. It may be cut short: download it again.") from None
        return {}
    return {name: size for name, size in sizes.items() if not PurePosixPath(name).name.startswith(_LITTER)}
