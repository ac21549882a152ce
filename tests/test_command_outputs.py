"""No command loses a file, and each reports a failed write in one line."""

import io
import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from apdr import cli
from apdr.content.examples import PRESETS

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and ulimit")
SCENES = {f"{name}.json": PRESETS[name].to_json() for name in ("H1", "H2", "disjoint")}


@pytest.fixture(autouse=True)
def _among_scenes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in SCENES.items():
        Path(name).write_bytes(text.encode())


def export(*names):
    return CliRunner().invoke(cli.main, ["export", *names])


def folder():
    return {path.name: path.read_bytes().decode() for path in Path().iterdir()}


def test_a_glob_keeps_every_scene_however_often_it_is_run():
    first, second = (export(*sorted(map(str, Path().glob("*.json"))), "out.html") for _ in range(2))
    assert (first.exit_code, first.stdout, second.exit_code, second.stderr) == (0, "", 0, "")
    assert first.stderr.splitlines() == [
        f"Replaced {name}. Its old contents are kept in {name}.1.bak."
        for name in ("H2.json", "disjoint.json")
    ]
    files = folder()
    assert files.pop("out.html").startswith("<!doctype html>")
    assert files == dict.fromkeys(SCENES, SCENES["H1.json"]) | {
        f"{name}.1.bak": SCENES[name] for name in ("H2.json", "disjoint.json")
    }


def test_the_input_may_be_an_output():
    typed = SCENES["H1.json"].replace("center", "centre") + "\n\n"
    Path("t.json").write_bytes(typed.encode())
    assert export("t.json", "t.json").exit_code == 0
    assert folder() == SCENES | {"t.json": SCENES["H1.json"], "t.json.1.bak": typed}


@pytest.mark.parametrize("name", ["a.svg", "a.PNG", "a.gif", "a.html"])
def test_a_picture_is_kept_unless_apdr_exported_it(name):
    Path(name).write_text("the user's own")
    assert f"kept in {name}.1.bak" in export("H1.json", name).stderr
    before = Path(name).read_bytes()
    assert export("H2.json", name).stderr == ""
    assert Path(name).read_bytes() != before
    assert [path.read_text() for path in Path().glob("*.bak")] == ["the user's own"]


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("a.svg", b"<svg ", b'<svg xmlns:inkscape="" '),
        ("a.py", b"print(", b"log("),
        ("a.tex", b"black", b"green"),
        ("a.csv", b"gap", b"distance"),
    ],
)
def test_an_edited_export_is_kept(name, old, new):
    export("H1.json", name)
    Path(name).write_bytes(edited := Path(name).read_bytes().replace(old, new))
    export("H1.json", name)
    assert Path(f"{name}.1.bak").read_bytes() == edited


def test_nothing_is_written_until_everything_is_computed(monkeypatch):
    def interrupted(scene, kind, pins):
        if kind == "gif":
            raise KeyboardInterrupt
        return b"new"

    monkeypatch.setattr(cli.export, "export", interrupted)
    assert export("H1.json", "H2.json", "a.csv", "a.gif").exit_code == 1
    assert folder() == SCENES


@linux
def test_a_full_device_stops_the_other_outputs():
    Path("full.csv").symlink_to("/dev/full")
    done = export("H1.json", "H2.json", "full.csv")
    assert done.stderr == "Error: Cannot write full.csv: No space left on device.\n"
    Path("full.csv").unlink()
    assert (done.exit_code, folder()) == (2, SCENES)


@linux
@pytest.mark.parametrize(
    "command",
    [
        "--help",
        "--version",
        "export --help",
        "solve H1.json",
        "solve H1.json --json",
        "sweep H1.json --study starts --resolution 2",
        "separate table.csv --label y",
        "paper",
    ],
)
def test_every_command_reports_a_full_standard_output(command, monkeypatch, capsys):
    Path("table.csv").write_text("x,y\n1.5,a\n2.5,a\n4.5,b\n7.5,b\n")
    with Path("/dev/full").open("w") as full, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", full)
        with pytest.raises(SystemExit, match="2"):
            cli.main(command.split(), "apdr")
    message = "Error: Cannot write standard output: No space left on device.\n"
    assert capsys.readouterr().err == message


def test_a_closed_standard_output_is_no_fault_if_nothing_is_printed(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    with pytest.raises(SystemExit, match="0"):
        cli.main(["export", "H1.json", "a.json"])
    assert folder()["a.json"] == SCENES["H1.json"]


def test_a_code_page_with_no_greek(monkeypatch):
    monkeypatch.setattr(sys, "stdout", stdout := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    with cli.checked_stdout():
        print("é ε", end="")
    assert stdout.buffer.getvalue() == b"\xe9 \\u03b5"


@linux
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("apdr --version", "standard output: Broken pipe"),
        ("apdr --version >&-", "standard output: it is closed"),
        ("ulimit -f 1; apdr solve H1.json --json >out", "standard output: File too large"),
        ("ulimit -f 1; apdr export H1.json H2.json a.csv", "a.csv: File too large"),
    ],
)
def test_a_real_process_prints_one_line_and_no_traceback(line, message):
    """Unbuffered, where Python takes a short write for a whole one."""
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as closed_pipe:
        done = subprocess.run(
            ["sh", "-c", line.replace("apdr", '"$0" -Bum apdr'), sys.executable],
            stdout=closed_pipe,
            stderr=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONPATH": str(Path(cli.__file__).parents[2])},
            timeout=60,
        )
    assert (done.returncode, done.stderr) == (2, f"Error: Cannot write {message}.\n")
    Path("out").unlink(missing_ok=True)
    assert folder() == SCENES
