"""Replace each module in an archive by its bytecode. compile.js runs this in Pyodide."""

import importlib.util
import io
import marshal
import tarfile
from pathlib import Path

_HEADER = importlib.util.MAGIC_NUMBER + bytes(12)


def compile_archive(name: str) -> None:
    """Docstrings and assertions are dropped, except apdr's."""
    optimize = 0 if name == "apdr" else 2
    with (
        tarfile.open(fileobj=io.BytesIO(Path(name).read_bytes())) as sources,
        tarfile.open(name, "w", format=tarfile.USTAR_FORMAT) as compiled,
    ):
        for entry in sources:
            file = sources.extractfile(entry)
            assert file is not None
            contents = file.read()
            if entry.name.endswith(".py"):
                code = compile(contents, entry.name, "exec", dont_inherit=True, optimize=optimize)
                contents = _HEADER + marshal.dumps(code)
                entry.name, entry.size = f"{entry.name}c", len(contents)
            compiled.addfile(entry, io.BytesIO(contents))
