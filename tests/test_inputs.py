"""Arguments as NumPy, SciPy and pandas users have them."""

import copy
import inspect
import pickle
import sys
from types import ModuleType

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from scipy import sparse

import apdr
from tests.test_sets import SETS

MASKED = np.ma.masked_values([2, -999, 3], -999)


@pytest.mark.parametrize(
    "values",
    [
        MASKED,
        [2, None, 3],
        [2, pd.NA, 3],
        pd.Series([2, pd.NA, 3], dtype="Int64"),
        pd.array([2, pd.NA, 3], dtype="Float32"),
        np.array([2, np.nan, 3], np.float32),
    ],
)
def test_missing_values_are_unknown_entries(values):
    assert_array_equal(apdr.KnownEntries(values).project([7, 7, 7]), [2, 7, 3])


@pytest.mark.parametrize(
    "values",
    [
        pd.DataFrame({"p": [1, pd.NA], "q": [pd.NA, 0.5]}).convert_dtypes(),
        [np.ma.masked_values([1, -999], -999), np.ma.masked_values([-999, 0.5], -999)],
    ],
)
def test_a_table_with_missing_values(values):
    assert_array_equal(apdr.KnownEntries(values).project(np.full((2, 2), 7)), [[1, 7], [7, 0.5]])


def test_a_mask_that_hides_nothing_is_no_obstacle():
    table = pd.DataFrame({"p": [0, 2], "q": [0.5, 0.5]}).convert_dtypes()
    for points in (table, np.ma.masked_values(table.to_numpy(float), -999)):
        assert_array_equal(apdr.ConvexHull(points).project([1, 3]), [1, 0.5])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: apdr.ConvexHull(np.ma.vstack([[1, 1, 1], MASKED])), r"points.*masked.*\[1, 1\]"),
        (lambda: apdr.ConvexHull([[1, 1, 1], MASKED]), r"points.*masked.*\[1, 1\]"),
        (lambda: apdr.Ball(MASKED), "center.*masked"),
        (lambda: apdr.Ball((0, 0, 0)).contains(MASKED), "point.*masked"),
        (lambda: apdr.KnownEntries(MASKED, [True] * 3), "values.*masked"),
        (lambda: apdr.KnownEntries([1 + 2j, np.nan]), "values.*complex"),
        (lambda: apdr.KnownEntries(np.array([1 + 2j, np.nan])), "values.*complex"),
        (lambda: apdr.KnownEntries(sparse.eye_array(2)), r"values.*sparse.*toarray"),
        (lambda: apdr.Ball(np.array(["2020-01-01", "NaT"], "datetime64[D]")), "center.*dates"),
        (lambda: apdr.ConvexHull(pd.DataFrame({"x": [1], "kind": ["setosa"]})), "points.*setosa"),
        (lambda: apdr.Ball({1, 2}), "center must be an array of real numbers"),
    ],
)
def test_anything_else_is_refused_by_name(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize("s", [s for s, _ in SETS.values()], ids=SETS)
@pytest.mark.parametrize(
    "twin", [lambda s: s, copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_a_set_cannot_be_changed(s, twin):
    s = twin(s)
    for name in inspect.signature(type(s)).parameters:
        value = getattr(s, name)
        with pytest.raises(AttributeError, match=f"{name} cannot be changed"):
            setattr(s, name, value)
        with pytest.raises(AttributeError, match=f"{name} cannot be changed"):
            delattr(s, name)
        if isinstance(value, np.ndarray):
            with pytest.raises(ValueError, match="read-only"):
                value[...] = 0


def test_infinite_and_scalar_bounds():
    assert_array_equal(apdr.Box([0, -np.inf], [np.inf, 2]).project([-1, 3]), [0, 2])
    cube = apdr.Box(0, np.ones(3))
    assert_array_equal([cube.lmo([1, -1, 1]), cube.lower], [[0, 1, 0], [0, 0, 0]])
    with pytest.raises(TypeError, match="Box has no linear oracle"):
        apdr.Box(np.zeros(3), np.inf).lmo([1, 1, 1])


@pytest.mark.parametrize("none", [None, sys.float_info.max, 1e100])
def test_no_bound_as_others_write_it(none):
    below = none and -none
    for box in (apdr.Box([0, below], [none, 2]), apdr.Box(np.array([0, below]), (none, 2))):
        assert_array_equal([box.lower, box.upper], [[0, -np.inf], [np.inf, 2]])
    assert_array_equal(apdr.Box(np.zeros(2), none).upper, [np.inf] * 2)


def test_a_matrix_that_is_symmetric_only_to_rounding():
    random = np.random.default_rng(0)
    data = random.standard_normal((300, 30)).astype(np.float32)
    turn = np.linalg.qr(random.standard_normal((30, 30)))[0]
    covariance = (data.T * random.random(300).astype(np.float32)) @ data
    inverse = np.linalg.inv(turn * np.logspace(0, 8, 30) @ turn.T)
    for shape in (covariance, covariance.tolist(), inverse):
        assert not np.array_equal(shape, np.transpose(shape))
        s = apdr.Ellipsoid(np.zeros(30), shape)
        assert_array_equal(s.shape, s.shape.T)
        assert s.lmo(-np.eye(30)[0])[0] == pytest.approx(np.sqrt(shape[0][0]))
    with pytest.raises(ValueError, match=r"symmetric.*0.5 at \[1, 2\]"):
        apdr.Ellipsoid(np.zeros(3), [[1e20, 0, 0], [0, 1, 0.5], [0, 0, 1]])


@pytest.mark.parametrize("name", ["scipy.sparse", "numpy.ma", "pandas"])
def test_a_library_that_another_thread_is_still_importing(name, monkeypatch):
    monkeypatch.setitem(sys.modules, name, ModuleType(name))
    assert apdr.KnownEntries([1, None]).contains([1, 5])
