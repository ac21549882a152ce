"""`apdr site`, with stand-ins for npm, pip and their files. tests/site drives a real site."""

import gzip
import hashlib
import io
import json
import os
import re
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner

from apdr.cli import main
from apdr.content import read_text
from apdr.outputs import OutputError
from apdr.site import archives, build, runtime
from apdr.site.folder import MANIFEST, write_site
from apdr.site.own_files import own_files
from apdr.site.pages import PAGES
from apdr.site.stored import LessonFile

WHEEL = "numpy-1-py3-none-any.whl"


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, contents in files.items():
            archive.writestr(name, contents)
    return packed.getvalue()


def contents_of(folder):
    return {p.relative_to(folder): p.is_file() and p.read_bytes() for p in folder.rglob("*")}


class Registry:
    """Stands for npm and pip. Node is not installed."""

    def __init__(self):
        names = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "package.json")
        files = dict.fromkeys(names, b"1") | {
            "python_stdlib.zip": zipped({"os.py": "", "pdb.py": ""})
        }
        self.pyodide = gzip.compress(archives.tar({f"package/{n}": c for n, c in files.items()}))
        self.wheel = zipped(
            {
                "numpy/a.py": "",
                "numpy/tests/b.py": "",
                "numpy-1.dist-info/licenses/LICENSE": "Free.",
            }
        )
        self.calls, self.failure, self.tools = [], None, {"npm": "npm", "pip": "pip"}

    def run(self, command, folder=None):
        self.calls.append("npm" if command[0] == "npm" else "pip")
        if self.failure:
            return self.failure
        if command[0] == "npm":
            (folder / "pyodide-1.tgz").write_bytes(self.pyodide)
        else:
            (destination,) = (word[7:] for word in command if word.startswith("--dest="))
            Path(destination, WHEEL).write_bytes(self.wheel)
        return None


@pytest.fixture
def registry(tmp_path, monkeypatch):
    made = Registry()

    def pinned(name, contents):
        return runtime.Download(name, "1", hashlib.sha256(contents).hexdigest())

    monkeypatch.setattr(runtime, "PYODIDE", pinned("pyodide", made.pyodide))
    monkeypatch.setattr(runtime, "WHEELS", [pinned("numpy", made.wheel)])
    monkeypatch.setattr(runtime, "run_tool", made.run)
    monkeypatch.setattr(runtime.shutil, "which", made.tools.get)
    monkeypatch.setattr(build, "PAGES", [page._replace(stored=lambda _: {}) for page in PAGES])
    monkeypatch.setattr(build, "add_link_preview", lambda made: made.add("preview.png", b""))
    monkeypatch.setattr(archives, "own_files", dict)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    return made


