"""What a server asks of the operating system."""

import ctypes
import gc
import sys
from contextlib import suppress

_OPEN_FILES = 10_240  # the most that macOS grants
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # from malloc.h
_IDLE_BYTES = 4 * 2**20


def raise_open_file_limit() -> None:
    """Each visitor holds five descriptors, and macOS starts a process with a limit of 256."""
    if sys.platform == "win32":
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(_OPEN_FILES, hard)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def _glibc() -> ctypes.CDLL | None:
    """Not by platform.libc_ver(), which elsewhere reads Python's executable, and may be refused."""
    if sys.platform == "linux":
        with suppress(OSError):  # a static build can load no library
            libc = ctypes.CDLL(None)
            if hasattr(libc, "mallopt") and hasattr(libc, "malloc_trim"):  # musl has neither
                return libc
    return None


def limit_idle_memory() -> None:
    """Left to itself, glibc keeps up to 64 MB free in each thread's heap, which no trim returns."""
    if (glibc := _glibc()) is not None:
        glibc.mallopt(_M_TRIM_THRESHOLD, _IDLE_BYTES)
        glibc.mallopt(_M_MMAP_THRESHOLD, _IDLE_BYTES // 2)


def release_memory() -> None:
    """Collect all garbage, and have glibc return freed memory, which it would otherwise keep.

    What survives is frozen, so that Python's own collections need not visit the libraries again.
    That takes 0.1 s or more, during which no visitor is answered.
    """
    gc.unfreeze()
    gc.collect()
    gc.freeze()
    if (glibc := _glibc()) is not None:
        glibc.malloc_trim(0)
