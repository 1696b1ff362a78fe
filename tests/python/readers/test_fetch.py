"""Downloads, from a server of the test's own on loopback."""

import gzip
import hashlib
import json
import shutil
import socket
import ssl
import subprocess
import threading
import time
import zlib
from collections import Counter
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from prevalence.cli import main
from prevalence.errors import InputError
from prevalence.readers.fetch import fetch
from prevalence.readers.folder import Located
from support import write_study
from village import SETTINGS

BODY = b"area,n\n" + b"A,1\n" * 50_000


@pytest.fixture
def server(monkeypatch, request):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    hits = Counter()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            hits[self.path] += 1
            is_early = hits[self.path] < 3
            body = b"\xef\xbb\xbf<!DOCTYPE html><p>Moved</p>" if self.path == "/page" else BODY
            body = gzip.compress(BODY)[:-20] if self.path == "/half.gz" else body
            body = {"/once": gzip.compress(BODY), "/twice": gzip.compress(gzip.compress(BODY))}.get(self.path, body)
            packed = {"/half": gzip.compress(BODY)[:-99], "/bomb": gzip.compress(BODY * 300 * (self.path == "/bomb"))}
            body = (packed | {"/deflated": zlib.compress(BODY)}).get(self.path, body)
            early = {"/busy": 503, "/making": 202, "/wait": 429, "/until": 503} if is_early else {}
            status = ({"/gone": 404, "/no": 403, "/pending": 202, "/part": 206, "/tomorrow": 429} | early).get(
                self.path, 200
            )
            body = b'{"status": "Pending"}' if status == 202 or self.path == "/json" else body
            self.send_response(status)
            waits = {"/wait": "20", "/until": formatdate(time.time() + 21, usegmt=True), "/tomorrow": "86400"}
            if self.path in waits:
                self.send_header("Retry-After", waits[self.path])
            if self.path in ("/once", "/twice", "/half", "/bomb", "/deflated"):
                self.send_header("Content-Encoding", "deflate" if self.path == "/deflated" else "gzip")
            if self.path != "/half":
                self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[:100_000] if self.path == "/cut" or (self.path == "/flaky" and is_early) else body)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        if "certificate" in request.fixturenames:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(request.getfixturevalue("certificate"))
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.01}).start()
        yield f"http://127.0.0.1:{server.server_port}", hits
        server.shutdown()


def test_the_command_records_hashes_and_skips_what_it_has(server, tmp_path):
    address, hits = server
    study = write_study(tmp_path, SETTINGS | {"downloads": {"a.csv": f"{address}/a"}})
    arguments = ["fetch", str(study), "--data", str(tmp_path / "data")]
    assert main(arguments) == main(arguments) == 0
    assert hits["/a"] == 1
    record = json.loads((tmp_path / "data/downloads.json").read_text())
    assert record["a.csv"]["sha256"] == hashlib.sha256(BODY).hexdigest()
    (tmp_path / "data/a.csv").write_text("spoilt")
    assert main(arguments) == main([*arguments, "--force"]) == 0
    assert (hits["/a"], (tmp_path / "data/a.csv").read_bytes()) == (3, BODY)


@pytest.mark.parametrize("path", ["/busy", "/flaky", "/making"])
def test_a_passing_fault_is_retried(server, tmp_path, path):
    fetch({"a.csv": server[0] + path}, tmp_path, False, print, pause=0)
    assert (tmp_path / "a.csv").read_bytes() == BODY


@pytest.mark.parametrize(
    ("path", "message", "attempts"),
    [
        ("/gone", "answered 404", 1),
        ("/page", "gave a web page", 1),
        ("/json", "gave a web page", 1),
        ("/pending", "answered 202: it is busy or not ready", 4),
        ("/part", "answered 206", 1),
        ("/tomorrow", "asks for a wait of 86,400 seconds", 1),
        ("/no", "answered 403: the site or your network refuses access", 1),
        ("/cut", "could not be downloaded: it arrived cut short", 4),
        ("/half", "could not be downloaded: it arrived cut short", 4),
        ("/bomb", "unpacks to more than the limit of 50,000,000 bytes", 1),
        ("/a", "could not be downloaded", 4),
    ],
)
def test_a_failure_leaves_the_old_file_and_no_half_of_a_new_one(server, tmp_path, path, message, attempts):
    (address, hits), name = server, "old.zip" if path == "/a" else "old.csv"
    (tmp_path / name).write_text("old")
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        fetch({name: address + path, "other.csv": f"{address}/other"}, tmp_path, False, print, pause=0)
    assert hits[path] == attempts
    assert (tmp_path / name).read_text() == "old"
    assert {one.name for one in tmp_path.iterdir()} == {name, "other.csv", "downloads.json"}


@pytest.mark.parametrize("path", ["/wait", "/until"])
def test_it_waits_as_long_as_it_is_asked_to(server, tmp_path, monkeypatch, path):
    monkeypatch.setattr(time, "sleep", (waits := []).append)
    fetch({"a.csv": server[0] + path}, tmp_path, False, print)
    assert waits == pytest.approx([20, 20], abs=5)
    assert (tmp_path / "a.csv").read_bytes() == BODY


@pytest.mark.parametrize(
    ("name", "path"), [("a.csv.gz", "/once"), ("a.csv.gz", "/twice"), ("a.csv", "/once"), ("a.csv", "/deflated")]
)
def test_a_file_that_is_packed_for_the_transfer_can_be_read(server, tmp_path, name, path):
    fetch({name: server[0] + path}, tmp_path, False, print)
    assert Located(tmp_path / name).read() == BODY


@pytest.mark.parametrize("path", ["/half.gz", "/plain"])
def test_a_packed_file_must_reach_its_end(server, tmp_path, path):
    with pytest.raises(InputError, match="could not be downloaded"):
        fetch({"a.csv.gz": server[0] + path}, tmp_path, False, print, pause=0)
    assert not list(tmp_path.iterdir())


def test_a_download_cannot_leave_the_data_folder(tmp_path, capsys):
    study = write_study(tmp_path, SETTINGS | {"downloads": {"../a.csv": "http://127.0.0.1/a"}})
    assert main(["check", str(study)]) == 1
    assert "plain file name" in capsys.readouterr().err


@pytest.fixture
def certificate(tmp_path_factory):
    path = tmp_path_factory.mktemp("certificate") / "own.pem"
    options = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout -"
    path.write_bytes(subprocess.run(["openssl", *options.split()], capture_output=True, check=True).stdout)
    return path


@pytest.mark.skipif(not shutil.which("openssl"), reason="it makes a certificate with openssl")
def test_an_untrusted_certificate_is_named_with_a_cure_that_works(server, certificate, tmp_path, monkeypatch):
    downloads = {"a.csv": server[0].replace("http:", "https:") + "/a"}
    with pytest.raises(InputError, match=r"a certificate that is not trusted.*REQUESTS_CA_BUNDLE"):
        fetch(downloads, tmp_path, False, print, pause=0)
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", "absent.pem")
    with pytest.raises(InputError, match=r"REQUESTS_CA_BUNDLE names absent\.pem, which does not exist"):
        fetch(downloads, tmp_path, False, print, pause=0)
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(certificate))
    fetch(downloads, tmp_path, False, print, pause=0)
    assert (tmp_path / "a.csv").read_bytes() == BODY


def test_a_refused_connection_is_not_taken_for_a_moved_file(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="the connection failed"):
            fetch({"a.csv": f"http://127.0.0.1:{deaf.getsockname()[1]}/a"}, tmp_path, False, print, pause=0)
