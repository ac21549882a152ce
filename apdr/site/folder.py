"""Put a site's files in a folder, and touch nothing there that an earlier build did not write."""

import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

from apdr.outputs import write_files
from apdr.site.errors import SiteError

# It marks a folder as a site, lists the site's files, and tells an open tab of a new build.
MANIFEST = "apdr-site.json"


def earlier_files(folder: Path) -> set[Path]:
    """Those of the site in this folder. Raises SiteError if it holds something else."""
    if folder.exists() and not folder.is_dir():
        raise SiteError(f"{folder} is a file. Name a folder that is new or empty.")
    if not folder.exists() or not any(folder.iterdir()):
        return set()
    try:
        names = json.loads((folder / MANIFEST).read_bytes())["files"]
        paths = {folder / name for name in (*names, MANIFEST)}
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        raise SiteError(
            f"{folder} is not empty, and is not a site that apdr made, so it is left as it is. "
            "Name a folder that is new or empty."
        ) from None
    return {path for path in paths if path.resolve().is_relative_to(folder.resolve())}


def write_site(
    folder: Path, files: Mapping[str, bytes], build: str, warn: Callable[[str], object]
) -> None:
    """All are written before any takes its place, which they do in their order.

    So with the pages last, a visitor finds the old site whole, or else the new.
    """
    earlier = earlier_files(folder)
    manifest = json.dumps({"build": build, "files": sorted(files)}, indent=1).encode()
    paths = {folder / name: contents for name, contents in {**files, MANIFEST: manifest}.items()}
    new_folders = {parent for path in paths for parent in path.parents if not parent.exists()}
    try:
        for parent in sorted(new_folders):
            parent.mkdir(exist_ok=True)
        write_files(paths, warn, disposable=lambda path: path in map(Path.resolve, earlier))
    except BaseException:
        _remove_if_empty(new_folders)
        raise
    stale = earlier - paths.keys()
    for path in stale:
        with suppress(OSError):
            path.unlink()
    _remove_if_empty({path.parent for path in stale})


def _remove_if_empty(folders: set[Path]) -> None:
    for folder in sorted(folders, reverse=True):
        with suppress(OSError):
            folder.rmdir()
