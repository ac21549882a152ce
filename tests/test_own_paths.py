"""Each method is drawn and named as what it is, and two crossing lines read as convergence."""

import base64

import numpy as np
import pytest
from numpy.testing import assert_allclose

import apdr
from apdr.content.examples import OPENING, PRESETS
from apdr.figures.paths import corners
from apdr.figures.solved_scene import label
from apdr.scene.pins import Pin
from apdr.session.exports import export
from apdr.session.report import RunQuery
from apdr.session.view_options import read_view_options
from apdr.solver.methods.catalogue import METHODS
from tests.scenes import line

# A is the horizontal axis, and B crosses it at the origin at 30°.
LINES = PRESETS["spiral"].but(b=line((-1, 3**0.5)), start=(4, 3), epsilon=0.2)


def zigzag(count):
    """The start, then points of A and of B by turns, each cos 30° times as far out as the last."""
    points = 4 * np.cos(np.pi / 6) ** np.arange(count) * np.resize([1, 1j ** (1 / 3)], count)
    return np.vstack(((4, 3), np.column_stack((points.real, points.imag))))


@pytest.mark.parametrize("method", ["ap", "ap_condg", "alm"])
def test_the_zigzag_between_two_lines(method):
    scene = LINES.but(method=method)
    run = scene.solve()
    expected = zigzag(2 * run.iterations)
    assert_allclose(corners(run), expected, atol=1e-12)
    (drawn,) = (trace for trace in apdr.animate(run).data if trace.name == "path")
    assert_allclose(np.column_stack((drawn.x, drawn.y)), expected, atol=1e-12)
    (pinned,) = RunQuery(LINES, (Pin(method),)).answer()["pinned"]
    rows = np.frombuffer(base64.b64decode(pinned["trace"])).reshape(-1, 5)
    assert_allclose(rows[:, :4].reshape(-1, 2), expected[1:], atol=1e-12)
    assert "cos² 30° = 0.75." in RunQuery(scene).answer()["remark"]


@pytest.mark.parametrize("method", METHODS)
def test_the_kind_of_path_is_true_of_the_method(method):
    run = OPENING.but(method=method, epsilon=0, max_iterations=3).solve()
    kind = METHODS[method].path
    assert np.array_equal(run.x[1:], run.y_b[:-1]) == (kind == "zigzag")
    if kind != "zigzag":
        shadows = [run.a.project(x) for x in run.x]
        assert np.allclose(shadows, run.y_a) == (kind == "shadow")


def test_pictures_of_a_zigzag_have_no_shadow():
    scene = LINES.but(method="ap")
    drawing = export(scene, "svg").decode()
    assert "zigzag-path" in drawing
    assert "shadow" not in drawing
    assert "(4,3)\n    (4,0)\n    (3,1.732050808)\n    (3,0)" in export(scene, "tex").decode()


def test_a_long_zigzag_in_tex_still_goes_to_both_sets():
    text = export(LINES.but(method="ap", b=line((-1, 100))), "tex").decode()
    plot = text.split("black, line join=round] coordinates {")[1].split("}")[0]
    heights = np.array([point.strip("()").split(",")[1] for point in plot.split()], float)
    assert len(heights) <= 1000
    assert np.diff(heights[1:-1] > 1e-9).all()


@pytest.mark.parametrize("method", ["apdr", "dr", "ap"])
@pytest.mark.parametrize(("budget", "verdict"), [(1000, "near"), (5, "undecided")])
def test_crossing_lines_converge(method, budget, verdict):
    report = RunQuery(LINES.but(method=method, max_iterations=budget)).answer()
    assert report["message"].startswith("The run converges to where the lines cross:")
    assert ("budget ran out" in report["message"]) == (budget == 5)
    assert (report["verdict"], report["opinion"]) == (verdict, None)
    assert report["theorem"]["status"] == "plain"
    assert ("exact Douglas" in report["theorem"]["text"]) == (method != "ap")


@pytest.mark.parametrize("b", [line((0, 1), 1), line((1e-9, 1), 1)])
def test_lines_that_do_not_clearly_cross_are_not_said_to(b):
    assert "cross" not in RunQuery(LINES.but(b=b, max_iterations=5)).answer()["message"]


@pytest.mark.parametrize("method", METHODS)
def test_a_page_names_no_python_function(method):
    report = RunQuery(PRESETS["E3"].but(method=method, max_iterations=2)).answer()
    assert report["message"].endswith("Try a larger iteration budget.")
    assert "apdr." not in report["opinion"]


@pytest.mark.parametrize(
    ("scene", "name"),
    [
        (LINES, "Exact DR"),
        (LINES.but(method="ap_condg"), "Alternating projections"),
        (OPENING.but(epsilon=0), "Exact DR (ε = 0)"),
        (OPENING.but(epsilon=0, delta=0.1), "ApDR (ε = 0, δ = 0.1)"),
        (OPENING.but(epsilon=0.1, b=line((0, 1))), "ApDR (ε = 0.1)"),
    ],
)
def test_an_exact_run_has_its_own_name(scene, name):
    assert label(scene) == name


def test_a_link_opens_only_a_view_that_the_method_has():
    def modes(method):
        shows = ("iteration", "projection")
        return [read_view_options({"show": show}, method).mode for show in shows]

    assert modes("dr") == ["step", "inside"]
    assert modes("ap") == ["step", "run"]
    assert modes("ccrm") == ["run", "run"]
