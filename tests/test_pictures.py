"""The part of the plane that a picture shows, and the key of its map of starts."""

import io

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from apdr.content.examples import OPENING, PRESETS
from apdr.figures import picture, start_map
from apdr.figures.solved_scene import SolvedScene

# Two lines 4° apart, on which a run finishes, but slowly.
NARROW = PRESETS["spiral"].but(
    b={"kind": "line", "normal": [-0.07, 1], "offset": 0}, max_iterations=10_000
)


@pytest.fixture(autouse=True)
def coarse_map(monkeypatch):
    monkeypatch.setattr(start_map, "_VECTORISED_COLUMNS", 16)


def key(scene):
    """The labels of the hatching and of the colour scale."""
    figure = Figure()
    axes = figure.subplots()
    start_map.paint_start_map(axes, scene, np.array([[-4.0, -4], [4, 4]]), "iterations")
    scale = [label.get_text() for bar in figure.axes[1:] for label in bar.get_yticklabels()]
    return [label.replace("\n", " ") for label in axes.get_legend_handles_labels()[1]], scale


def test_the_key_names_the_limit_that_is_only_the_maps(monkeypatch):
    monkeypatch.setattr("apdr.scene.limits.STUDY_ITERATIONS", 100)
    run = NARROW.solve()
    assert run.finished
    assert run.iterations > 100
    assert key(NARROW)[0] == ["over the map's limit of 100 iterations"]
    assert key(NARROW.but(max_iterations=50))[0] == ["does not finish"]
    monkeypatch.setattr("apdr.scene.limits.STUDY_ORACLE_CALLS", 20)
    assert key(OPENING)[0] == ["over the map's limit of 20 oracle calls"]
    assert key(OPENING.but(max_oracle_calls=20))[0] == ["does not finish"]


def test_the_top_of_the_scale_says_if_it_hides_larger_costs():
    assert [label.startswith("≥") for label in key(OPENING)[1]] == [False, False, True]
    everywhere = {"kind": "half_space", "normal": [1, 0], "offset": 100}
    assert key(OPENING.but(a=everywhere, b=everywhere)) == ([], ["1", "2", "3"])


def test_a_window_sets_the_view_and_the_map():
    window = ((0.5, -0.25), (1.5, 0.5))
    with picture._drawn(SolvedScene.of(OPENING), 50, "iterations", window) as (figure, _):
        plane = figure.axes[0]
        assert (plane.get_xlim(), plane.get_ylim()) == ((0.5, 1.5), (-0.25, 0.5))
        assert list(plane.images[0].get_extent()) == [0.5, 1.5, -0.25, 0.5]


@pytest.mark.parametrize("kind", ["png", "gif"])
def test_a_window_inside_a_set_is_filled_with_its_colour(kind):
    solved, window = SolvedScene.of(OPENING.but(max_iterations=1)), ((-1, 0), (-0.9, 0.1))
    if kind == "gif":
        data = picture.gif(solved, window=window)
    else:
        data = picture.picture(solved, kind, window=window)
    pixels = np.asarray(Image.open(io.BytesIO(data)).convert("RGB")).astype(int)
    pale_blue = np.abs(pixels - (209, 230, 241)).max(axis=2) < 4
    assert pale_blue.mean() > 0.2  # the plane is a quarter of the picture


def test_a_close_view_of_an_ellipse_follows_its_edge():
    ellipse = OPENING.a.build()
    points = picture._fine_outline(ellipse, np.array([[0, 0], [0.002, 0.002]]))
    middles = (points[1:] + points[:-1]) / 2
    # A step outwards of a thousandth of the view takes the middle of each side out of the ellipse.
    outside = middles * (1 + 2e-6 / np.linalg.norm(middles, axis=1, keepdims=True))
    assert not any(map(ellipse.contains, outside[::50]))
