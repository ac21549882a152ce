"""Runs in any dimension, seen on a plane."""

import numpy as np
import pytest

import apdr
from apdr.plane.projection import Projection
from apdr.plane.shapes import support
from apdr.studies.ellipsoid_pair import ellipsoid_pair

CIRCLE = np.array([[np.cos(t), np.sin(t)] for t in np.linspace(0, 6.28, 97)])


def ellipsoids(n, overlap):
    sets, start = ellipsoid_pair(n, overlap)
    return apdr.solve(*(apdr.Ellipsoid(*each) for each in sets), start, stop_at_proof=True)


def named(figure):
    return {trace.name: np.column_stack((trace.x, trace.y)) for trace in figure.data}


def test_an_ellipsoids_outline_is_the_ellipse_of_the_closed_form():
    run = ellipsoids(200, 0.02)
    plane = Projection.of(run)
    assert plane.axes @ plane.axes.T == pytest.approx(np.eye(2), abs=1e-14)
    directions = CIRCLE @ plane.axes
    heights = directions @ (run.b.center - plane.origin)
    heights += np.sqrt(np.einsum("ij,jk,ik->i", directions, run.b.shape, directions))
    assert support(plane.image(run.b), CIRCLE) == pytest.approx(heights, abs=5e-3)


def test_a_polytopes_outline_has_every_corner():
    points = np.random.default_rng(0).standard_normal((500, 7)) * [1e3, 1, 1, 1, 1, 1, 1e-3] + 1e6
    plane = Projection.along(points[0], [np.ones(7), points[1] - points[2]])
    heights = (plane(points) @ CIRCLE.T).max(axis=0)
    assert support(plane.image(apdr.ConvexHull(points)), CIRCLE) == pytest.approx(heights)


@pytest.mark.parametrize("overlap", [-0.02, -0.0005])
def test_disjoint_sets_are_drawn_either_side_of_their_separator(overlap):
    drawn = named(apdr.animate(ellipsoids(100, overlap)))
    line = drawn["separator"][:, 0]
    assert line[0] == pytest.approx(line[1])
    assert drawn["A"][:, 0].max() < line[0] < drawn["B"][:, 0].min()


RANDOM = np.random.default_rng(1)
SEEN = np.where(RANDOM.random((6, 5)) < 0.6, np.outer(range(6), range(1, 6)), np.nan)
PAIRS = {
    "matrices": (apdr.NuclearBall((6, 5), 55), apdr.KnownEntries(SEEN), "B (KnownEntries)"),
    "a line": (apdr.Ball([0.0]), apdr.Box([2], [3]), None),
    "one set twice": (apdr.Simplex(5), apdr.Simplex(5), None),
    "a half-space": (apdr.Ball(np.zeros(9)), apdr.HalfSpace(np.arange(9), -13), None),
    "two of them": (apdr.HalfSpace([1, 0, 1], -1), apdr.HalfSpace([-1, 1, 0], -2), None),
    "far away": (apdr.Ball(np.full(4, 1e9)), apdr.L1Ball(np.full(4, 1e9 + 0.9)), None),
    "flat": (apdr.AffineSet([[1, 1, 0]], [3]), apdr.Ball([0, 0, 0]), "A (AffineSet)"),
}


@pytest.mark.parametrize("method", [apdr.solve, apdr.decide])
@pytest.mark.parametrize("name", PAIRS)
def test_any_run_can_be_watched(name, method):
    a, b, unseen = PAIRS[name]
    run = method(a, b)
    figure = apdr.animate(run)
    notice, drawn = figure.layout.title.subtitle.text, named(figure)
    assert f"A projection from {run.x[0].size} dimension" in notice
    assert [side for side in "AB" if side not in drawn] == ([unseen[0]] if unseen else [])
    assert (f"{unseen} has no outline" in notice) == bool(unseen)
    assert all(np.isfinite(points).all() for points in drawn.values())
    assert len(figure.frames) == min(len(run.x), 500)
    assert (drawn["gap"][:, 1] >= run.gaps).all()


def test_a_notebook_shows_a_short_summary_in_which_text_stays_text():
    run = apdr.solve(apdr.CustomSet(np.zeros(900), lmo=lambda d: -np.sign(d)), apdr.Simplex(900))
    summary = run._repr_html_()
    assert "<strong>The sets intersect:</strong>" in summary
    assert "of shape (900,)" in summary
    assert "&lt;lambda&gt;" in summary
    assert len(summary) < 1200
    assert "offset" in ellipsoids(9, -0.1)._repr_html_()
