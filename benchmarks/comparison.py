"""`studies.compare` against `solve_many` on the same runs, and a user's ApDR against ours."""

from functools import partial

import numpy as np

import apdr
from apdr import studies
from apdr.content.examples import PRESETS
from apdr.solver.methods.douglas_rachford import approximate_douglas_rachford
from apdr.studies.ellipsoid_pair import ellipsoid_pair
from benchmarks.measure import in_turn, report

EPSILONS = (0.05, 0.12, 0.245)


def against_solve_many(what: str, a: apdr.ConvexSet, b: apdr.ConvexSet, count: int) -> None:
    """The yardstick is one call for all the values of epsilon, which is its quickest way."""
    starts = studies.random_starts(a, b, count)
    variants = {f"{epsilon}": {"epsilon": epsilon} for epsilon in EPSILONS}
    (ours, table), (theirs, batch) = in_turn(
        15,
        partial(studies.compare, [(a, b, starts)], variants, tolerance=1e-3),
        partial(apdr.solve_many, a, b, starts, epsilon=np.c_[list(EPSILONS)], tolerance=1e-3),
    )
    assert (table["oracle_calls"] == batch.oracle_calls.ravel()).all()
    report(f"{what}: compare over solve_many's {theirs:.3f} s", ours / theirs, most=1.1)


def own_method(what: str, a: apdr.ConvexSet, b: apdr.ConvexSet) -> None:
    """Passed as a function, our own ApDR is checked like a user's."""
    solve = partial(apdr.solve, a, b, studies.random_starts(a, b, 1)[0], tolerance=1e-3)
    (checked, run), (plain, ours) = in_turn(31, partial(solve, approximate_douglas_rachford), solve)
    assert (run.x == ours.x).all()
    report(f"{what}: a user's ApDR over ours", checked / plain)


def ellipsoids(dimension: int) -> tuple[apdr.ConvexSet, apdr.ConvexSet]:
    """Two that overlap by a tenth."""
    first, second = ellipsoid_pair(dimension, 0.1)[0]
    return apdr.Ellipsoid(*first), apdr.Ellipsoid(*second)


if __name__ == "__main__":
    plane = PRESETS["E2"].a.build(), PRESETS["E2"].b.build()
    against_solve_many("450 runs in the plane", *plane, 150)
    against_solve_many("60,000 runs in the plane", *plane, 20_000)
    against_solve_many("60 runs in 30 dimensions", *ellipsoids(30), 20)
    own_method("in the plane", *plane)
    own_method("in 1,000 dimensions", *ellipsoids(1000))