def site(*arguments, status=0):
    result = CliRunner().invoke(main, ["site", "public", *arguments], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def test_a_site_is_built_once_from_the_registries_and_then_from_the_cache(registry):
    assert "start more slowly. Node is not installed" in site()
    first = contents_of(Path("public"))
    site()
    assert (registry.calls, contents_of(Path("public"))) == (["npm", "pip"], first)
    assert b"Free." in first[Path("licences.txt")]
    assert not list(Path("public").rglob("*.mjs"))
    for name, kept in {"library": ["os.py"], "packages": ["numpy/a.py"]}.items():
        with tarfile.open(next(Path("public/assets").glob(f"{name}-*"))) as archive:
            assert archive.getnames() == kept
    for page in (page.path for page in PAGES):
        text = Path("public", page, "index.html").read_text("utf-8")
        assert Path("public", page, re.search('<base href="(.*?)"', text)[1]).samefile("public")
        assert all(Path("public", name).exists() for name in re.findall(r"assets/[\w.-]+", text))
        assert not re.search(r'(src|href)="(https?:|/)', text)


def test_a_damaged_cache_is_fetched_again(registry):
    site()
    Path("cache/apdr", WHEEL).write_bytes(b"")
    site()
    assert registry.calls == ["npm", "pip", "pip"]


def test_without_npm_the_error_names_the_option_and_the_archive_is_checked(registry):
    del registry.tools["npm"]
    assert "--runtime pyodide-1.tgz" in site(status=2)
    Path("given.tgz").write_bytes(registry.pyodide + b"!")
    assert "its checksum differs" in site("--runtime", "given.tgz", status=2)
    assert not Path("public").exists()
    Path("given.tgz").write_bytes(registry.pyodide)
    site("--runtime", "given.tgz")
    assert registry.calls == ["pip"]


@pytest.mark.parametrize(
    ("fault", "words"),
    [({"wheel": b"other"}, "pinned checksum"), ({"failure": "No network."}, "\nNo network.")],
)
def test_a_failed_fetch_leaves_the_old_site_whole(registry, fault, words):
    site()
    before = contents_of(Path("public"))
    Path("cache/apdr", WHEEL).unlink()
    vars(registry).update(fault)
    assert words in site(status=2)
    assert contents_of(Path("public")) == before


@pytest.mark.parametrize("name", ["index.html", MANIFEST])
def test_a_folder_that_is_not_a_site_is_left_alone(registry, name):
    Path("public").mkdir()
    Path("public", name).write_text("[]")
    assert "is not a site that apdr made" in site(status=2)
    assert (contents_of(Path("public")), registry.calls) == ({Path(name): b"[]"}, [])


def test_lessons_are_checked_and_handed_to_the_pages(registry, monkeypatch):
    given = []
    page = PAGES[0]._replace(stored=lambda made: given.extend(made.lessons))
    monkeypatch.setattr(build, "PAGES", [page])
    Path("bad.md").write_text("## Stop\n```figure\nexampel = 1\n```\n")
    assert "bad.md:3: " in site("--lesson", "bad.md", status=2)
    text = read_text("lessons/homework.md").encode()
    Path("week.md").write_bytes(text)
    site("--lesson", "week.md")
    assert given == [LessonFile("week", text)]


def test_a_rebuild_removes_only_its_own_old_files(tmp_path):
    folder, outside = tmp_path / "public", tmp_path / "outside"
    write_site(folder, {"old/a": b"1", "index.html": b"1"}, "one", print)
    for path in (folder / "CNAME", outside):
        path.write_bytes(b"mine")
    listed = json.loads((folder / MANIFEST).read_text())["files"]
    (folder / MANIFEST).write_text(json.dumps({"files": [*listed, "../outside"]}))
    write_site(folder, {"new/a": b"2", "index.html": b"2"}, "two", print)
    assert {*map(str, contents_of(folder))} == {
        "CNAME",
        MANIFEST,
        "index.html",
        "new",
        f"new{os.sep}a",
    }
    assert outside.exists()


def test_a_failed_write_leaves_the_old_site_whole(tmp_path, monkeypatch):
    write_site(tmp_path, {"assets/a": b"1", "index.html": b"1"}, "one", print)
    before, writes = contents_of(tmp_path), []

    def fill_the_disk(_):
        writes.append(1)
        if len(writes) == 3:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fill_the_disk)
    with pytest.raises(OutputError, match="No space"):
        write_site(tmp_path, {"assets/b": b"2", "new/c": b"2", "index.html": b"2"}, "two", print)
    assert contents_of(tmp_path) == before


def test_a_tool_that_fails_or_is_missing_is_reported():
    assert runtime.run_tool([sys.executable, "-c", ""]) is None
    assert runtime.run_tool([sys.executable, "-c", "raise SystemExit('why')"]) == "why"
    assert runtime.run_tool(["apdr-no-such-tool"])


def test_the_browser_gets_the_session_and_its_data_and_none_of_the_pages():
    files = own_files()
    assert {"apdr/lessons/reader.py", "apdr/paper/published.json", "apdr/canvas/main.js"} < {*files}
    assert not [name for name in files if name.startswith(("apdr/ui/", "apdr/cli/"))]
