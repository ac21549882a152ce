"""The licences of the software that a site carries, as one text."""

import zipfile
from importlib import resources
from pathlib import Path

from apdr.site.runtime import PYODIDE, PYTHON, Runtime

_PYODIDE_SOURCE = f"https://github.com/pyodide/pyodide/tree/{PYODIDE.version}"
# Their archives come without a licence, so licences/ has one for each.
_KEPT_HERE = {
    "pyodide": f"Pyodide {PYODIDE.version}, whose source is at {_PYODIDE_SOURCE}",
    "python": f"Python {PYTHON}, in Pyodide",
    "emscripten": "Emscripten and musl, in Pyodide",
    "source-sans": "The font Source Sans",
}
_INTRODUCTION = """This site carries the software below. Its Python modules may be compiled to \
bytecode, and some
that the site does not use are left out. Nothing else in it is changed.
"""


def licences(runtime: Runtime) -> str:
    """Pyodide's, each wheel's, and those of the libraries in apdr/vendor."""
    package = Path(str(resources.files("apdr")))
    texts = {
        title: (package / "site" / "licences" / f"{name}.txt").read_bytes()
        for name, title in _KEPT_HERE.items()
    }
    for path in sorted(package.glob("vendor/*/LICEN[CS]E*")):
        texts[f"{path.parent.name}: {path.name}"] = path.read_bytes()
    for wheel in runtime.wheels:
        with zipfile.ZipFile(wheel) as opened:
            for name in opened.namelist():
                folder, _, inside = name.partition(".dist-info/")
                if "LICENSE" in inside.upper() and not name.endswith("/"):
                    texts[f"{folder}: {inside.removeprefix('licenses/')}"] = opened.read(name)
    rule = "=" * 80
    parts = (f"\n{rule}\n{title}\n{rule}\n\n{text.decode()}" for title, text in texts.items())
    return _INTRODUCTION + "".join(parts)
