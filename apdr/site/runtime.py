"""Pyodide and the wheels that run on it: pinned, fetched by the user's npm and pip, and cached."""

import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from apdr.site.errors import SiteError


class Download(NamedTuple):
    """A file from a registry."""

    name: str
    version: str
    sha256: str
    tags: str = "py3-none-any"

    @property
    def wheel(self) -> str:
        """The name of its file, if it is a wheel."""
        return f"{self.name}-{self.version}-{self.tags}.whl"


PYTHON, _PLATFORM = "3.14", "pyemscripten_2026_0_wasm32"
_COMPILED = f"cp314-cp314-{_PLATFORM}"
_TOOL_SECONDS = 900

PYODIDE = Download(
    "pyodide", "314.0.8", "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb"
)
# Each release of pydantic works with one release of pydantic_core alone.
WHEELS = (
    Download(
        "annotated_types",
        "0.8.0",
        "f072f4d804ea359e4eaf198b1af7a8b0943881a87f31bb764f8bf219bb9419e0",
    ),
    Download(
        "markdown_it_py",
        "4.4.0",
        "54aabf22be5c222fb6267aa11bed4c616658c7cee1ba0dc9bd87a1e3258395ad",
    ),
    Download(
        "mdit_py_plugins",
        "0.8.0",
        "f8a0ef23a46fd7f647512f9df77b66aefeabd9909ac0fa384ccfa5619c06f31d",
    ),
    Download("mdurl", "0.1.2", "84008a41e51615a49fc9966191ff91509e3c40b939176e643fd50a5c2196b8f8"),
    Download(
        "numpy",
        "2.6.0rc1",
        "e716de8a724cf127b8a0accf200d13cc1f985021dfa99894085ea60c16755da8",
        _COMPILED,
    ),
    Download(
        "pydantic", "2.14.4", "653a2ad9f6d8858529c77c72717d0ea991d6c6837fe683246b2f4b2bbfc3fadc"
    ),
    Download(
        "pydantic_core",
        "2.50.5",
        "b2910ec0fa5aeb9bef70156f2b79f4783978fdcfaa7b2f1b5d1814458d2e79a1",
        _COMPILED,
    ),
    Download(
        "typing_extensions",
        "4.16.0",
        "481caa481374e813c1b176ada14e97f1f67a4539ce9cfeb3f350d78d6370c2e8",
    ),
    Download(
        "typing_inspection",
        "0.4.5",
        "bc210535442b39e1bf2805e0c7a17dfd6a4ace760c84c7f7d16245d23a6b1c39",
    ),
)


class Runtime(NamedTuple):
    """Files whose checksums are the pinned ones."""

    pyodide: Path
    wheels: list[Path]


def cache_folder() -> Path:
    """Where this system keeps a user's caches."""
    if chosen := os.environ.get("XDG_CACHE_HOME"):
        return Path(chosen, "apdr")
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA", Path.home()), "apdr", "cache")
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Caches" / "apdr"
    return Path.home() / ".cache" / "apdr"


def fetch(archive: Path | None, tell: Callable[[str], object]) -> Runtime:
    """Only what the cache lacks is fetched. `archive` is Pyodide's, in place of npm's copy."""
    cache = cache_folder()
    cache.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=cache) as scratch:
        pyodide = _pyodide(archive, cache, Path(scratch), tell)
        missing = [wheel for wheel in WHEELS if not _matches(cache / wheel.wheel, wheel)]
        if missing:
            tell(f"Fetching {', '.join(wheel.name for wheel in missing)} with pip.")
            _download_wheels(missing, Path(scratch))
        for wheel in missing:
            _keep(Path(scratch, wheel.wheel), wheel, cache)
    return Runtime(pyodide, [cache / wheel.wheel for wheel in WHEELS])


def _pyodide(
    archive: Path | None, cache: Path, scratch: Path, tell: Callable[[str], object]
) -> Path:
    name, package = f"pyodide-{PYODIDE.version}.tgz", f"pyodide@{PYODIDE.version}"
    by_hand = f"Run `npm pack {package}` on any machine, and give its file as --runtime {name}."
    if archive is not None:
        shutil.copyfile(archive, scratch / name)
        if not _matches(scratch / name, PYODIDE):
            raise SiteError(f"{archive} is not {name}: its checksum differs. {by_hand}")
    elif _matches(cache / name, PYODIDE):
        return cache / name
    elif npm := shutil.which("npm"):
        tell(f"Fetching Pyodide {PYODIDE.version} with npm.")
        command = [npm, "pack", package, "--ignore-scripts", "--loglevel=error"]
        if failure := run_tool(command, scratch):
            raise SiteError(f"npm could not fetch Pyodide. {by_hand}\n{failure}")
    else:
        raise SiteError(f"npm, which fetches Pyodide, is not installed. {by_hand}")
    return _keep(scratch / name, PYODIDE, cache)


def _download_wheels(wheels: Sequence[Download], folder: Path) -> None:
    if importlib.util.find_spec("pip"):
        pip = [sys.executable, "-m", "pip"]
    elif found := shutil.which("pip3") or shutil.which("pip"):
        pip = [found]
    else:
        raise SiteError("pip, which fetches NumPy and pydantic for the browser, is not installed.")
    command = [
        *(*pip, "download", "--quiet", "--disable-pip-version-check", "--no-deps"),
        *("--only-binary=:all:", f"--platform={_PLATFORM}", f"--python-version={PYTHON}"),
        f"--dest={folder}",
        *(f"{wheel.name}=={wheel.version}" for wheel in wheels),
    ]
    if failure := run_tool(command):
        raise SiteError(f"pip could not fetch the packages for the browser.\n{failure}")


def run_tool(command: Sequence[str], folder: Path | None = None) -> str | None:
    """Returns the end of what it printed, if it failed."""
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_TOOL_SECONDS,
        )
    except subprocess.TimeoutExpired:
        return f"It was stopped after {_TOOL_SECONDS} seconds."
    except OSError as error:
        return str(error)
    if done.returncode == 0:
        return None
    lines = (done.stdout + done.stderr).strip().splitlines()[-6:]
    return "\n".join(line[:300] for line in lines) or f"It ended with status {done.returncode}."


def _matches(path: Path, pinned: Download) -> bool:
    return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == pinned.sha256


def _keep(path: Path, pinned: Download, cache: Path) -> Path:
    if not _matches(path, pinned):
        raise SiteError(f"The registry's {path.name} does not have the pinned checksum.")
    return path.replace(cache / path.name)
