"""Real builds, killed and crowded, while a reader holds the published database open."""

import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support import Release, build, command, fingerprint, write_study
from village import FILES, SETTINGS

READER = """
import duckdb, sys
database = duckdb.connect(sys.argv[1], read_only=True)
for _ in sys.stdin:
    print(database.sql("select max(register) from qof_comparison").fetchall()[0][0], flush=True)
"""


def start(study, out):
    program = Path(sys.executable).with_name("prevalence")
    return subprocess.Popen([program, "build", study, "--out", out], stdout=subprocess.PIPE, text=True)


def kill_after(process, model):
    assert any(line.strip().startswith(f"{model} (") for line in process.stdout)
    process.kill()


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
            with start(study, out) as process:
                if moment == "study":
                    process.stdout.readline()
                    time.sleep(1)
                    rival = command("prevalence", "build", study, "--out", out, cwd=tmp_path)
                    assert (rival.returncode, rival.stderr.startswith("Another build is using")) == (1, True)
                kill_while_publishing(process, out) if moment == "publication" else kill_after(process, moment)
            assert process.returncode == -signal.SIGKILL
            assert fingerprint(out / "current") == first

        build(study, out)
        assert register_seen() == 60
    changes = Release(out).query("from release_changes where area_code = '007'").iloc[0]
    assert changes[["previous_register", "register", "is_large"]].tolist() == [60, 90, True]
    assert command("prevalence", "restore", out, cwd=tmp_path).returncode == 0
    assert fingerprint(out / "current") == first
