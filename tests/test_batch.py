"""`solve_many` against `solve`, and on executors."""

import multiprocessing
import tracemalloc
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster
from hypothesis import given
from numpy.testing import assert_array_equal

import apdr
from apdr.solver.batch import planar
from apdr.solver.options import Options
from tests.scenes import DISC, E1, E2, E3, H1, H2, generators, random_pair

STARTS = np.random.default_rng(0).uniform(-3, 3, (60, 2))
LINE = apdr.AffineSet([[1, 3]], [1])
EPSILONS = np.array([[0], [0.01], [0.245]])


def assert_same(one, other):
    for name, values in vars(one).items():
        assert_array_equal(values, getattr(other, name), err_msg=name)


def disagreements(a, b, starts, epsilon, delta, **options):
    batch = apdr.solve_many(a, b, starts, epsilon=epsilon, delta=delta, **options)
    runs = [
        apdr.solve(a, b, start, epsilon=e, delta=d, **options)
        for start, e, d in zip(starts, epsilon, delta, strict=True)
    ]
    return sum(
        any(values[i] != (getattr(run, name) or 0) for name, values in vars(batch).items())
        for i, run in enumerate(runs)
    )


@given(generators)
def test_agrees_with_solve(random):
    a, b = random_pair(random, ("ellipse", "half_plane", "line"))
    epsilon, delta = random.choice([0, 0.01, 0.1, 0.245, 0.6], (2, 24))
    options = {
        "method": random.choice(["apdr", "apdr", "dr"]),
        "tolerance": 1e-3,
        "max_iterations": 40,
        "stop_at_proof": random.random() < 0.3,
        "first_inner_tolerance": random.choice([None, 10]),
        "max_inner_iterations": random.choice([3, 1000]),
        "max_oracle_calls": random.choice([None, 30]),
    }
    # Rounding may move a rare run.
    assert disagreements(a, b, random.uniform(-4, 4, (24, 2)), epsilon, delta, **options) <= 1


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (E1, E1),
        (E1, H2),
        (H1, H2),
        (H1, apdr.HalfSpace((2, 0), 1)),
        (H1, apdr.HalfSpace((1, 1), 0)),
        (LINE, LINE),
        (LINE, apdr.AffineSet([[-2, -6]], [5])),
        (LINE, apdr.AffineSet([[0.1, 0.3]], [2])),
        (LINE, apdr.AffineSet([[3, -1]], [2])),
        (LINE, apdr.AffineSet([[1, 1]], [2])),
        (LINE, apdr.HalfSpace((1, 3), 0)),
        (LINE, apdr.HalfSpace((1, 3), 2)),
        (apdr.HalfSpace((-1, -3), -2), LINE),
        (H1, LINE),
        (LINE, E1),
        (DISC, apdr.AffineSet([[0, 1e-200]], [-2e-200])),
    ],
)
def test_agrees_on_odd_scenes_at_the_default_tolerance(a, b):
    same = np.full(len(STARTS), 0.245)
    assert disagreements(a, b, STARTS, same, same) <= 1


@pytest.mark.parametrize(
    ("b", "options"),
    [
        (apdr.ConvexHull([[1, -2], [3, 0], [1, 1]]), {"epsilon": 0.1, "delta": 0.2}),
        (E2, {"method": "ccrm"}),
        (E2, {"epsilon": lambda k: 0.2 / k}),
    ],
)
def test_anything_else_goes_through_solve(b, options):
    batch = apdr.solve_many(E1, b, STARTS[:20], **options)
    runs = [apdr.solve(E1, b, start, **options) for start in STARTS[:20]]
    for name in ("iterations", "oracle_calls", "verdict"):
        assert getattr(batch, name).tolist() == [getattr(run, name) for run in runs]


def test_lines_are_vectorised_and_other_affine_sets_are_not():
    assert planar.applies(LINE, E1, Options())
    assert planar.applies(H1, apdr.AffineSet([[0, 0], [1, 3], [2, 6]], [0, 1, 2]), Options())
    assert not planar.applies(E1, apdr.AffineSet(np.eye(2), [1, 2]), Options())
    assert not planar.applies(E1, apdr.AffineSet([[0, 0]], [0]), Options())


def test_broadcasting():
    batch = apdr.solve_many(E1, E2, STARTS, epsilon=EPSILONS)
    assert batch.verdict.shape == (3, 60)
    assert_array_equal(
        batch.iterations[1], apdr.solve_many(E1, E2, STARTS, epsilon=0.01).iterations
    )
    assert apdr.solve_many(E1, E2, STARTS.reshape(6, 10, 2)).iterations.shape == (6, 10)
    ball = apdr.Ball(np.zeros((2, 2)))
    assert apdr.solve_many(ball, ball, np.ones((3, 2, 2))).verdict.tolist() == ["intersect"] * 3


@pytest.mark.parametrize("b", [E2, E3, apdr.Ellipse((3, 2), (1, 0.5))])
@pytest.mark.parametrize("chunk_size", [1, 33])
def test_chunks_do_not_change_results(b, chunk_size):
    options = {"epsilon": EPSILONS, "max_iterations": 25}
    whole = apdr.solve_many(E1, b, STARTS, **options)
    assert_same(whole, apdr.solve_many(E1, b, STARTS, chunk_size=chunk_size, **options))


def test_memory_grows_with_inputs_and_results_alone():
    def peak(count):
        starts = np.resize(STARTS, (count, 2))
        tracemalloc.start()
        apdr.solve_many(E1, H1, starts, chunk_size=4000, max_iterations=5)
        highest = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return highest

    assert (peak(88_000) - peak(8000)) / 80_000 < 1.1 * (16 + 50)  # bytes in and out, a run


def broken_oracle(direction):
    return np.full(2, np.nan)


@pytest.fixture(scope="module", params=["processes", "dask"])
def executor(request):
    if request.param == "processes":
        with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
            yield pool
    else:
        options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
        with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
            yield client.get_executor()


@pytest.mark.parametrize("b", [E2, apdr.Box((1, -2), (3, 0))])
def test_any_executor_gives_the_same_results(executor, b):
    told = []
    spread = apdr.solve_many(
        E1,
        b,
        STARTS,
        epsilon=EPSILONS,
        executor=executor,
        chunk_size=50,
        progress=lambda *p: told.append(p),
    )
    assert_same(spread, apdr.solve_many(E1, b, STARTS, epsilon=EPSILONS))
    assert told == [(50, 180), (100, 180), (150, 180), (180, 180)]


def test_a_failed_chunk_is_an_error(executor):
    broken = apdr.CustomSet((0, 0), lmo=broken_oracle)
    with pytest.raises(RuntimeError, match=r"runs 0 to 15 of 60 failed.*your lmo function"):
        apdr.solve_many(broken, DISC, STARTS, executor=executor)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"starts": np.zeros((4, 3))}, "starts must be an array of points"),
        ({"starts": [[0, np.inf]]}, "starts must be finite"),
        ({"epsilon": [0.1, 0.2]}, r"pass it as a column"),
        ({"delta": [[-1]]}, "delta must be at least 0"),
        ({"chunk_size": 0}, "chunk_size must be"),
    ],
)
def test_errors_name_the_argument(arguments, message):
    with pytest.raises(ValueError, match=message):
        apdr.solve_many(E1, E2, **({"starts": STARTS} | arguments))
