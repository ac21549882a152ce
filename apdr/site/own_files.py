"""The part of apdr that goes to the browser: all that `engine.py` can come to import, and data."""

import ast
from collections.abc import Iterator
from pathlib import Path

_ROOT = Path(__file__).parents[2]
_ENTRIES = ("apdr.site.engine", "apdr.site.runner")
# The canvas's files are for the export that holds a canvas.
_DATA = ("content/**/*", "paper/*.json", "canvas/**/*.js", "canvas/*/*.css")


def _path(module: str) -> Path | None:
    stem = _ROOT.joinpath(*module.split("."))
    return next(filter(Path.is_file, (stem / "__init__.py", stem.with_suffix(".py"))), None)


def _imported(path: Path) -> Iterator[str]:
    """Names that may be modules. Imports within functions count too."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def own_files() -> dict[str, bytes]:
    """By their paths from `sys.path`."""
    waiting, seen, paths = list(_ENTRIES), set(), set()
    while waiting:
        module = waiting.pop()
        if module in seen or module.partition(".")[0] != "apdr":
            continue
        seen.add(module)
        waiting.append(module.rpartition(".")[0])
        if path := _path(module):
            paths.add(path)
            waiting.extend(_imported(path))
    for pattern in _DATA:
        found = filter(Path.is_file, (_ROOT / "apdr").glob(pattern))
        paths.update(path for path in found if path.suffix not in (".py", ".pyc"))
    return {path.relative_to(_ROOT).as_posix(): path.read_bytes() for path in paths}
