"""Sparse equations stay sparse."""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import apdr


def differences(n):
    return sparse.eye_array(n - 1, n, k=1) - sparse.eye_array(n - 1, n)


def system(kind, n):
    """Matrices of about n columns, whose factors are narrow, bordered, singular or too large."""
    random, side = np.random.default_rng(0), round(np.sqrt(n / 2))
    ones, eye = np.ones((1, side)), sparse.eye_array(side)
    match kind:
        case "chain":
            return differences(n)
        case "dense row and column":
            chain = sparse.hstack((differences(n - 1), np.ones((n - 2, 1))))
            return sparse.vstack((chain, np.ones((1, n))))
        case "flows on a grid":
            steps = differences(side)
            return sparse.vstack((sparse.kron(steps, eye), sparse.kron(eye, steps))).T
        case "transport":
            return sparse.vstack((sparse.kron(ones, eye), sparse.kron(eye, ones)))
    return sparse.random_array((n // 2, n), density=5 / n, rng=random)


KINDS = ["chain", "dense row and column", "flows on a grid", "transport", "random"]


@pytest.mark.parametrize("form", [sparse.csr_array, sparse.coo_matrix, sparse.lil_array])
def test_any_format(form):
    assert_allclose(apdr.AffineSet(form([[1, 1]]), [2]).project((0, 0)), (1, 1))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("way", ["factors", "iterations"])
def test_the_projection_is_that_of_least_squares(kind, way, monkeypatch):
    monkeypatch.setattr("apdr.sets.linear.equations.DENSE_ENTRIES", 0)
    if way == "iterations":
        monkeypatch.setattr("apdr.sets.linear.sparse._FACTOR_WORK", 0)
    matrix = system(kind, 300)
    solution, point = np.random.default_rng(1).standard_normal((2, matrix.shape[1]))
    s = pickle.loads(pickle.dumps(apdr.AffineSet(matrix, matrix @ solution)))
    expected = point + np.linalg.lstsq(matrix.toarray(), matrix @ (solution - point))[0]
    assert_allclose(s.project(point), expected, atol=1e-9)
    assert s.contains(s.project(point))
    assert sparse.issparse(s.matrix)


def test_flows_that_do_not_balance_are_refused():
    matrix = system("flows on a grid", 2000)
    with pytest.raises(ValueError, match="values contradict"):
        apdr.AffineSet(matrix, np.eye(1, matrix.shape[0])[0])


LARGE = """
import sys, numpy as np, apdr
from tests.test_sparse import system
matrix = system(sys.argv[1], 100_000)
inside = np.random.default_rng(1).uniform(0.3, 0.7, matrix.shape[1])
point = apdr.AffineSet(matrix, matrix @ inside).project(np.zeros_like(inside))
assert np.allclose(matrix @ point, matrix @ inside) and abs(point @ (inside - point)) < 1e-6
print(next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
@pytest.mark.parametrize("kind", KINDS)
def test_a_hundred_thousand_unknowns_fit_in_a_gigabyte(kind):
    root = Path(__file__).parents[1]
    kilobytes = subprocess.check_output([sys.executable, "-c", LARGE, kind], cwd=root)
    assert int(kilobytes) < 1e6
