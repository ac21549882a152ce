"""The canvas's JavaScript and CSS, as a host hands them to the browser."""

import hashlib
import json
from functools import cache
from pathlib import Path
from typing import Any


@cache
def sources() -> dict[str, Any]:
    """Each file's text by its path in this package, and a version that changes with any of them."""
    root = Path(__file__).parent
    paths = sorted(path for path in root.rglob("*") if path.suffix in (".js", ".css"))
    files = {path.relative_to(root).as_posix(): path.read_text("utf-8") for path in paths}
    return {"files": files, "version": hashlib.sha256(json.dumps(files).encode()).hexdigest()}
