"""The lessons on offer."""

import os
from pathlib import Path

from apdr.content import read_text
from apdr.lessons import limits

SERVED = "APDR_LESSON"  # the environment variable that `apdr --lesson` sets
# Stands for a file that cannot be read, and is followed by the cause. No text begins so.
UNREADABLE = b"\xff\0\xff"
_BUILT_IN = ("apdr", "homework")


def built_in() -> dict[str, bytes]:
    """Our own lessons' bytes, by name."""
    return {name: read_text(f"lessons/{name}.md").encode() for name in _BUILT_IN}


def shelf() -> dict[str, bytes]:
    """Each lesson's bytes, by name. The first is the default. A served file is read afresh."""
    if path := os.environ.get(SERVED):
        return {"served": _read(Path(path))} | built_in()
    return built_in()


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except OSError as error:  # the cause leaves out the path, since visitors see it
        return UNREADABLE + (error.strerror or "unknown cause").encode()
