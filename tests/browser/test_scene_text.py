"""The browser writes a scene's file and its link as Python does."""

import numpy as np

from apdr.content.examples import FIRST, PRESETS
from apdr.scene import limits, link
from apdr.scene.file import SceneFile
from apdr.scene.pins import Pin
from apdr.scene.reader import read_scene_file
from apdr.session.config import config
from harness.extremes import LONGEST
from tests.test_scene_state import random_shape

WRITE = """async ([scenes, pins, map, config]) => {
  const { fileName, fileText, linkWord } = await import("/modules/state/scene_text.js");
  return Promise.all(scenes.map(async (scene) => ({
    text: fileText(scene, pins, map, config),
    word: await linkWord(scene, config),
    name: fileName(scene, "svg"),
  })));
}"""


def written(page, scenes, pins=(), start_map=None):
    fields = [scene.model_dump(mode="json") for scene in scenes]
    return page.evaluate(WRITE, [fields, list(pins), start_map, config("test", "playground")])


def test_files_are_the_same_to_the_byte_and_links_hold_the_same_scene(blank_page):
    random, scenes = np.random.default_rng(0), [*PRESETS.values(), LONGEST]
    for scale in 10.0 ** random.integers(-9, 9, 60):
        a, b = random_shape(random, scale), random_shape(random, scale)
        settings = {"epsilon": scale / 1e3, "tolerance": scale**2 * 100, "max_iterations": 7}
        scenes.append(FIRST.but(a=a, b=b, start=(-0.0, scale), title='"椭圆" \\ 🙂', **settings))
    for scene, found in zip(scenes, written(blank_page(), scenes), strict=True):
        assert found["text"] == scene.to_json()
        assert link.decode(found["word"]) == scene
        assert len(found["word"]) <= limits.LINK_CHARACTERS


def test_a_file_holds_the_pins_and_the_map(blank_page):
    pins = [None, {"method": "apdr", "epsilon": 1e-7, "delta": 0.2}]
    (found,) = written(blank_page(), [FIRST], pins, "iterations")
    expected = SceneFile(FIRST, (None, Pin(**pins[1])), "iterations")
    assert read_scene_file(found["text"].encode()) == expected


def test_files_are_named_after_the_scene(blank_page):
    names = {
        "Paper: touching ellipses": "apdr-paper-touching-ellipses.svg",
        "../..\\CON: cafe\u0301?": "apdr-con-café.svg",
        "": "apdr-ellipse-and-ellipse.svg",
        "a " * 99: f"apdr{25 * '-a'}.svg",
    }
    found = written(blank_page(), [FIRST.but(title=title) for title in names])
    assert [each["name"] for each in found] == list(names.values())
