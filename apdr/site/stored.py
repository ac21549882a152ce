"""What a site's pages may draw on when it is built, and the files that they add."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import NamedTuple


class LessonFile(NamedTuple):
    """One that `--lesson` named, and that has been read without a fault."""

    name: str
    contents: bytes


@dataclass
class Build:
    """What a page may draw on, and the files that the pages have added."""

    lessons: Sequence[LessonFile] = ()
    files: dict[str, bytes] = field(default_factory=dict)

    def add(self, name: str, contents: bytes) -> str:
        """Returns the file's path from the site's root, which changes with its contents."""
        path, digest = PurePosixPath(name), hashlib.sha256(contents).hexdigest()[:12]
        hashed = f"assets/{path.stem}-{digest}{path.suffix}"
        self.files[hashed] = contents
        return hashed

    def add_json(self, name: str, value: object) -> str:
        """As `add`."""
        text = json.dumps(value, allow_nan=False, separators=(",", ":"))
        return self.add(f"{name}.json", text.encode())

    def add_folder(self, name: str, files: Mapping[str, bytes]) -> str:
        """As `add`, for files that name each other. The path ends in a slash."""
        folder = f"assets/{name}-{hashlib.sha256(b''.join(files.values())).hexdigest()[:12]}/"
        self.files |= {folder + path: contents for path, contents in files.items()}
        return folder
