"""Scenes with a line, against closed forms."""

import json

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import apdr
from apdr import studies
from apdr.content.examples import PRESETS
from apdr.scene import link
from apdr.scene.errors import SceneError
from apdr.scene.reader import read_scene, scene_from
from apdr.session.remarks import decide_remark, remark
from tests.scenes import generators, line


def scene(a, b, start=(3, 1), **more):
    return scene_from({"a": a, "b": b, "start": list(start)} | more)


def through(point, radians, length=1):
    normal = length * np.array([-np.sin(radians), np.cos(radians)])
    return line(normal.tolist(), float(normal @ point))


@given(generators)
def test_x_turns_by_the_angle_and_shrinks_by_its_cosine(random):
    centre, start = random.uniform(-5, 5, (2, 2))
    first, angle = random.uniform(0, 2 * np.pi), random.uniform(-1.5, 1.5)
    lengths = random.choice([-1, 1], 2) * 10 ** random.uniform(-290, 9, 2)
    a, b = through(centre, first, lengths[0]), through(centre, first + angle, lengths[1])
    x = (scene(a, b, start, max_iterations=30).solve().x - centre) @ (1, 1j)
    assert_allclose(x[1:], x[:-1] * np.cos(angle) * np.exp(1j * angle), atol=1e-12)


@pytest.mark.parametrize("shift", [0, 1e3, 1e7])
def test_the_run_is_as_long_wherever_the_lines_cross(shift):
    centre = np.array([shift, -shift])
    run = scene(through(centre, 0), through(centre, 0.5), np.add(centre, (0, 3))).solve()
    # The gap is 3 sin t cos^(k - 1) t, and the tolerance 3e-6.
    assert run.iterations == 1 + np.ceil(np.log(1e-6 / np.sin(0.5)) / np.log(np.cos(0.5)))


def test_lines_at_the_limit_of_the_coordinates_still_converge():
    centre = np.array([6e8, -7e8])
    run = scene(through(centre, 0.2), through(centre, 0.7), centre + 1).solve()
    assert run.converged
    assert_allclose(run.x[-1], centre, rtol=0, atol=1e-3)


def test_perpendicular_lines_take_one_step():
    run = scene(line((1, 2), 5), line((2, -1), 0)).solve()
    assert (run.verdict, run.iterations) == ("intersect", 2)
    assert run.point == pytest.approx((1, 2))


@given(generators)
def test_parallel_lines_are_disjoint_with_a_proof(random):
    normal, gap = random.standard_normal(2), 10 ** random.uniform(-4, 3)
    normal /= np.linalg.norm(normal)
    level, side = random.choice([0, 1, -1e6]), random.choice([-1, 1])
    factor = random.choice([-1, 1]) * 10 ** random.uniform(-200, 8)
    b = line((factor * normal).tolist(), factor * (level + side * gap))
    run = scene(line(normal.tolist(), float(level)), b).solve()
    assert (run.verdict, run.iterations) == ("disjoint", 1)
    assert run.distance == pytest.approx((gap, gap), rel=1e-3)
    assert run.separator.contains(run.a.project((0, 0)))
    assert not run.separator.contains(run.b.project((0, 0)))


@pytest.mark.parametrize("factor", [1, -1, 0.1, 3e8, 1e-200])
def test_the_same_line_twice(factor):
    run = scene(line((1, 3), 2), line((factor, 3 * factor), 2 * factor)).solve()
    assert (run.verdict, run.iterations) == ("intersect", 1)
    assert run.point == pytest.approx((2.6, -0.2))


@pytest.mark.parametrize("tilt", [1e-3, 1e-9, 1e-13])
@pytest.mark.parametrize("normal", [(0, 1), (1, 1)])
def test_nearly_parallel_lines_are_not_disjoint(normal, tilt):
    tilted = line((normal[0] + tilt, normal[1]), 1)
    run = scene(line(normal), tilted, max_iterations=50).solve()
    assert run.verdict == "undecided"
    assert "disjoint" not in decide_remark(run)


@pytest.mark.parametrize(
    "other",
    [
        {"kind": "ellipse", "center": [0, -1], "semi_axes": [3, 1]},
        {"kind": "half_space", "normal": [0, 2], "offset": 0},
        {"kind": "convex_hull", "points": [[0, 0], [2, -2], [-1, -2]]},
    ],
    ids=lambda shape: shape["kind"],
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_line_against_each_other_kind(other, order):
    """Each has its top at height 0."""
    above, across = (scene(*[line((0, 1), y), other][::order]).solve() for y in (0.5, -0.5))
    assert above.verdict == "disjoint"
    assert above.distance == pytest.approx((0.5, 0.5), rel=0.011)
    assert across.verdict == "intersect"
    assert across.point[1] == pytest.approx(-0.5)


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        (line((0, 0)), "a: normal must not be zero: it gives the line its direction."),
        (line((0, 1e-320)), "a: normal is shorter than 1e-300"),
        (line((0, 1e10)), "a.normal[1]: must be at most 1e+09"),
        (line((0, 1e-9), 2), "a: offset puts the line over 1e+09 from the origin."),
        ({"kind": "line", "normal": [0, 1]}, "a.offset: this key is required."),
    ],
)
def test_a_bad_line_is_explained(shape, message):
    with pytest.raises(SceneError) as caught:
        scene(shape, line((0, 1)))
    assert message in str(caught.value)


def test_files_and_links_hold_a_line():
    spiral = PRESETS["spiral"]
    assert json.loads(spiral.to_json())["a"] == {"kind": "line", "normal": [0, 1], "offset": 0}
    assert read_scene(spiral.to_json().replace('"line"', '"Line"').encode()) == spiral
    assert link.decode(link.encode(spiral)) == spiral


def test_the_words_for_a_spiral():
    run = scene(through((0, 0), 1), through((0, 0), 1 + 2 * np.pi / 3)).solve()
    assert "turns x by 60°" in remark(run)
    assert "cos 60° = 0.5." in remark(run)


@pytest.mark.parametrize("angle", [0.4, np.pi / 2])
def test_studies_start_around_the_crossing(angle):
    lines = scene(through((30, 7), 0.1), through((30, 7), 0.1 + angle))
    table = studies.start_map(lines.a.build(), lines.b.build(), 4)
    assert (table["start_x"].mean(), table["start_y"].mean()) == pytest.approx((30, 7))
    assert np.ptp(table["start_x"]) >= 1.4


def test_studies_of_the_same_line_twice_have_room():
    a, b = apdr.AffineSet([[1, 3]], [2]), apdr.AffineSet([[0.1, 0.3]], [0.2])
    assert np.ptp(studies.random_starts(a, b), axis=0).min() > 1
