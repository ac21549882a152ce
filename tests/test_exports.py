"""Exports hold the run, and a title stays text in all of them."""

import ast
import csv
import io
import runpy
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import apdr
from apdr.figures.exports import EXPORTS, export
from apdr.figures.tikz import escape
from apdr.presets import FIRST, PRESETS
from apdr.scene.reader import read_scene
from tests.scenes import E1, E2, START

HOSTILE = '=1+1 </title><script>alert(1)</script> $\\input{x}$ %_& """\nimport os # \x00 椭圆'
SCENE = FIRST.but(title=HOSTILE)


@pytest.mark.parametrize("name", ["H1", "disjoint", "active_set"])
def test_the_script_repeats_the_run(tmp_path, name):
    scene = PRESETS[name].but(title=HOSTILE)
    (tmp_path / "run.py").write_bytes(export(scene, "py"))
    made = runpy.run_path(str(tmp_path / "run.py"))
    assert made["result"].x.tobytes() == scene.solve().x.tobytes()
    assert made["title"] == scene.title


@given(st.text(max_size=50))
def test_no_title_adds_code_to_the_script(title):
    def kinds(scene):
        return [type(node) for node in ast.walk(ast.parse(export(scene, "py")))]

    assert kinds(FIRST.but(title=title)) == kinds(FIRST)


def test_csv_holds_numbers_alone_and_in_full():
    header, *rows = csv.reader(io.StringIO(export(SCENE, "csv").decode()))
    values, run = np.array(rows, float), SCENE.solve()
    assert header == ["k", "x_1", "x_2", "y_a_1", "y_a_2", "y_b_1", "y_b_2", "gap"]
    assert (values[:, 1:] == np.column_stack((run.x, run.y_a, run.y_b, run.gaps))).all()


def test_svg_and_html_show_the_title_as_text():
    root = ElementTree.fromstring(export(SCENE, "svg"))
    assert SCENE.title in "".join(root.itertext())
    assert not [node for node in root.iter() if node.tag.endswith("script")]
    page = export(SCENE, "html").decode()
    assert "&lt;script&gt;alert(1)" in page
    assert "<script>alert(1)" not in page


def test_tex_prints_the_title_and_never_obeys_it():
    assert escape("\\input{x} 50% $a_1$ ^^5c é 椭") == (
        r"\textbackslash{}input\{x\} 50\% \$a\_1\$ "
        r"\textasciicircum{}\textasciicircum{}5c é [U+692D]"
    )
    document = export(SCENE, "tex").decode()
    assert "\\input" not in document
    assert "(1.3,2)" in document


def test_png_shows_both_sets():
    pixels = np.array(Image.open(io.BytesIO(export(SCENE, "png"))).convert("RGB")).reshape(-1, 3)
    for colour in ((0, 0x72, 0xB2), (0xE6, 0x9F, 0)):
        assert (pixels == colour).all(axis=1).sum() > 500


def test_a_saved_scene_opens():
    assert read_scene(export(SCENE, "json")) == SCENE


@pytest.mark.parametrize("extension", EXPORTS)
def test_a_run_of_one_iteration_with_a_gap_of_zero(extension):
    half_plane = {"kind": "half_space", "normal": [1, 0], "offset": 1}
    assert export(FIRST.but(a=half_plane, b=half_plane, start=(0, 0)), extension)


def test_animation_frames_move_markers_alone():
    run = apdr.solve(E1, E2, START, epsilon=20, max_iterations=3000)
    figure = apdr.animate(run)
    filled = {i for i, trace in enumerate(figure.data) if trace.fill == "toself"}
    assert len(filled) == 2
    assert not filled & {i for frame in figure.frames for i in frame.traces}
    assert figure.frames[-1].data[0].x[0] == run.x[-1, 0]
    assert len(figure.to_json()) < 600_000


def test_animation_needs_a_trace_in_the_plane():
    with pytest.raises(ValueError, match="trace=True"):
        apdr.animate(apdr.solve(E1, E2, START, trace=False))
    assert (
        len(
            apdr.animate(apdr.solve(apdr.Ball((0, 0)), apdr.AffineSet([[1, 1]], [1]), START)).frames
        )
        > 1
    )
