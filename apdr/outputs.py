"""Write a command's output: each file whole or not at all, and no failure unreported."""

import errno
import filecmp
import io
import os
import secrets
import shutil
import stat
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from itertools import count
from pathlib import Path
from typing import Any, BinaryIO

_NAME_BYTES = 240  # file systems allow 255, and a backup's name needs room for its ending


class OutputError(Exception):
    """A failed write. The message names the output and the cause, in one line."""

    def __init__(self, output: object, cause: str) -> None:
        super().__init__(f"Cannot write {output}: {cause}.")


def write_files(
    files: Mapping[Path, bytes],
    warn: Callable[[str], object],
    disposable: Callable[[Path], bool] = lambda _: False,
) -> None:
    """Write every file under a temporary name, and only then rename each one.

    A file with other contents is backed up first, unless it is `disposable`, and `warn` is told
    where. A symbolic link is followed. A pipe or a device is written directly.
    """
    streams: dict[Path, bytes] = {}
    replacements: dict[Path, _Replacement] = {}
    with ExitStack() as cleanup:
        for path, data in files.items():
            with _blaming(path):
                if _is_stream(path):
                    streams[path] = data
                    continue
                new = _Replacement(path, data)
                first = replacements.setdefault(new.target, new)
                if first is new:
                    cleanup.callback(new.discard)
                    new.prepare(disposable)
                elif first.data != data:
                    raise OutputError(path, f"it is the same file as {first.path}")
        for path, data in streams.items():
            with _blaming(path):
                path.write_bytes(data)
        for new in replacements.values():
            with _blaming(new.path):
                new.temporary.replace(new.target)
            if new.backup is not None:
                warn(f"Replaced {new.path}. Its old contents are kept in {new.backup}.")


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(path, error.strerror or str(error)) from None


def _is_stream(path: Path) -> bool:
    try:
        return not stat.S_ISREG(path.stat().st_mode)
    except FileNotFoundError:
        return False


class _Replacement:
    """A file's new contents, and any backup of the old, beside it."""

    def __init__(self, path: Path, data: bytes) -> None:
        self.path, self.data = path, data
        self.target = path.resolve()
        self.temporary = self.target.with_name(f".apdr-{secrets.token_hex(8)}.tmp")
        self.backup: Path | None = None
        self._made_backup: Path | None = None

    def prepare(self, disposable: Callable[[Path], bool]) -> None:
        if not self.target.exists():
            _create(self.temporary, io.BytesIO(self.data), like=None)
            return
        os.close(os.open(self.target, os.O_WRONLY))  # a rename would replace a read-only file
        old = self.target.stat()
        _create(self.temporary, io.BytesIO(self.data), like=old)
        if old.st_size == 0 or _same_contents(self.target, self.temporary):
            return
        if not disposable(self.target):
            self.backup = self._back_up(old)

    def _back_up(self, old: os.stat_result) -> Path:
        """A copy under the first free name, or an earlier backup with the same contents."""
        beside = self.target if self.path.is_symlink() else self.path
        name, numbers = beside.name, count(1)
        while len(os.fsencode(name)) > _NAME_BYTES:
            name = name[:-1]
        while True:
            backup = beside.with_name(f"{name}.{next(numbers)}.bak")
            with suppress(FileExistsError), self.target.open("rb") as contents:
                _create(backup, contents, like=old)
                self._made_backup = backup
                return backup
            if not backup.is_symlink() and _same_contents(self.target, backup):
                return backup

    def discard(self) -> None:
        """Remove what was prepared. After the rename there is no temporary file, so all stays."""
        with suppress(OSError):
            self.temporary.unlink()
            if self._made_backup is not None:
                self._made_backup.unlink()


def _same_contents(first: Path, second: Path) -> bool:
    filecmp.clear_cache()  # it trusts sizes and times
    return os.access(second, os.R_OK) and filecmp.cmp(first, second, shallow=False)


def _create(path: Path, contents: BinaryIO, like: os.stat_result | None) -> None:
    """A new file, flushed to the disk, with the owner and permissions of `like` where allowed."""
    mode = 0o666 if like is None else 0o600
    file = open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode))  # noqa: SIM115
    try:
        with file:
            shutil.copyfileobj(contents, file)
            file.flush()
            os.fsync(file.fileno())
        if like is not None:
            _copy_permissions(like, path)
    except BaseException:
        path.unlink()
        raise


def _copy_permissions(like: os.stat_result, path: Path) -> None:
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(path, -1, like.st_gid)
            os.chown(path, like.st_uid, -1)  # only root may
    with suppress(OSError):  # FAT has no permissions
        path.chmod(stat.S_IMODE(like.st_mode))


class _Recorder(io.RawIOBase):
    """Passes bytes on until a write fails. It then holds the cause, and drops the rest."""

    def __init__(self, raw: Any) -> None:
        self._raw = raw
        self.cause: str | None = None

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._raw is not None and self._raw.isatty()

    def write(self, data: Any) -> int:
        if self._raw is None:
            self.cause = "it is closed"
        if self.cause is None:
            try:
                written = self._raw.write(data)
                if written is not None:
                    return written
                self.cause = os.strerror(errno.EAGAIN)
            except OSError as error:
                self.cause = error.strerror or str(error)
        return len(data)


@contextmanager
def checked_stdout() -> Iterator[None]:
    """If any write to standard output fails in the block, its end raises OutputError.

    A character that the encoding lacks is escaped: a Windows code page has no Greek.
    """
    if sys.stdout is None:
        raw, encoding = None, "utf-8"
    elif isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.flush()
        raw, encoding = getattr(sys.stdout.buffer, "raw", sys.stdout.buffer), sys.stdout.encoding
    else:  # a notebook's, or a string
        yield
        return
    recorder = _Recorder(raw)
    # The buffer also completes a short write, which `python -u` would not notice.
    buffer = io.BufferedWriter(recorder)
    stdout = io.TextIOWrapper(buffer, encoding, "backslashreplace", line_buffering=True)
    try:
        with redirect_stdout(stdout):
            yield
    finally:
        stdout.flush()
        if recorder.cause is not None:
            raise OutputError("standard output", recorder.cause)
