"""Downloads a study's open files."""

import codecs
import gzip
import json
import time
import zipfile
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import mktime_tz, parsedate_tz
from pathlib import Path
from typing import Any

import requests
from tqdm import tqdm

from prevalence.errors import InputError
from prevalence.readers.folder import Located, sha256_of
from prevalence.study import limits

RECORD = "downloads.json"
_ATTEMPTS = 4
# A 202 means that the file is still being made.
_WORTH_RETRYING = (202, 408, 429, 500, 502, 503, 504)
_LONGEST_WAIT = 300
_GZIP_MARK = b"\x1f\x8b"
_MOVED = "Addresses move with each release: check downloads in study.yml."


def fetch(downloads: dict[str, str], folder: Path, force: bool, say: Callable[[str], None], pause: float = 2) -> None:
    """Get each file that is not already there from the same address. One that fails does not stop the others."""
    problems = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        record = _read_record(folder)
        for name, address in downloads.items():
            path, known = folder / name, record.get(name, {})
            if (
                not force
                and known.get("address") == address
                and path.exists()
                and sha256_of(path) == known.get("sha256")
            ):
                say(f"{name} is already here.")
                continue
            try:
                _download(address, path, pause)
            except InputError as error:
                problems.append(f"{name}: {error}")
                continue
            fetched_at = datetime.now(UTC).isoformat(timespec="seconds")
            record[name] = {"address": address, "sha256": sha256_of(path), "fetched_at": fetched_at}
            _part(folder / RECORD).write_text(json.dumps(record, indent=2) + "\n")
            _part(folder / RECORD).replace(folder / RECORD)
            say(f"{name}: {path.stat().st_size:,} bytes, SHA-256 {record[name]['sha256']}")
    except OSError as error:
        problems.append(f"{folder} cannot be written ({error.strerror}). Free some space, or choose another --data.")
    if problems:
        raise InputError("\n".join(problems))


def _read_record(folder: Path) -> dict[str, Any]:
    try:
        return dict(json.loads((folder / RECORD).read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        return {}


def _part(path: Path) -> Path:
    """Hidden, so that no input pattern matches it."""
    return path.with_name(f".{path.name}.part")


def _download(address: str, path: Path, pause: float) -> None:
    try:
        for attempt in range(1, _ATTEMPTS + 1):
            try:
                _stream(address, _part(path), path.name)
                _part(path).replace(path)
                return
            except requests.RequestException as error:
                status = error.response.status_code if error.response is not None else None
                if status not in (None, *_WORTH_RETRYING):
                    raise InputError(f"{address} answered {status}. {_MOVED}") from None
                if (wait := _wait_asked_for(error.response)) > _LONGEST_WAIT:
                    raise InputError(f"{address} asks for a wait of {wait:,.0f} seconds. Fetch again then.") from None
                if attempt == _ATTEMPTS and status:
                    raise InputError(
                        f"{address} answered {status}: it is busy or not ready. Fetch again later."
                    ) from None
                if attempt == _ATTEMPTS:
                    raise InputError(f"{address} could not be downloaded ({type(error).__name__}). {_MOVED}") from None
                time.sleep(max(wait, pause * 2 ** (attempt - 1)))
    finally:
        _part(path).unlink(missing_ok=True)


def _wait_asked_for(response: requests.Response | None) -> float:
    """In seconds. Retry-After holds a number of them, or a date."""
    stated = response.headers.get("Retry-After", "").strip() if response is not None else ""
    if stated.isdecimal():
        return float(stated)
    moment = parsedate_tz(stated)
    return mktime_tz(moment) - time.time() if moment else 0


def _stream(address: str, part: Path, name: str) -> None:
    with requests.get(address, stream=True, timeout=60) as response:
        if response.status_code != 200:
            raise requests.HTTPError(response=response)
        stated = response.headers.get("Content-Length", "")
        size = int(stated) if stated.isdigit() else None
        is_unpacked = "gzip" in response.headers.get("Content-Encoding", "").lower()
        with part.open("wb") as file, tqdm(desc=name, total=size, unit="B", unit_scale=True, disable=None) as bar:
            for chunk in response.iter_content(1 << 16):
                bar.update(file.write(chunk))
                limits.refuse_above(limits.FILE_BYTES, max(size or 0, file.tell()), f"{address} gives", "bytes", "")
    with part.open("rb") as file:
        start = file.read(200).removeprefix(codecs.BOM_UTF8).lstrip()
    if not start or start.startswith(b"<") or (start.startswith(b"{") and "json" not in name.lower()):
        raise InputError(f"{address} gave {'a web page' if start else 'nothing'} and not the file. {_MOVED}")
    # Some servers describe a .gz file's own packing as that of the transfer, so it arrives unpacked.
    if is_unpacked and name.lower().endswith(".gz") and not start.startswith(_GZIP_MARK):
        part.write_bytes(gzip.compress(part.read_bytes(), mtime=0))
    if not _is_whole(part, name):
        raise requests.exceptions.ContentDecodingError


def _is_whole(part: Path, name: str) -> bool:
    """A server need not state the length, but packed files show where they end."""
    if name.lower().endswith((".zip", ".xlsx")):
        return zipfile.is_zipfile(part)
    if not name.lower().endswith(".gz"):
        return True
    with part.open("rb") as file, suppress(InputError):
        return file.read(2) == _GZIP_MARK and bool(Located(part).read())
    return False
