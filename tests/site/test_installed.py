"""`apdr site` from a wheel, on a machine with no Node."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from apdr.content.examples import FIRST
from apdr.site import runtime
from harness.visitor import address_of
from tests.site.conftest import Visits


def test_a_wheel_builds_a_site_that_runs_without_node(browser, site, tmp_path):
    pip = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", Path(__file__).parents[2]]
    subprocess.run(pip, cwd=tmp_path, check=True, timeout=200)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)  # `python -m` looks here first
    fetched, cache = runtime.fetch(None, print), tmp_path / "cache" / "apdr"
    cache.mkdir(parents=True)
    for path in fetched.wheels:
        shutil.copy(path, cache)
    done = subprocess.run(
        [sys.executable, "-m", "apdr", "site", "public", "--runtime", fetched.pyodide],
        cwd=tmp_path,
        env=os.environ | {"PATH": "", "XDG_CACHE_HOME": str(cache.parent)},
        capture_output=True,
        text=True,
        timeout=200,
    )
    assert done.returncode == 0, done.stderr
    assert "will start more slowly. Node is not installed" in done.stderr
    licences = (tmp_path / "public" / "licences.txt").read_text("utf-8")
    assert all(f"\n{each.name}-{each.version}: " in licences for each in runtime.WHEELS)
    assert licences == (site / "licences.txt").read_text("utf-8")
    with Visits(browser, tmp_path / "public") as visit:
        visit(address_of(FIRST)).shows(FIRST)
