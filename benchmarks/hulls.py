"""Do two clouds of 10,000 points in 50 dimensions have hulls that meet?"""

from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import linprog, nnls

import apdr
from apdr.checks import Array
from apdr.studies.specialists import hull_equations, least_squares_hulls
from benchmarks.measure import in_turn, limited, report
from benchmarks.oracle_methods import best_other, has_proof

POINTS, DIMENSION, PEER_SECONDS = 10_000, 50, 120


def decided(p: Array, q: Array) -> apdr.Result:
    """By `decide`, set-up included."""
    return apdr.decide(apdr.ConvexHull(p), apdr.ConvexHull(q))


def ours(p: Array, q: Array, method: str = "apdr", **options: Any) -> apdr.Result:
    """Set-up included."""
    hulls = apdr.ConvexHull(p), apdr.ConvexHull(q)
    return apdr.solve(
        *hulls, np.zeros(p.shape[1]), method, stop_at_proof=True, trace=False, **options
    )


def highs(p: Array, q: Array, method: str) -> bool:
    """Whether some weights on p and on q give the same point."""
    rows, sides = hull_equations(p, q)
    status = linprog(np.zeros(rows.shape[1]), A_eq=rows, b_eq=sides, method=method).status
    assert status in (0, 2), "HiGHS reached no verdict"
    return status == 0


def verify(p: Array, q: Array, result: apdr.Result) -> None:
    """Check the proof without apdr."""
    if result.separator is not None:
        normal = result.separator.normal
        assert (p @ normal).max() < result.separator.offset < (q @ normal).min()
    else:
        assert result.point is not None
        for cloud in (p, q):
            assert (
                nnls(np.vstack((cloud.T, np.ones(len(cloud)))), np.r_[result.point, 1])[1]
                < 1e-9 * np.abs(cloud).max()
            )


def compare(apart: float) -> None:
    """Standard normal clouds, with centres this far apart."""
    p, q = np.random.default_rng(0).standard_normal((2, POINTS, DIMENSION))
    q += apart / np.sqrt(DIMENSION)
    works = (partial(work, p, q) for work in (ours, decided, least_squares_hulls))
    (seconds, result), (chosen, decision), (special, meet) = in_turn(5, *works, apart=True)
    verify(p, q, result)
    verify(p, q, decision)
    assert meet == (result.verdict == "intersect")
    print(f"\n{apart} apart, {result.verdict}: ApDR {seconds:.3f} s, {result.oracle_calls} calls")
    report(f"  decide, {chosen:.3f} s", chosen / seconds)
    report(f"  NNLS, {special:.3f} s", special / seconds)
    best_other(partial(ours, p, q, tolerance=0), seconds, has_proof)
    best = float(PEER_SECONDS)
    for method in ("highs-ds", "highs-ipm"):
        outcome = limited(PEER_SECONDS, partial(highs, p, q, method))
        print(f"  {method}: {'not done' if outcome is None else f'{outcome[0]:.2f} s'}")
        if outcome is not None:
            assert outcome[1] == (result.verdict == "intersect")
            best = min(best, outcome[0])
    report("  the faster of them", best / seconds, least=10)


if __name__ == "__main__":
    for distance in (2, 6, 6.4, 6.6, 10):
        compare(distance)
