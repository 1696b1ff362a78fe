"""Swapping, keeping and restoring releases, with links and without."""

import errno
import os
from pathlib import Path

import pytest

from prevalence.cli import main
from prevalence.errors import CannotWriteError, InputError
from prevalence.release import releases as module
from prevalence.release.publish import publish
from prevalence.release.releases import DATABASE, Releases
from prevalence.warehouse import Run
from support import fingerprint
from village import village


@pytest.fixture(params=["links", "exchange", "renames"])
def releases(request, tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EPERM, "no links here")

    if request.param != "links":
        monkeypatch.setattr(Path, "symlink_to", refuse)
    if request.param == "renames":
        monkeypatch.setattr(module, "_exchange", lambda *_: False)
    return Releases(tmp_path)


def release(releases, content):
    with releases.new("20260101") as folder:
        (folder / DATABASE).write_text(content)


def current(releases):
    return (releases.current / DATABASE).read_text()


def test_releases_are_kept_pruned_and_restored(releases, capsys):
    for content in "abcd":
        release(releases, content)
        releases.prune(keep=3)
    assert current(releases) == "d"
    assert main(["restore", str(releases.out)]) == 0
    assert current(releases) == "c"
    assert main(["restore", str(releases.out), "00002-20260101"]) == 0
    assert current(releases) == "b"
    assert main(["restore", str(releases.out)]) == main(["restore", str(releases.out), "00001-20260101"]) == 1
    capsys.readouterr()
    main(["releases", str(releases.out)])
    assert capsys.readouterr().out.splitlines() == ["00002-20260101 (current)", "00003-20260101", "00004-20260101"]
    assert sorted(path.name for path in releases.out.iterdir()) == ["current", "releases", "work"]


def test_a_damaged_release_is_not_restored(releases, capsys):
    for content in "ab":
        release(releases, content)
    (releases.folder / releases.ids()[0] / DATABASE).unlink()
    assert main(["restore", str(releases.out)]) == 1
    assert f"has lost {DATABASE}" in capsys.readouterr().err
    assert current(releases) == "b"


@pytest.mark.parametrize("step", range(1, 6))
def test_a_death_after_any_rename_loses_nothing(releases, step):
    release(releases, "old")
    if (child := os.fork()) == 0:
        calls = iter(range(1, 99))

        def dying(function):
            def wrapper(*arguments):
                try:
                    return function(*arguments)
                finally:
                    if next(calls) == step:
                        os._exit(9)

            return wrapper

        os.rename, os.replace, module._exchange = dying(os.rename), dying(os.replace), dying(module._exchange)
        release(releases, "new")
        os._exit(0)
    os.waitpid(child, 0)
    releases.lock()
    assert current(releases) in ("old", "new")
    release(releases, "next")
    assert current(releases) == "next"


def test_a_full_disk_leaves_the_last_release(releases, monkeypatch):
    warehouse = village(releases.out)
    warehouse.ref("build_info")
    arguments = warehouse.connection, [("build_info", "table")], {}, Run.of(warehouse.ref("study")), False, []
    publish(*arguments)
    before = fingerprint(releases.current)

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        with pytest.raises(CannotWriteError, match=r"No space left.*The last one is unchanged"):
            publish(*arguments)
    assert fingerprint(releases.current) == before
    assert [path.name for path in releases.folder.iterdir()] == releases.ids()
    publish(*arguments)
    assert releases.current_id().startswith("00002")


@pytest.mark.skipif(os.name == "nt", reason="it reads POSIX permissions")
@pytest.mark.parametrize("is_old", [False, True])
def test_the_work_folder_is_private_and_releases_follow_the_umask(tmp_path, is_old):
    out, before = tmp_path / "out", os.umask(0o022)
    try:
        if is_old:
            (out / "work").mkdir(parents=True)
        Releases(out).lock()
        with Releases(out).new("stamp") as folder:
            (folder / "table").touch()
    finally:
        os.umask(before)
    modes = [(out / name).stat().st_mode & 0o777 for name in ("work", ".", "current", "current/table")]
    assert modes == [0o700, 0o755, 0o755, 0o644]


@pytest.mark.skipif(os.name == "nt", reason="it reads POSIX permissions")
def test_an_open_work_folder_that_cannot_be_closed_is_refused(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    (tmp_path / "work").mkdir()
    (tmp_path / "work").chmod(0o777)
    monkeypatch.setattr(os, "chmod", refuse)
    with pytest.raises(InputError, match="work is another account's, so it cannot be made private"):
        Releases(tmp_path).lock()
