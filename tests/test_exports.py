"""Exports hold the run, and a title stays text in all of them."""

import ast
import csv
import io
import re
import runpy
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageSequence

import apdr
from apdr.content.examples import FIRST, OPENING, PRESETS
from apdr.plotting import style
from apdr.plotting.gaps import ticks
from apdr.plotting.tex import escape
from apdr.scene.pins import Pin
from apdr.scene.reader import read_scene
from apdr.session.exports import EXPORTS, export, font_warning
from harness.extremes import LONGEST
from tests.scenes import E1, E2, START, line

HOSTILE = '=1+1 </title><script>alert(1)</script> $\\input{x}$ %_& """\nimport os # \x00 椭圆'
SCENE = FIRST.but(title=HOSTILE)


@pytest.mark.parametrize("name", ["H1", "disjoint", "active_set", "spiral"])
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


@pytest.mark.parametrize("extension", EXPORTS)
def test_parallel_lines(extension):
    assert export(FIRST.but(a=line((1, 2)), b=line((1, 2), 3)), extension)


def test_a_line_is_drawn_across_the_picture_and_not_filled():
    scene = PRESETS["spiral"]
    assert "fill=" not in export(scene, "tex").decode()
    figure = apdr.animate(scene.solve())
    a, (left, right) = figure.data[0], figure.layout.xaxis.range
    assert (a.fill, list(a.y)) == ("none", [0, 0])
    assert min(a.x) < left < right < max(a.x)


def test_animation_frames_move_markers_alone():
    run = apdr.solve(E1, E2, START, epsilon=20, max_iterations=3000)
    figure = apdr.animate(run)
    filled = {i for i, trace in enumerate(figure.data) if trace.fill == "toself"}
    assert len(filled) == 2
    assert not filled & {i for frame in figure.frames for i in frame.traces}
    assert figure.frames[-1].data[0].x[0] == run.x[-1, 0]
    assert len(figure.to_json()) < 600_000


def test_animation_needs_a_trace():
    with pytest.raises(ValueError, match="trace=True"):
        apdr.animate(apdr.solve(E1, E2, START, trace=False))
    assert (
        len(
            apdr.animate(apdr.solve(apdr.Ball((0, 0)), apdr.AffineSet([[1, 1]], [1]), START)).frames
        )
        > 1
    )


def colours(image):
    return np.array(image.convert("RGB")).reshape(-1, 3).astype(int)


def count(pixels, colour):
    return (np.abs(pixels - tuple(bytes.fromhex(colour[1:]))).max(axis=1) < 16).sum()


def test_the_shadow_is_a_path_in_every_picture():
    run = OPENING.solve()
    (trace,) = (t for t in apdr.animate(run).data if "shadow" in (t.name or ""))
    assert ("lines" in trace.mode, list(trace.x)) == (True, run.y_a[:, 0].tolist())
    group = ElementTree.fromstring(export(OPENING, "svg")).find(".//*[@id='shadow-path']")
    assert group[0].get("d").count("L") >= 5
    assert re.search(r"addplot\[shadow, very thick", export(OPENING, "tex").decode())
    assert count(colours(Image.open(io.BytesIO(export(OPENING, "png")))), style.CRIMSON) > 2000


def test_the_gif_grows_to_the_whole_run():
    film = Image.open(io.BytesIO(export(OPENING, "gif", "dr")))
    shadow = [count(colours(frame), style.CRIMSON) for frame in ImageSequence.Iterator(film)]
    assert len(shadow) == max(
        OPENING.solve().iterations, OPENING.but(method="dr").solve().iterations
    )
    assert shadow[-1] > 3 * shadow[0] > 0
    assert count(colours(film), style.VIOLET) > 100
    long = export(FIRST.but(epsilon=20), "gif")
    assert Image.open(io.BytesIO(long)).n_frames == 60


def test_the_gif_keeps_the_colours_of_the_pins_the_map_and_the_page():
    pins = tuple(Pin(epsilon=epsilon) for epsilon in (0.7, 0.12, 0.245))
    film = Image.open(io.BytesIO(export(OPENING, "gif", pins=pins, start_map="oracle_calls")))
    film.seek(film.n_frames - 1)
    pixels = colours(film)
    assert all(count(pixels, look.colour) > 100 for look in style.PIN_LOOKS)
    assert pixels[0].tolist() == [255, 255, 255]
    # Above the sets and the runs there is only the map, whose tone has as much green as blue.
    _, green, blue = colours(film.crop((100, 75, 330, 120))).T
    assert np.abs(green - blue).max() <= 8


def test_a_level_gap_has_ticks_around_it_in_tikz():
    assert "ymin=0.1, ymax=10," in export(PRESETS["cycle"], "tex").decode()


def test_exports_include_the_comparison_and_state_epsilon():
    scene, exact = FIRST.but(delta=0.1), FIRST.but(method="dr").solve()
    assert "ApDR (ε = 0.245, δ = 0.1) against Exact DR" in export(scene, "svg", "dr").decode()
    document = export(scene, "tex", "dr").decode()
    assert r"ApDR ($\varepsilon$ = 0.245" in document
    assert f"({exact.x[1, 0]:.10g},{exact.x[1, 1]:.10g})" in document
    rows = list(csv.DictReader(io.StringIO(export(scene, "csv", "dr").decode())))
    assert [float(row["dr_gap"]) for row in rows if row["dr_gap"]] == exact.gaps.tolist()
    assert sum(bool(row["gap"]) for row in rows) == scene.solve().iterations
    assert export(scene, "csv", "apdr") == export(scene, "csv")


def test_tikz_measures_from_a_round_point_far_from_the_origin():
    far = {name: dict(getattr(FIRST, name)) for name in "ab"}
    far = {name: s | {"center": (s["center"][0] + 5e8, s["center"][1])} for name, s in far.items()}
    scene = FIRST.but(**far, start=(5e8 - 1, 1.5))
    document = export(scene, "tex").decode()
    assert "xlabel={$x_1 -500000000$}" in document
    drawn = re.search(r"addplot\[shadow.*?\{(.*?)\}", document, re.DOTALL)[1]
    points = np.array(re.findall(r"\((.*),(.*)\)", drawn), float)
    assert points == pytest.approx(scene.solve().y_a - [5e8, 0], abs=1e-8)


def test_a_gap_of_rounding_is_plotted_as_zero():
    assert ticks("#", np.array([1, 0.01, 4e-16]))[1] == ["≈ 0", "-2", "-1", "0"]


def test_a_title_that_the_font_cannot_set_gets_a_warning():
    assert "椭圆" in font_warning(SCENE)
    assert font_warning(FIRST.but(title="Café, ε ≤ ½, Привет")) is None


def test_the_html_file_stays_light_and_says_what_it_leaves_out():
    endless = LONGEST.but(b=FIRST.b.model_dump(), epsilon=1e6, max_iterations=10_000)
    for scene in (endless, LONGEST):
        assert len(export(scene, "html", "ap_condg")) < 300_000
    assert len(export(endless, "html")) < 350_000  # its own rows are wider than a pin's
    assert "the first 1,000 of 10,000 iterations" in export(endless, "html", "ap_condg").decode()
    assert "holds the first" not in export(FIRST, "html", "dr").decode()
