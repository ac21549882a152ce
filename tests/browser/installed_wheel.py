"""As a wheel built from git and installed in a clean environment, `apdr` serves the same app.

For `make test-installed`. Its name keeps it out of `make test`.
"""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from playwright.sync_api import expect

from harness.server import Server
from tests.browser.helpers import SIGNS

ROOT = Path(__file__).parents[2]
SOURCES = (
    "apdr",
    "pages",
    ".streamlit",
    "app.py",
    "pyproject.toml",
    "requirements.txt",
    "README.md",
)
SETTINGS = """
from apdr.server.launch import app_path
from streamlit import config
config._main_script_path = str(app_path())
print(app_path(), *map(config.get_option, ["runner.postScriptGC", "browser.gatherUsageStats"]))
"""


def run(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.timeout(1800)  # it downloads every dependency
def test_install(visit, tmp_path):
    source, scripts = (
        tmp_path / "source",
        Path(sysconfig.get_path("scripts", "venv", {"base": tmp_path / "env"})),
    )
    for name in SOURCES:
        source.mkdir(exist_ok=True)
        if (ROOT / name).is_dir():
            shutil.copytree(
                ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__")
            )
        else:
            shutil.copy(ROOT / name, source)
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for arguments in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "Copy"]):
        run("git", *arguments, cwd=source)
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", f"git+{source.as_uri()}", cwd=tmp_path)
    venv.create(tmp_path / "env")
    pip = (sys.executable, "-m", "pip", "--python", scripts / "python")
    run(*pip, "install", "--no-compile", *tmp_path.glob("*.whl"), cwd=tmp_path)
    source.rename(tmp_path / "gone")

    path, *settings = run(scripts / "python", "-c", SETTINGS, cwd=tmp_path).rsplit(maxsplit=2)
    assert Path(path).resolve().is_relative_to(tmp_path.resolve() / "env")
    assert (Path(path).parents[1] / "py.typed").exists()
    assert settings == ["False", "False"]
    with Server([scripts / "apdr", "--no-browser", "--port={port}"], tmp_path) as installed:
        for page, sign in (SIGNS | {"Applications?problem=data": "A plane separates"}).items():
            me = visit(page, url=installed.url, color_scheme="dark")
            expect(me.text(sign).first).to_be_visible()
            expect(me["stApp"]).to_have_css("background-color", "rgb(18, 22, 28)")
