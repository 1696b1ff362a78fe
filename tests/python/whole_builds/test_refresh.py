"""Real builds, killed and crowded, while a reader holds the published database open."""

import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from prevalence.release.releases import Releases
from support import Release, build, command, fingerprint, write_study
from village import FILES, SETTINGS, YOUNG, YOUNG_SMOKER

READER = """
import duckdb, sys
database = duckdb.connect(sys.argv[1], read_only=True)
for _ in sys.stdin:
    print(database.sql("select max(register) from qof_comparison").fetchall()[0][0], flush=True)
"""


def start(study, out):
    program = Path(sys.executable).with_name("prevalence")
    return subprocess.Popen([program, "build", study, "--out", out, "--verbose"], stdout=subprocess.PIPE, text=True)


def kill_after(process, model, how):
    assert any(line.strip().startswith(f"{model} (") for line in process.stdout)
    process.send_signal(how)
    process.stdout.read()


def kill_while_publishing(process, out):
    while not list(out.glob("releases/.incoming/*.parquet")):
        assert process.poll() is None
        time.sleep(0.002)
    process.kill()


@pytest.mark.skipif(sys.platform == "win32", reason="it reads the exit status of a POSIX kill")
def test_kills_rivals_and_readers_never_harm_a_release(tmp_path):
    out, study = tmp_path / "out", write_study(tmp_path, SETTINGS, **FILES)
    first = fingerprint(build(study, out).folder)
    write_study(tmp_path, SETTINGS, **FILES | {"qof": FILES["qof"].replace("60.0", "90")})
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", READER, out / "current/prevalence.duckdb"], **pipes) as reader:

        def register_seen():
            print(file=reader.stdin, flush=True)
            return float(reader.stdout.readline())

        assert register_seen() == 60
        for moment in ("study", "base_estimates", "publication"):
            how = signal.SIGTERM if moment == "study" else signal.SIGKILL
            with start(study, out) as process:
                if moment == "study":
                    assert any(line.startswith("[1/") for line in process.stdout)
                    rival = command("prevalence", "build", study, "--out", out, cwd=tmp_path)
                    assert (rival.returncode, rival.stderr.startswith("Another build is using")) == (3, True)
                kill_while_publishing(process, out) if moment == "publication" else kill_after(process, moment, how)
            assert process.returncode == (130 if how == signal.SIGTERM else -how)
            assert fingerprint(out / "current") == first

        summary = json.loads(command("prevalence", "build", study, "--out", out, "--json", cwd=tmp_path).stdout)
        assert register_seen() == 60
    assert (summary["exit_code"], summary["release"]) == (0, Releases(out).current_id())
    changes = Release(out).query("from release_changes where area_code = '007'").iloc[0]
    assert changes[["previous_register", "register", "is_large"]].tolist() == [60, 90, True]
    assert command("prevalence", "restore", out, cwd=tmp_path).returncode == 0
    assert fingerprint(out / "current") == first


@pytest.mark.skipif(sys.platform == "win32", reason="it reads POSIX permissions")
def test_a_build_whose_output_is_closed_publishes_and_keeps_its_work_private(tmp_path):
    out = tmp_path / "out"
    with start(write_study(tmp_path, SETTINGS, **FILES), out) as process:
        assert process.stdout.readline().startswith("Building")
        process.stdout.close()
    assert (process.returncode, (out / "work").stat().st_mode & 0o777) == (0, 0o700)
    [cases] = Release(out).query("from prevalence_estimates where area_code = 'P2'")["cases"]
    assert cases == pytest.approx(10 * YOUNG + 40 * YOUNG_SMOKER)
