"""The files that a visitor's Python is made of. canvas/site/python.js unpacks them.

Each is compressed here, since a plain server compresses nothing.
"""
# ruff: noqa: SIM905

import gzip
import hashlib
import io
import shutil
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Mapping
from fnmatch import fnmatchcase
from pathlib import Path

from apdr.site.own_files import own_files
from apdr.site.runtime import Runtime, cache_folder, run_tool

Files = Mapping[str, bytes]

_COMPILER = ("compile.js", "compile.py")
_RUNTIME_FILES = {
    "loader": "pyodide.mjs",
    "emscripten": "pyodide.asm.mjs",
    "interpreter": "pyodide.asm.wasm",
}
# What is left out is listed, and not what is kept, so that a rare import still finds its module.
_UNUSED_LIBRARY = """
    argparse.py compileall.py ctypes/* _pydatetime.py _pyio.py _pyrepl/* bdb.py cProfile.py
    configparser.py doctest.py ftplib.py http/* imaplib.py mailbox.py modulefinder.py
    multiprocessing/* optparse.py pdb.py pickletools.py plistlib.py poplib.py
    profile.py pstats.py pydoc.py smtplib.py socketserver.py sqlite3/* trace.py unittest/*
    urllib/request.py wave.py wsgiref/* xml/* xmlrpc/*
    encodings/cp[078]* encodings/iso* encodings/mac_* encodings/koi* encodings/euc*
""".split()
_UNUSED_PACKAGES = """
    */tests/* */conftest.py *_tests.*.so *.pyi *.pxd *.h *.a *.pc *.ini *.dist-info/*
    numpy/_core/_simd* numpy/_pyinstaller/* numpy/core/* numpy/f2py/* numpy/fft/* numpy/testing/*
    numpy/linalg/lapack_lite* numpy/polynomial/* numpy/random/_examples/*
    pydantic/experimental/* pydantic/mypy.py pydantic/v1/*
""".split()


def _is_among(name: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)


def _unzipped(archive: Path | io.BytesIO, unused: Iterable[str]) -> Files:
    with zipfile.ZipFile(archive) as opened:
        names = [name for name in opened.namelist() if not _is_among(name, ["*/", *unused])]
        return {name: opened.read(name) for name in names}


def tar(files: Files) -> bytes:
    """The same files always give the same bytes."""
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=tarfile.USTAR_FORMAT) as archive:
        for name, contents in sorted(files.items()):
            entry = tarfile.TarInfo(name)
            entry.size = len(contents)
            archive.addfile(entry, io.BytesIO(contents))
    return packed.getvalue()


def _compressed(contents: bytes) -> bytes:
    return gzip.compress(contents, mtime=0)


def python_files(runtime: Runtime, tell: Callable[[str], object]) -> dict[str, bytes]:
    """By the names that python.js knows them by, in the order in which it needs them."""
    with tarfile.open(runtime.pyodide) as archive:
        pyodide = {
            Path(entry.name).name: contents.read()
            for entry in archive
            if (contents := archive.extractfile(entry))
        }
    packages: dict[str, bytes] = {}
    for wheel in runtime.wheels:
        packages |= _unzipped(wheel, _UNUSED_PACKAGES)
    library = _unzipped(io.BytesIO(pyodide["python_stdlib.zip"]), _UNUSED_LIBRARY)
    sources = {"library": tar(library), "packages": tar(packages), "apdr": tar(own_files())}
    files = {name: _compressed(pyodide[file]) for name, file in _RUNTIME_FILES.items()}
    return files | _compiled(sources, pyodide, tell)


def _compiled(sources: Files, pyodide: Files, tell: Callable[[str], object]) -> dict[str, bytes]:
    """With bytecode in place of each module, if Node is there to run Pyodide's compiler."""
    scripts = {name: Path(__file__).with_name(name).read_bytes() for name in _COMPILER}
    compiler = b"".join([*scripts.values(), pyodide["package.json"]])
    cached = {
        name: cache_folder() / f"{name}-{hashlib.sha256(compiler + source).hexdigest()[:24]}.gz"
        for name, source in sources.items()
    }
    files = {name: found for name, path in cached.items() if (found := _read_if_whole(path))}
    missing = {name: source for name, source in sources.items() if name not in files}
    if missing:
        with tempfile.TemporaryDirectory(dir=cache_folder()) as scratch:
            failure = _compile(missing, {**pyodide, **scripts}, Path(scratch), tell)
            if failure:
                tell(f"The site will work, but its Python will start more slowly. {failure}")
            for name in missing:
                files[name] = _compressed(Path(scratch, name).read_bytes())
                if not failure:
                    _replace_cached(cached[name], files[name], Path(scratch))
    return {name: files[name] for name in sources}


def _compile(
    archives: Files, tools: Files, folder: Path, tell: Callable[[str], object]
) -> str | None:
    """Leaves each archive in the folder, compiled if it can be. Returns why not."""
    for name, contents in {**tools, **archives}.items():
        (folder / name).write_bytes(contents)
    node = shutil.which("node")
    if node is None:
        return "Node is not installed, so the modules could not be compiled."
    tell("Compiling the Python for the browser.")
    script = (folder / "compile.js").rename(folder / "compile.mjs")
    if failure := run_tool([node, script.name, *archives], folder):
        return f"Node could not compile the modules:\n{failure}"
    return None


def _read_if_whole(path: Path) -> bytes | None:
    try:
        contents = path.read_bytes()
        gzip.decompress(contents)
    except (OSError, EOFError, zlib.error):
        return None
    return contents


def _replace_cached(path: Path, contents: bytes, scratch: Path) -> None:
    """Only the latest of each archive is kept."""
    for older in path.parent.glob(f"{path.name.partition('-')[0]}-*.gz"):
        older.unlink(missing_ok=True)
    (scratch / path.name).write_bytes(contents)
    (scratch / path.name).replace(path)
