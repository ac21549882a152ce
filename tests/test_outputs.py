"""Files are written whole or not at all, and what they replace is kept."""

import errno
import os
import stat
from pathlib import Path

import pytest

from apdr.outputs import OutputError, write_files

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links, pipes and permissions")


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(files):
    """Returns the warnings."""
    warnings = []
    write_files({Path(name): data for name, data in files.items()}, warnings.append)
    return warnings


def folder():
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def fail_at(monkeypatch, owner, name, call, error):
    """That call of the function, counted from 1, raises the error."""
    usual, calls = getattr(owner, name), []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) == call:
            raise error
        return usual(*arguments)

    monkeypatch.setattr(owner, name, failing)


def test_each_version_is_kept_once_and_no_backup_is_overwritten():
    Path("a.2.bak").write_bytes(b"the user's")
    warnings = [write({"a": data}) for data in (b"", b"one", b"one", b"two", b"one", b"new")]
    assert folder() == {"a": b"new", "a.1.bak": b"one", "a.2.bak": b"the user's", "a.3.bak": b"two"}
    assert warnings == [[], [], []] + [
        [f"Replaced a. Its old contents are kept in a.{number}.bak."] for number in (1, 3, 1)
    ]


@pytest.mark.parametrize("bad", ["none/b", "a/b", "b" * 300])
def test_one_bad_output_stops_them_all(bad):
    write({"a": b"old"})
    with pytest.raises(OutputError, match=r"^Cannot write .*b: \w"):
        write({"a": b"new", "c": b"new", bad: b"new"})
    assert folder() == {"a": b"old"}


@pytest.mark.parametrize("call", [1, 2, 3, 4], ids=["a", "a's backup", "b", "b's backup"])
@pytest.mark.parametrize(
    ("error", "raised"),
    [(OSError(errno.ENOSPC, "No space"), OutputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_full_disk_or_an_interrupt_changes_nothing(monkeypatch, call, error, raised):
    write({"a": b"old a", "b": b"old b"})
    fail_at(monkeypatch, os, "fsync", call, error)
    with pytest.raises(raised):
        write({"a": b"new", "b": b"new"})
    assert folder() == {"a": b"old a", "b": b"old b"}


def test_a_refused_rename_loses_nothing(monkeypatch):
    """As on Windows, while another program has the file open."""
    write({"a": b"old a", "b": b"old b"})
    fail_at(monkeypatch, Path, "replace", 2, PermissionError(errno.EACCES, "Access is denied"))
    with pytest.raises(OutputError, match="Cannot write b: Access is denied"):
        write({"a": b"new", "b": b"new"})
    assert folder() == {"a": b"new", "a.1.bak": b"old a", "b": b"old b"}


def test_an_interrupt_just_after_the_rename_leaves_the_backup(monkeypatch):
    def replace(path, target):
        os.replace(path, target)  # noqa: PTH105
        raise KeyboardInterrupt

    write({"a": b"old"})
    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(KeyboardInterrupt):
        write({"a": b"new"})
    assert folder() == {"a": b"new", "a.1.bak": b"old"}


def test_a_file_named_twice():
    write({"a": b"old"})
    with pytest.raises(OutputError, match="it is the same file as a"):
        write({"a": b"new", Path.cwd() / "a": b"other"})
    assert folder() == {"a": b"old"}
    assert len(write({"a": b"new", Path.cwd() / "a": b"new"})) == 1
    assert folder() == {"a": b"new", "a.1.bak": b"old"}


@posix
@pytest.mark.parametrize("stem", ["a" * 254, "椭" * 84])
def test_names_at_the_length_limit(stem):
    write({stem + "1": b"first", stem + "2": b"second"})
    write({stem + "1": b"new", stem + "2": b"new"})
    assert sorted(folder().values()) == [b"first", b"new", b"new", b"second"]


@posix
def test_links_are_followed():
    Path("far").mkdir()
    write({"far/a": b"old"})
    for link, target in {"link": "far/a", "dangling": "far/b", "loop": "loop"}.items():
        Path(link).symlink_to(target)
    write({"link": b"a", "dangling": b"b"})
    assert folder() == {
        "link": b"a",
        "far/a": b"a",
        "far/a.1.bak": b"old",
        "dangling": b"b",
        "far/b": b"b",
    }
    with pytest.raises(OutputError, match="symbolic links"):
        write({"loop": b"c"})
    assert all(Path(link).is_symlink() for link in ("link", "dangling", "loop"))


@posix
def test_permissions_and_owner_stay_and_a_new_file_obeys_the_umask():
    def access(name):
        status = Path(name).stat()
        return stat.S_IMODE(status.st_mode), status.st_uid, status.st_gid

    write({"a": b"old"})
    Path("a").chmod(0o750)
    if os.geteuid() == 0:
        os.chown("a", 1234, 5678)
    before = access("a")
    Path("plain").touch()
    write({"a": b"new", "b": b"new"})
    assert (access("a"), access("a.1.bak"), access("b")) == (before, before, access("plain"))


@posix
@pytest.mark.parametrize("locked", ["shelf/a", "shelf"])
def test_what_is_read_only_stays_as_it_is(locked):
    Path("shelf").mkdir()
    write({"shelf/a": b"old"})
    Path(locked).chmod(0o555)
    if os.access(locked, os.W_OK):
        pytest.skip("root may write anywhere")
    with pytest.raises(OutputError, match="Cannot write shelf/a: Permission denied"):
        write({"b": b"new", "shelf/a": b"new"})
    assert folder() == {"shelf/a": b"old"}


@posix
def test_a_named_pipe_is_written_to_and_not_replaced():
    os.mkfifo("pipe")
    with os.fdopen(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        assert write({"pipe": b"new"}) == []
        assert reader.read() == b"new"
    assert [path.is_fifo() for path in Path().iterdir()] == [True]
