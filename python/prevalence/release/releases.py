"""An output folder's releases, and the one that is current.

A release is written whole under a hidden name and then renamed into `releases/`, where it never changes.
`current` is then pointed at it in one step, so a reader sees either the old release or the new one.
"""

import ctypes
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from prevalence.errors import BusyError, CannotWriteError, InputError, listing, suggestion, without_passwords

DATABASE = "prevalence.duckdb"
DICTIONARY_FILE = "dictionary.csv"
# The keys of a team's own tables.
KEYS_FILE = "keys.json"
QUALITY_FILE = "data_quality.csv"
REPORT_FILE = "report.html"
# A release's name, and then the files that it must hold.
_ID_FILE = "RELEASE"
_locks: dict[Path, BaseFileLock] = {}


@dataclass(frozen=True)
class Releases:
    out: Path

    @property
    def current(self) -> Path:
        return self.out / "current"

    @property
    def folder(self) -> Path:
        return self.out / "releases"

    def ids(self) -> list[str]:
        """Oldest first."""
        return sorted(path.parent.name for path in self.folder.glob(f"[0-9]*/{_ID_FILE}"))

    def current_id(self) -> str | None:
        return (self.current / _ID_FILE).read_text().partition("\n")[0] if (self.current / _ID_FILE).exists() else None

    def lock(self) -> None:
        """Held until the process ends, however it ends. The holder then mends whatever a killed build left."""
        path = self.out.resolve() / "work" / "build.lock"
        if path in _locks:
            return
        try:
            _make_private(path.parent)
            lock = FileLock(path, thread_local=False)
            lock.acquire(blocking=False)
        except Timeout:
            raise BusyError(
                f"Another build is using {self.out}. Wait for it to end, or choose another --out."
            ) from None
        except OSError as error:
            raise CannotWriteError(f"{self.out} cannot be written ({error.strerror}). Choose another --out.") from None
        _locks[path] = lock
        self._clear_up()

    def refuse_foreign_current(self) -> None:
        """Publishing replaces `current`, so it must be something that a build made."""
        current = self.current
        if current.exists() and not (current / _ID_FILE).exists() and (current.is_file() or any(current.iterdir())):
            raise InputError(f"{current} exists and is not a release. Move it away, or choose another --out.")

    @contextmanager
    def new(self, stamp: str) -> Iterator[Path]:
        """A folder to fill. It becomes a release, and the current one, only if that ends without an error."""
        release_id = f"{int(max(self.ids(), default='0').partition('-')[0]) + 1:05d}-{stamp}"
        incoming = self.folder / ".incoming"
        shutil.rmtree(incoming, ignore_errors=True)
        try:
            incoming.mkdir(parents=True)
            yield incoming
            files = sorted(path.relative_to(incoming).as_posix() for path in incoming.rglob("*") if path.is_file())
            (incoming / _ID_FILE).write_text("\n".join([release_id, *files]) + "\n")
            _flush(incoming)
            incoming.rename(self.folder / release_id)
            self.make_current(release_id)
        finally:
            shutil.rmtree(incoming, ignore_errors=True)

    def whole(self, release_id: str) -> Path:
        """A release's own folder, if it still has all its files."""
        if release_id not in self.ids():
            typed = without_passwords(release_id)
            raise InputError(f'{self.out} has no release "{typed}". {suggestion(release_id, self.ids())}')
        files = (self.folder / release_id / _ID_FILE).read_text().splitlines()[1:]
        if lost := [name for name in files if not (self.folder / release_id / name).is_file()]:
            raise InputError(f"Release {release_id} has lost {listing(lost, 3)}. Choose another, or build again.")
        return self.folder / release_id

    def whole_current(self) -> Path:
        """By its own name, so that a build which ends meanwhile cannot mix two releases."""
        if (name := self.current_id()) is None:
            raise InputError(f"{self.current} is missing. Bring it back with `prevalence restore`, or build again.")
        return self.whole(name)

    def make_current(self, release_id: str) -> None:
        folder = self.whole(release_id)
        self._clear_up()
        try:
            staged = self.out / ".next"
            if not _link(staged, Path("releases", release_id)):
                _flush(shutil.copytree(folder, staged))
            self._swap_in(staged)
        finally:
            self._clear_up()

    def prune(self, keep: int) -> None:
        for release_id in self.ids()[:-keep]:
            if release_id != self.current_id():
                # Renamed first, so that half a release is never listed. One that is open on Windows stays for now.
                with suppress(OSError):
                    (self.folder / release_id).rename(self.folder / f".pruned-{release_id}")
        self._clear_up()

    def _swap_in(self, staged: Path) -> None:
        """In one step if the system can. Otherwise in two renames, between which `current` is absent but not lost."""
        try:
            staged.replace(self.current)
        except OSError:
            if not _exchange(staged, self.current):
                self.current.rename(self.out / ".previous")
                staged.rename(self.current)

    def _clear_up(self) -> None:
        previous = self.out / ".previous"
        if os.path.lexists(previous) and not os.path.lexists(self.current):
            previous.rename(self.current)
        for leftover in [previous, self.out / ".next", *self.folder.glob(".pruned-*")]:
            # A link is unlinked, and only a real folder is emptied.
            with suppress(OSError):
                leftover.unlink()
            shutil.rmtree(leftover, ignore_errors=True)


def is_in_a_release(path: Path) -> bool:
    return any((folder / _ID_FILE).is_file() and (folder / DATABASE).exists() for folder in (path, *path.parents))


def _make_private(work: Path) -> None:
    """It holds respondents' rows, and lies beside releases, which follow the umask so that they can be shared."""
    work.mkdir(mode=0o700, parents=True, exist_ok=True)
    try:
        work.chmod(0o700)
    except OSError:
        # A file system that keeps no permissions has the same for every folder, and the data are no better hidden.
        with tempfile.TemporaryDirectory(dir=work) as own:
            if Path(own).stat().st_mode & 0o077 < work.stat().st_mode & 0o077:
                raise CannotWriteError(
                    f"{work} is another account's, so it cannot be made private. Delete it: no release is in it."
                ) from None


def _link(link: Path, target: Path) -> bool:
    """A symbolic link or, on Windows, a junction, which needs no special rights. False if there are none."""
    try:
        if sys.platform == "win32":
            import _winapi

            _winapi.CreateJunction(str((link.parent / target).resolve()), str(link))
        else:
            link.symlink_to(target, target_is_directory=True)
    except (OSError, NotImplementedError):
        return False
    return True


def _flush(folder: Path) -> None:
    """So that a power cut cannot leave a published name on files that never reached the disk."""
    for path in folder.rglob("*"):
        if path.is_file():
            with path.open("rb+") as file:
                os.fsync(file.fileno())


def _exchange(one: Path, other: Path) -> bool:
    """Swap two folders in one step, on Linux file systems that can."""
    swap = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    working_directory, exchange = -100, 2
    return bool(swap and swap(working_directory, bytes(one), working_directory, bytes(other), exchange) == 0)
