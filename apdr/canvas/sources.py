"""The canvas's JavaScript and CSS, as a host hands them to the browser. There is no build step."""

import json
import posixpath
import re
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parent
KATEX = _ROOT.parent / "vendor" / "katex"  # the lesson's player fetches these files as they are
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:async function|function|const|class) (\w+))", re.MULTILINE)
# Comments that start a line and end one, and indentation.
_SPARE = re.compile(r"^\s*(?://.*\n|/\*(?:(?!\*/)[\s\S])*\*/\n|)", re.MULTILINE)
_TYPE = re.compile(r"/\*\* @type .*?\*/ ")  # within a line
_CSS_SPACE = re.compile(r" (?=[{}])|(?<=[{;:]) ")


def text(name: str) -> str:
    """One file, by its path in this package."""
    return _TYPE.sub("", _SPARE.sub("", (_ROOT / name).read_text("utf-8")))


def _link(name: str, linked: dict[str, str]) -> str:
    """Add a module after those that it imports. Returns the name that its exports then have."""

    def imported(found: re.Match[str]) -> str:
        path = posixpath.normpath(posixpath.join(posixpath.dirname(name), found[2]))
        return f"const {found[1]} = {_link(path, linked)};"

    variable = re.sub(r"\W", "_", name)
    if name not in linked:
        source = _IMPORT.sub(imported, text(name))
        names, body = ", ".join(_EXPORT.findall(source)), _EXPORT.sub("", source)
        linked[name] = f"const {variable} = (() => {{\n{body}return {{ {names} }};\n}})();\n"
    return variable


@cache
def bundle(host: str) -> str:
    """Statements that define `host`, the exports of hosts/<host>.js, and `css`."""
    linked: dict[str, str] = {}
    entry = _link(f"hosts/{host}.js", linked)
    folders = {posixpath.dirname(name) for name in linked}
    sheets = (path.relative_to(_ROOT) for path in sorted(_ROOT.glob("*/*.css")))
    css = "".join(text(path.as_posix()) for path in sheets if path.parent.name in folders)
    css = _CSS_SPACE.sub("", css)
    return f"{''.join(linked.values())}const host = {entry};\nconst css = {json.dumps(css)};\n"
