"""The cost curve and the map of starts: their numbers, and their limits."""

import base64
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from apdr import studies
from apdr.content.examples import OPENING, PRESETS
from apdr.session.exports import export
from apdr.session.study_requests import read_study_request
from apdr.studies.scene_sweeps import SWEEP_EPSILONS, sweep_starts, within_budgets
from tests.test_scene_files import anything

WINDOW = [[-3, -2], [3, 2]]


def request(scene=OPENING, kind="map", **more):
    grid = {"window": WINDOW, "columns": 6, "rows": 4} if kind == "map" else {}
    fields = {"id": "1", "kind": kind, "scene": scene.model_dump(mode="json"), "offset": 0}
    return fields | grid | more


@pytest.mark.parametrize(
    "changes",
    [{}, {"delta": 0.2, "first_inner_tolerance": 10}, {"method": "ap_condg", "max_iterations": 3}],
    ids=["default", "delta and first tolerance", "method"],
)
def test_the_curve_is_tunes_sweep(changes):
    scene, points, part = OPENING.but(**{"max_iterations": 100} | changes), [], {"done": False}
    while not part["done"]:
        part = read_study_request(request(scene, "curve", offset=len(points))).answer()
        points += part["points"]
    sets, options = (scene.a.build(), scene.b.build()), within_budgets(scene).options("epsilon")
    table = studies.sweep(*sets, sweep_starts(scene), SWEEP_EPSILONS, **options)
    for cost in ("oracle_calls", "iterations"):
        summary = studies.summarise(table, cost)
        expected = np.column_stack([summary[name] for name in ("p25", "median", "p75")])
        drawn = np.array([point[cost] for point in points], float)
        assert np.array_equal(np.nan_to_num(drawn, nan=np.inf), expected)
    assert [point["unfinished"] for point in points] == summary["unfinished"].tolist()
    assert changes or points[0]["unfinished"] == 0 < points[-1]["unfinished"]


@pytest.mark.parametrize(
    "scene",
    [PRESETS["cycle"], PRESETS["active_set"], PRESETS["H1"].but(method="ccrm")],
    ids=["vectorised", "polygon", "another method"],
)
def test_each_cell_of_the_map_is_the_run_from_its_middle(scene):
    cells = []
    while len(cells) < 24:
        part = read_study_request(request(scene, offset=len(cells))).answer()
        cells += np.frombuffer(base64.b64decode(part["costs"]), "<u2").reshape(-1, 2).tolist()
    runs = [scene.but(start=(x - 2.5, 1.5 - y)).solve() for y in range(4) for x in range(6)]
    assert cells == [[r.iterations, r.oracle_calls] if r.finished else [0, 0] for r in runs]


@pytest.mark.parametrize(
    "wrong",
    [
        {"columns": 10**6},
        {"offset": 24},
        {"window": None},
        {"window": [[0, 0], [1e300, float("nan")]]},
        {"scene": OPENING.model_dump(mode="json") | {"max_iterations": 10**9}},
    ],
    ids=lambda wrong: str(wrong)[:30],
)
def test_the_limits_hold(wrong):
    with pytest.raises(ValueError, match=r"\w"):
        read_study_request(request() | wrong)


@given(st.sampled_from(list(request())), anything)
def test_any_request_is_read_or_refused(key, value):
    try:
        query = read_study_request(request() | {key: value})
    except ValueError:
        return
    assert query.columns * query.rows <= 512**2


def test_pictures_include_the_map():
    scene = PRESETS["cycle"]
    drawing = export(scene, "svg", start_map="iterations").decode()
    assert all(words in drawing for words in ("start-map", "Iterations from", "does not finish"))
    plain, mapped = (
        np.asarray(Image.open(io.BytesIO(export(scene, "png", start_map=cost))).convert("RGB"))
        for cost in (None, "oracle_calls")
    )
    assert (mapped == 255).all(axis=2).mean() < (plain == 255).all(axis=2).mean() - 0.1
