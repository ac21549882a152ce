"""The manual's examples run, and its links lead somewhere."""

import math
import re
import runpy
from pathlib import Path

import pytest

import apdr
from apdr.lessons.check import warnings
from apdr.lessons.goals import is_met
from apdr.lessons.reader import read_lesson
from apdr.scene.reader import read_scene

ROOT = Path(__file__).parents[1]
PAGES = {
    path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


def blocks(language):
    return [
        pytest.param(code, id=f"{path.stem}-{i}")
        for path, text in PAGES.items()
        for i, code in enumerate(re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL))
    ]


@pytest.mark.parametrize("code", blocks("python"))
def test_example(code, tmp_path):
    assert "assert " in code
    (tmp_path / "example.py").write_text(code, "utf-8")
    runpy.run_path(str(tmp_path / "example.py"))


@pytest.mark.parametrize("text", blocks("json"))
def test_scene(text):
    assert read_scene(text.encode()).solve().converged


def test_the_teachers_first_lesson_has_no_fault_and_its_goal_can_be_met():
    (text,) = re.findall(r"````markdown\n(.*?)````", PAGES[ROOT / "docs/teaching.md"], re.DOTALL)
    lesson = read_lesson(text.encode())
    assert warnings(lesson) == []
    lines, cycle = lesson.stops
    run = lines.figure.scene.solve()
    assert math.hypot(*run.x[1]) / math.hypot(*run.x[0]) == pytest.approx(1 / math.hypot(1, 0.4))
    assert lines.questions[1].number.value == pytest.approx(1 / math.hypot(1, 0.4), abs=5e-4)
    cured = cycle.figure.scene.but(epsilon=1.6)
    assert is_met(cycle.questions[0].goal, cured, cured.solve())


def test_links():
    for path, text in PAGES.items():
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
            target = (path.parent / name).resolve() if name else path
            assert target.exists(), f"{path.name} links to {name}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
                assert anchor in anchors, f"{path.name} links to {name}#{anchor}"


def test_every_public_name_is_in_the_manual():
    manual = "".join(PAGES.values())
    assert [name for name in (*apdr.__all__, *apdr.studies.__all__) if name not in manual] == []
