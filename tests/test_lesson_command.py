"""`apdr lesson` and `apdr --lesson`."""

import csv
import io
import os
from pathlib import Path

import pytest
from click.testing import CliRunner

from apdr.cli import main
from apdr.lessons.handout import students_copy
from apdr.lessons.shelf import SERVED
from apdr.server import launch
from tests.lessons import LESSON, TEXT, student_file


@pytest.fixture(autouse=True)
def _among_lessons(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("week.md").write_text(TEXT, "utf-8")
    Path("bad.md").write_text(TEXT.replace("within =", "witin ="), "utf-8")


def run(*words):
    return CliRunner(charset="cp1252").invoke(main, words)


def test_check():
    assert run("lesson", "check", "week.md").exit_code == 0
    Path("loose.md").write_text(TEXT.replace("within = 0.005", ""), "utf-8")
    warned = run("lesson", "check", "loose.md")
    assert (warned.exit_code, warned.stderr[:21]) == (0, "loose.md:39: warning:")


@pytest.mark.parametrize(
    "command",
    ["lesson check bad.md", "lesson handout bad.md", "lesson mark bad.md a", "--lesson bad.md"],
)
def test_a_fault_ends_every_command(command, monkeypatch):
    monkeypatch.setattr(launch, "serve", None)
    ran = run(*command.split())
    assert (ran.exit_code, ran.stdout) == (2, "")
    assert ran.stderr == 'bad.md:40: Unknown key "witin"; did you mean "within"?\n'


def test_the_handout_is_utf_8_and_marking_by_it_says_so():
    copy = run("lesson", "handout", "week.md").stdout_bytes
    assert copy == students_copy(LESSON).encode()
    Path("copy.md").write_bytes(copy)
    assert "students' copy" in run("lesson", "mark", "copy.md", "a.json").stderr


def test_mark_takes_files_folders_and_wildcards():
    Path("in/deep").mkdir(parents=True)
    for name in ("in/a.json", "in/deep/b.JSON", "in/._a.json", "in/c.pdf", "d[1].json", "=e.json"):
        Path(name).write_bytes(student_file({"rate": "0,93"}, name="李"))
    ran = run("lesson", "mark", "week.md", "in", "in/a.json", "d[1].json", "=*", "gone.json")
    _, *rows = csv.reader(io.StringIO(ran.stdout_bytes.decode()))
    files = ["a.json", "b.JSON", "d[1].json", "'=e.json", "gone.json"]
    assert (ran.exit_code, [Path(row[0]).name for row in rows]) == (0, files)
    assert [(row[1], row[-1]) for row in rows[:4]] == [("李", "1")] * 4
    assert rows[4][1].startswith("Broken file: The file cannot be read")
    assert "c.pdf: Left out" in ran.stderr


def test_a_served_lesson_is_named_in_the_environment(monkeypatch):
    served = []
    monkeypatch.setenv(SERVED, "")
    monkeypatch.setattr(launch, "free_port", lambda _, port: port)
    monkeypatch.setattr(launch, "serve", lambda *_, browser: served.append(os.environ[SERVED]))
    assert "Visitors can see its answers" in run("--lesson", "week.md").stderr
    assert served == [str(Path.cwd() / "week.md")]
