"""The files in apdr/content, and how they are read."""

import runpy
import shutil
from pathlib import Path
from types import SimpleNamespace

from apdr import content
from apdr.content.examples import PRESETS, VIEWS
from apdr.lessons.check import warnings
from apdr.lessons.model import FULL_SLIDER
from apdr.lessons.reader import read_lesson
from apdr.lessons.shelf import shelf
from apdr.paper.experiments import EXPERIMENTS
from apdr.scene.pins import Pin
from apdr.session.view_options import read_view_options

FOLDER = Path(content.__file__).parent
LESSONS = {name: read_lesson(data) for name, data in shelf().items()}
STOPS = {stop.name: stop for stop in LESSONS["apdr"].stops}


def test_every_scene_file_is_an_example():
    files = {path.stem for path in (FOLDER / "scenes").iterdir()}
    assert files == PRESETS.keys() - EXPERIMENTS.keys()


def test_an_example_has_its_view():
    assert VIEWS.keys() <= PRESETS.keys()
    assert read_view_options(VIEWS["zigzag"]).inside == (4, "a")


def test_every_lesson_file_is_on_offer_and_has_no_warning():
    assert list(LESSONS) == sorted(path.stem for path in (FOLDER / "lessons").iterdir())
    assert [warnings(lesson) for lesson in LESSONS.values()] == [[], []]


def test_the_stops_keep_the_names_that_links_use():
    assert " ".join(STOPS) == "reflect shadow oracle epsilon descent bound disjoint zigzag pays"


def test_a_figure_block_sets_the_view_and_the_controls():
    figures = {name: stop.figure for name, stop in STOPS.items()}
    reflect, zigzag, pays = figures["reflect"], figures["zigzag"], figures["pays"]
    assert (STOPS["reflect"].label, STOPS["zigzag"].label) == ("Reflect", "Zig-zag")
    assert (zigzag.slider, pays.slider) == ((0.005, 0.03, 0.001), FULL_SLIDER)
    views = [read_view_options(figure.view) for figure in (reflect, zigzag, pays)]
    assert [view.mode for view in views] == ["step", "inside", "run"]
    assert [view.pins for view in views] == [(), (), (Pin("ap_condg"),)]
    assert [name for name, f in figures.items() if not f.region] == ["oracle", "zigzag"]
    assert [name for name, f in figures.items() if f.descent] == ["descent", "bound"]
    sets = ("a", "b", "start")
    assert [f.change for f in figures.values()] == [sets] * 3 + [(*sets, "epsilon")] * 6


def test_each_stop_has_one_question_with_its_explanation():
    for stop in STOPS.values():
        (question,) = stop.questions
        assert question.prompt[0]["children"][0] == {"tag": "strong", "children": ["Try it."]}
        assert question.explanation
    assert STOPS["pays"].parts[-1]["children"][0]["href"] == "Applications?problem=shape"


def test_files_saved_on_windows_read_the_same(tmp_path, monkeypatch):
    citation = content.read_text("paper/citation.md")
    copy = shutil.copytree(FOLDER, tmp_path / "content", ignore=shutil.ignore_patterns("*.py*"))
    for path in copy.rglob("*.*"):
        path.write_text(path.read_text("utf-8"), "utf-8-sig", newline="\r\n")
    monkeypatch.setattr(content, "resources", SimpleNamespace(files=lambda package: copy))
    assert runpy.run_path(FOLDER / "examples.py")["PRESETS"] == PRESETS
    assert {name: read_lesson(data) for name, data in shelf().items()} == LESSONS
    assert content.read_text("paper/citation.md") == citation
    assert "Díaz Millán" in citation
