"""The files in apdr/content, and how they are read."""

import runpy
import shutil
from pathlib import Path
from types import SimpleNamespace

from apdr import content
from apdr.content.examples import PRESETS, VIEWS
from apdr.content.lesson import FULL_SLIDER, STOPS
from apdr.paper.experiments import EXPERIMENTS
from apdr.scene.pins import Pin
from apdr.session.view_options import read_view_options

FOLDER = Path(content.__file__).parent


def test_every_scene_file_is_an_example():
    files = {path.stem for path in (FOLDER / "scenes").iterdir()}
    assert files == PRESETS.keys() - EXPERIMENTS.keys()


def test_an_example_has_its_view():
    assert VIEWS.keys() <= PRESETS.keys()
    assert read_view_options(VIEWS["zigzag"]).inside == (4, "a")


def test_a_figure_block_sets_the_view_and_the_controls():
    reflect, zigzag, pays = STOPS["reflect"], STOPS["zigzag"], STOPS["pays"]
    assert (reflect.name, zigzag.name) == ("Reflect", "Zig-zag")
    assert (reflect.slider, zigzag.slider, pays.slider) == (None, (0.005, 0.03, 0.001), FULL_SLIDER)
    views = [read_view_options(stop.view) for stop in (reflect, zigzag, pays)]
    assert [view.mode for view in views] == ["step", "inside", "run"]
    assert [view.pins for view in views] == [(), (), (Pin("ap_condg"),)]
    assert [slug for slug, stop in STOPS.items() if not stop.region] == ["oracle", "zigzag"]
    assert [slug for slug, stop in STOPS.items() if stop.descent] == ["descent", "bound"]


def test_each_stop_keeps_its_blocks_out_of_its_text():
    assert len(STOPS) == content.read_text("lesson.md").count("\n## ")
    for stop in STOPS.values():
        assert stop.challenge.endswith("?")
        assert stop.answer not in stop.text
        for words in (stop.text, stop.challenge, stop.answer):
            assert ":::" not in words
            assert "```" not in words


def test_files_saved_on_windows_read_the_same(tmp_path, monkeypatch):
    citation = content.read_text("paper/citation.md")
    copy = shutil.copytree(FOLDER, tmp_path / "content", ignore=shutil.ignore_patterns("*.py*"))
    for path in copy.rglob("*.*"):
        path.write_text(path.read_text("utf-8"), "utf-8-sig", newline="\r\n")
    monkeypatch.setattr(content, "resources", SimpleNamespace(files=lambda package: copy))
    assert runpy.run_path(FOLDER / "examples.py")["PRESETS"] == PRESETS
    assert repr(runpy.run_path(FOLDER / "lesson.py")["STOPS"]) == repr(STOPS)
    assert content.read_text("paper/citation.md") == citation
    assert "Díaz Millán" in citation
