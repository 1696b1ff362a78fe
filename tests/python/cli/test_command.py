"""What the command says, and its exit codes. `test_refresh.py` has a real rival build and a real interruption."""

import json
import re
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from prevalence.build import runner
from prevalence.cli import commands, main
from prevalence.cli.parser import parser
from prevalence.errors import BuildError, Exit
from prevalence.project import PROJECT_DIR


def test_every_command_and_argument_has_help():
    [choices] = [action.choices for action in parser()._actions if action.choices]
    assert {"build", "export", "init", "schema"} <= set(choices)
    for name, command in choices.items():
        assert command.description, name
        assert all(action.help for action in command._actions), name
        assert "Exit codes" in command.format_help()


def test_every_exit_code_is_documented():
    table = re.findall(r"^\| (\d+) \| `(\w+)`", (PROJECT_DIR / "docs/running.md").read_text(), re.MULTILINE)
    assert table == [(str(code.value), code.name.lower()) for code in Exit]
    assert re.findall(r"\d+", parser().epilog) == [number for number, _ in table]


@pytest.mark.parametrize(
    ("arguments", "code", "status", "message"),
    [
        (["build", "dmeo"], 1, "bad_input", 'Did you mean "demo"?'),
        (["build", "demo", "--threads", "0"], 2, "usage", "whole number from 1"),
        (["export", "out", "--period", "2024/26"], 2, "usage", "one year"),
        (["build", "demo", "--out", "file/out"], 5, "cannot_write", "cannot be written"),
        (["init", "file"], 5, "cannot_write", "cannot be written"),
    ],
)
def test_a_failure_is_one_json_summary(arguments, code, status, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    assert main([*arguments, "--json"]) == code
    printed = capsys.readouterr()
    summary = json.loads(printed.out)
    assert (summary["status"], summary["exit_code"]) == (status, code)
    assert message in summary["error"]
    assert printed.err.endswith(summary["error"] + "\n")


def test_quiet_prints_only_errors(tmp_path, capsys):
    assert main(["init", str(tmp_path), "--quiet"]) == 0
    assert capsys.readouterr() == ("", "")
    assert main(["init", str(tmp_path), "--quiet"]) == 1
    assert "already exists" in capsys.readouterr().err


@pytest.mark.parametrize(("is_signalled", "code"), [(False, 6), (True, 130)])
def test_a_bug_is_told_from_a_signal_that_a_library_disguised(is_signalled, code, monkeypatch):
    def fail():
        try:
            if is_signalled:
                signal.raise_signal(signal.SIGTERM)
        finally:
            raise RuntimeError("Query interrupted")

    monkeypatch.setattr(commands, "schema_text", fail)
    assert main(["schema"]) == code


@pytest.mark.parametrize(
    ("status", "message", "code", "opening"),
    [
        ("fail", "Got 3 results", 4, "The test node failed: Got 3 results"),
        ("error", "Python model failed:\n prevalence.errors.InputError: a.csv is empty.", 1, "a.csv is empty."),
        ("error", "Python model failed:\n prevalence.errors.CannotWriteError: The release", 5, "The release"),
        ("error", "IO Error: No space left on device", 5, "The disk is full."),
        ("error", "IO Error: Could not set lock on file", 3, "Another program"),
        ("error", "Out of Memory Error: failed to pin block", 6, "DuckDB needs more memory"),
        ("error", "Binder Error: no such column", 6, "Binder Error"),
        ("skipped", None, 6, "Nothing new"),
    ],
)
def test_each_way_for_dbt_to_stop_has_its_code(status, message, code, opening, tmp_path):
    results = [SimpleNamespace(node=SimpleNamespace(name="node"), status=status, message=message)]
    with pytest.raises(BuildError, match=f"^{opening}") as caught:
        runner.refuse_failure(
            SimpleNamespace(result=SimpleNamespace(results=results), exception=None), "node", tmp_path
        )
    assert caught.value.exit_code == code


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs a device that is always full")
def test_only_the_schema_fails_if_its_output_cannot_be_written(tmp_path):
    program = Path(sys.executable).with_name("prevalence")
    with Path("/dev/full").open("w") as full:
        lines = (["init", tmp_path, "--json"], ["init", tmp_path], ["schema"])
        codes = [subprocess.run([program, *one], stdout=full, stderr=full, check=False).returncode for one in lines]
    assert codes == [0, 1, 5]
