"""Downloads a study's open files."""

import codecs
import gzip
import json
import os
import shutil
import tempfile
import time
import zipfile
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from email.utils import mktime_tz, parsedate_tz
from pathlib import Path
from typing import Any

import requests
import urllib3
from tqdm import tqdm

from prevalence.errors import InputError
from prevalence.readers.folder import CHUNK_BYTES, sha256_of
from prevalence.study import limits

RECORD = "downloads.json"
_ATTEMPTS = 4
# A 202 means that the file is still being made.
_WORTH_RETRYING = (202, 408, 429, 500, 502, 503, 504)
_LONGEST_WAIT = 300
_GZIP_MARK = b"\x1f\x8b"
_MOVED = "Addresses move with each release: check downloads in study.yml."
_CUT_SHORT = (urllib3.exceptions.HTTPError, EOFError, gzip.BadGzipFile, zlib.error)
# The first that fits.
_CAUSES: list[tuple[Any, str]] = [
    (requests.exceptions.ProxyError, "the proxy did not connect. Check HTTPS_PROXY."),
    ((requests.Timeout, urllib3.exceptions.TimeoutError), "the server stopped answering. Fetch again later."),
    (_CUT_SHORT, "it arrived cut short or damaged. Fetch again later."),
    (requests.ConnectionError, "the connection failed. Check the address, your network and HTTPS_PROXY."),
    (Exception, f"the address leads to no file. {_MOVED}"),
]


def fetch(downloads: dict[str, str], folder: Path, force: bool, say: Callable[[str], None], pause: float = 2) -> None:
    """Get each file that is not already there from the same address. One that fails does not stop the others."""
    problems = []
    # requests would raise the same error as a full disk does.
    if (bundle := os.environ.get("REQUESTS_CA_BUNDLE")) and not Path(bundle).exists():
        raise InputError(f"REQUESTS_CA_BUNDLE names {bundle}, which does not exist. Correct it, or unset it.")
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
            except (requests.RequestException, *_CUT_SHORT) as error:
                response = getattr(error, "response", None)
                cause, may_pass = _fault_in(response.status_code) if response is not None else _fault_of(error)
                if may_pass and (wait := _wait_asked_for(response)) > _LONGEST_WAIT:
                    raise InputError(f"{address} asks for a wait of {wait:,.0f} seconds. Fetch again then.") from None
                if not may_pass or attempt == _ATTEMPTS:
                    raise InputError(f"{address} {cause}") from None
                time.sleep(max(wait, pause * 2 ** (attempt - 1)))
    finally:
        _part(path).unlink(missing_ok=True)


def _fault_in(status: int) -> tuple[str, bool]:
    """The cause and the cure, and whether it may pass."""
    if status in _WORTH_RETRYING:
        return f"answered {status}: it is busy or not ready. Fetch again later.", True
    if status in (401, 403, 407, 451):
        return f"answered {status}: the site or your network refuses access. Download the file in a browser.", False
    return f"answered {status}. {_MOVED}", False


def _fault_of(error: Exception) -> tuple[str, bool]:
    if "CERTIFICATE_VERIFY_FAILED" in str(error):
        cure = "If your network inspects traffic, set REQUESTS_CA_BUNDLE to the file of its own certificates."
        return f"has a certificate that is not trusted. {cure}", False
    cause = next(text for kinds, text in _CAUSES if isinstance(error, kinds))
    return f"could not be downloaded: {cause}", True


def _wait_asked_for(response: requests.Response | None) -> float:
    """In seconds. Retry-After holds a number of them, or a date."""
    stated = response.headers.get("Retry-After", "").strip() if response is not None else ""
    if stated.isdecimal():
        return float(stated)
    moment = parsedate_tz(stated)
    return mktime_tz(moment) - time.time() if moment else 0


def _stream(address: str, part: Path, name: str) -> None:
    with requests.get(address, stream=True, timeout=60, headers={"Accept-Encoding": "gzip"}) as response:
        if response.status_code != 200:
            raise requests.HTTPError(response=response)
        stated = response.headers.get("Content-Length", "")
        is_gzipped = "gzip" in response.headers.get("Content-Encoding", "").lower()
        size = int(stated) if stated.isdecimal() else None
        limits.refuse_above(limits.FILE_BYTES, size or 0, f"{address} gives", "bytes", "Is it the right file?")
        with part.open("wb") as file, tqdm(desc=name, total=size, unit="B", unit_scale=True, disable=None) as bar:
            # As it was sent, since requests would unpack half a file without complaint.
            for chunk in response.raw.stream(1 << 16, decode_content=not is_gzipped):
                bar.update(file.write(chunk))
                limits.refuse_above(
                    limits.FILE_BYTES, file.tell(), f"{address} gives", "bytes", "Is it the right file?"
                )
    is_gz = name.lower().endswith(".gz")
    # Some servers describe a .gz file's own packing as that of the transfer.
    if is_gzipped and (not is_gz or _start_of(part, gzip.open).startswith(_GZIP_MARK)):
        with tempfile.TemporaryFile(dir=part.parent) as plain:
            plain.writelines(_unpacked(part, address))
            plain.seek(0)
            with part.open("wb") as file:
                shutil.copyfileobj(plain, file)
    is_packed = is_gz and _start_of(part, open).startswith(_GZIP_MARK)
    start = _start_of(part, gzip.open if is_packed else open).removeprefix(codecs.BOM_UTF8).lstrip()
    if not start or start.startswith(b"<") or (start.startswith(b"{") and "json" not in name.lower()):
        raise InputError(f"{address} gave {'a web page' if start else 'nothing'} and not the file. {_MOVED}")
    # A server need not state the length, but packed files show where they end.
    if is_gz:
        deque(_unpacked(part, address), maxlen=0)
    elif name.lower().endswith((".zip", ".xlsx")) and not zipfile.is_zipfile(part):
        raise EOFError


def _start_of(path: Path, opener: Callable[..., Any]) -> bytes:
    with opener(path, "rb") as file:
        return bytes(file.read(200))


def _unpacked(part: Path, address: str) -> Iterator[bytes]:
    limit = limits.unpacked_bytes(part.stat().st_size)
    with gzip.open(part) as file:
        while chunk := file.read(CHUNK_BYTES):
            limits.refuse_above(limit, file.tell(), f"{address} unpacks to", "bytes", "Is it the right file?")
            yield chunk
