"""Finding a study's files, on their own or inside zips, and keeping a record of what was read."""

import glob
import gzip
import hashlib
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import IO, Any

from prevalence import limits
from prevalence.errors import InputError, listing
from prevalence.readers.checks import Check

# Half-finished downloads, and what Excel and macOS leave beside real files.
_LITTER = (".", "~$")


@dataclass(frozen=True)
class Located:
    path: Path
    member: str | None = None

    @property
    def name(self) -> str:
        return f"{self.path.name}/{self.member}" if self.member else self.path.name

    @property
    def suffix(self) -> str:
        return Path((self.member or self.path.name).lower().removesuffix(".gz")).suffix

    def read(self) -> bytes:
        try:
            with ExitStack() as stack:
                file: IO[bytes] | gzip.GzipFile = stack.enter_context(self.path.open("rb"))
                if self.member:
                    file = stack.enter_context(zipfile.ZipFile(file)).open(self.member)
                is_gzipped = file.read(2) == b"\x1f\x8b" or self.name.lower().endswith(".gz")
                file.seek(0)
                limit = limits.unpacked_bytes(self.path.stat().st_size)
                content = _read_past(gzip.GzipFile(fileobj=file) if is_gzipped else file, limit)
        except (OSError, EOFError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
            raise InputError(f"{self.name} cannot be read: {error}. It may be cut short: download it again.") from None
        limits.refuse_above(limit, len(content), f"{self.name} unpacks to", "bytes", "If it is real, unpack it first.")
        return content

    def fingerprint(self) -> dict[str, str | int]:
        try:
            size = self.path.stat().st_size
            limits.refuse_above(limits.FILE_BYTES, size, f"{self.name} has", "bytes", "Keep only what the study needs.")
            return {"file": self.name, "bytes": size, "sha256": sha256_of(self.path)}
        except OSError as error:
            raise InputError(f"{self.name} cannot be read: {error.strerror}. Check its permissions.") from None


@dataclass
class Folder:
    """The data folders, in order of preference."""

    paths: Sequence[Path]
    # By setting: which file it found, and what reading it showed.
    facts: dict[str, dict[str, Any]] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)

    def has(self, patterns: Sequence[str]) -> bool:
        return any(any(_search(path, pattern)) for path in self.paths for pattern in patterns)

    def find(self, setting: str, patterns: Sequence[str], fallback: Sequence[str] = (), about: str = "") -> Located:
        """The one file that fits any of the patterns, in which * stands for anything."""
        searches = ((path, choice) for choice in (patterns, fallback) for path in self.paths)
        for path, choice in searches:
            matches = list(dict.fromkeys(match for pattern in choice for match in _search(path, pattern)))
            if len(matches) > 1:
                raise InputError(
                    f"Several files in {path} match {setting}: {listing(match.name for match in matches)}. "
                    "Remove the ones that are out of date, or narrow the pattern in study.yml."
                )
            if matches:
                self.facts[setting] = matches[0].fingerprint()
                return matches[0]
        wanted = " or ".join(f'"{pattern}"' for pattern in patterns)
        raise InputError(
            f"No file in {listing(self.paths)} matches {wanted} ({setting}). {about}{' ' if about else ''}"
            "Put the file there, or name its folder with --data."
        )


def _read_past(file: IO[bytes] | gzip.GzipFile, limit: int) -> bytes:
    """All of the file, or just enough to show that it is over the limit."""
    content = io.BytesIO()
    while content.tell() <= limit and (chunk := file.read(1 << 24)):
        content.write(chunk)
    return content.getvalue()


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _search(data_dir: Path, pattern: str) -> Iterator[Located]:
    """A zip stands for its members that match or, if its own name matches, for all that it holds."""
    named = data_dir / Path(pattern).expanduser()
    fits = re.compile(re.escape(named.name).replace(r"\*", ".*"), re.IGNORECASE).fullmatch
    folders = glob.escape(str(named.parent)).replace("[*]", "*")
    for path in sorted(map(Path, glob.glob(f"{folders}/*"))):  # noqa: PTH207 - Path.glob takes no absolute pattern
        if not path.is_file() or path.name.startswith(_LITTER):
            continue
        if path.suffix.lower() != ".zip":
            yield from [Located(path)] if fits(path.name) else []
            continue
        members = _members(path, must_open=bool(fits(path.name)))
        inner = [member for member in members if fits(PurePosixPath(member).name)]
        yield from (Located(path, member) for member in inner or (members if fits(path.name) else []))


def _members(path: Path, must_open: bool) -> list[str]:
    try:
        with zipfile.ZipFile(path) as archive:
            names = [member.filename for member in archive.infolist() if not member.is_dir()]
    except (OSError, zipfile.BadZipFile) as error:
        if must_open:
            raise InputError(f"{path.name} cannot be read: {error}. It may be cut short: download it again.") from None
        return []
    return [name for name in names if not PurePosixPath(name).name.startswith(_LITTER)]
