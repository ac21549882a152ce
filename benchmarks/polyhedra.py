"""A polyhedron and an ellipsoid in 200 dimensions: `decide` beside the conic solvers."""

from functools import partial
from typing import NamedTuple

import cvxpy as cp
import numpy as np

import apdr
from apdr.checks import Array
from benchmarks.measure import in_turn, report

DIMENSION = 200


class Problem(NamedTuple):
    """normals @ x <= offsets, and the ellipsoid center + root @ z for |z| <= 1."""

    normals: Array
    offsets: Array
    center: Array
    root: Array


def _shortest_step(p: Problem) -> cp.Problem:
    z = cp.Variable(DIMENSION)
    return cp.Problem(
        cp.Minimize(cp.sum_squares(z)), [p.normals @ p.root @ z <= p.offsets - p.normals @ p.center]
    )


def problem(rows: int, margin: float) -> Problem:
    """The ellipsoid is larger, by this share, than it needs to be to touch. Neither holds 0."""
    random = np.random.default_rng(0)
    normals, place = random.standard_normal((rows, DIMENSION)), random.standard_normal(DIMENSION)
    offsets = normals @ place + np.linalg.norm(normals, axis=1)
    root = np.eye(DIMENSION) + random.standard_normal((DIMENSION, DIMENSION)) / DIMENSION**0.5 / 2
    unit = Problem(normals, offsets, place + random.standard_normal(DIMENSION), root)
    touching = _shortest_step(unit).solve(cp.CLARABEL) ** 0.5
    return unit._replace(root=root * touching * (1 + margin))


def decided(p: Problem) -> bool:
    """Set-up included, and with it the proof that the polyhedron is not empty."""
    ellipsoid = apdr.Ellipsoid(p.center, p.root @ p.root.T)
    verdict = apdr.decide(apdr.Polyhedron(p.normals, p.offsets), ellipsoid).verdict
    assert verdict in ("intersect", "disjoint")
    return verdict == "intersect"


def conic(p: Problem, solver: str) -> tuple[float, bool]:
    """The solver's own seconds, without CVXPY's, and whether it finds that the sets meet."""
    program = _shortest_step(p)
    meet = program.solve(solver) <= 1
    return program.solver_stats.solve_time + (program.solver_stats.setup_time or 0), meet


def compare(rows: int, margin: float) -> None:
    """Against the better of the two."""
    p = problem(rows, margin)
    ((ours, meet),) = in_turn(5, partial(decided, p))
    assert meet == (margin > 0)
    print(f"\n{rows} rows, margin {margin:g}: decide {ours:.3f} s")
    times = []
    for solver in (cp.CLARABEL, cp.SCS):
        seconds, meet = min(conic(p, solver) for _ in range(3))
        print(f"  {solver}: {seconds:.3f} s{'' if meet == (margin > 0) else ', and is wrong'}")
        times.append(seconds)
    report("  the faster of them", min(times) / ours, least=2)


if __name__ == "__main__":
    for count in (100, 400, 2000):
        for share in (0.1, -1e-6):
            compare(count, share)
