"""Does a sum of many ellipsoids meet a ball? Its oracle is free, and its projection is not."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import cvxpy as cp
import numpy as np
from scipy import sparse
from scipy.optimize import minimize
from threadpoolctl import threadpool_limits

import apdr
from apdr.checks import Array
from apdr.sets.geometry import geometries
from apdr.solver.decision.state import DecisionState
from apdr.solver.decision.wolfe import wolfe
from benchmarks.measure import in_turn, report, timed

DIMENSION, PEER_SECONDS = 20, 60


class Problem(NamedTuple):
    """The sum of the sets roots[i] @ u, |u| <= 1, and the unit ball around `center`."""

    roots: Array
    center: Array
    meet: bool

    def sets(self) -> tuple[apdr.ConvexSet, apdr.ConvexSet]:
        """As a user would write them."""
        first, *others = (apdr.Ellipsoid(np.zeros(DIMENSION), root @ root.T) for root in self.roots)
        return sum(others, first), apdr.Ball(self.center)


def farthest(roots: Array, direction: Array) -> Array:
    """The sum's farthest point along the direction."""
    on_balls = direction @ roots
    on_balls /= np.linalg.norm(on_balls, axis=1, keepdims=True)
    return np.tensordot(roots, on_balls, ([0, 2], [0, 1]))


def problem(count: int, margin: float) -> Problem:
    """The sum has semi-axes of about 0.1 to 3. It overlaps the ball by `margin`, or falls short."""
    random = np.random.default_rng(0)
    turn = np.linalg.qr(random.standard_normal((DIMENSION, DIMENSION)))[0]
    roots = random.standard_normal((count, DIMENSION, DIMENSION)) / (count * DIMENSION**0.5)
    roots = turn * np.geomspace(0.1, 3, DIMENSION) @ roots
    normal = random.standard_normal(DIMENSION)
    normal /= np.linalg.norm(normal)
    return Problem(roots, farthest(roots, normal) + (1 - margin) * normal, margin > 0)


def _verdict(result: apdr.Result) -> bool | None:
    return {"intersect": True, "disjoint": False}.get(result.verdict)


def by_apdr(a: apdr.ConvexSet, b: apdr.ConvexSet) -> bool | None:
    """`solve`, to its first proof."""
    return _verdict(apdr.solve(a, b, stop_at_proof=True, tolerance=0, trace=False))


def by_wolfe(a: apdr.ConvexSet, b: apdr.ConvexSet) -> bool | None:
    """`decide`'s own Wolfe's method, alone."""
    state = DecisionState(*geometries(a, b))
    wolfe(state)
    return state.proofs.point is not None if state.proofs.found else None


def by_lbfgs(a: apdr.ConvexSet, center: Array) -> bool | None:
    """On the dual of the centre's projection, with the same oracle, to its first proof."""

    class Proved(Exception):
        pass

    def dual(d: Array) -> tuple[float, Array]:
        offset = a.lmo(-d) - center
        if np.linalg.norm(offset) <= 1 or -d @ offset > np.linalg.norm(d):
            raise Proved(np.linalg.norm(offset) <= 1)
        return d.dot(d / 2 + offset), d + offset

    try:
        minimize(dual, center, jac=True, method="L-BFGS-B", options={"ftol": 0, "gtol": 0})
    except Proved as proof:
        return proof.args[0]
    return None


def by_conic_solver(p: Problem, solver: str) -> tuple[float, bool]:
    """The solver's own seconds, without CVXPY's, and whether it finds that the sets meet."""
    u = cp.Variable((len(p.roots), DIMENSION))
    offset = sparse.csr_array(np.hstack(list(p.roots))) @ cp.vec(u, order="C") - p.center
    program = cp.Problem(cp.Minimize(cp.norm(offset)), [cp.norm(u, axis=1) <= 1])
    limit = {"time_limit" if solver == cp.CLARABEL else "time_limit_secs": PEER_SECONDS}
    meet = program.solve(solver, **limit) <= 1
    return program.solver_stats.solve_time + (program.solver_stats.setup_time or 0), meet


def compare(count: int, margin: float) -> None:
    """The methods that use the oracle share the set-up, which counts against the conic solvers."""
    p = problem(count, margin)
    ((set_up, (a, b)),) = in_turn(3, p.sets)
    set_up += timed(partial(a.lmo, p.center))[0]
    rivals: dict[str, Callable[[], bool | None]] = {
        "decide": lambda: _verdict(apdr.decide(a, b)),
        "Wolfe": partial(by_wolfe, a, b),
        "L-BFGS": partial(by_lbfgs, a, p.center),
    }
    (ours, meet), *others = in_turn(3, partial(by_apdr, a, b), *rivals.values())
    assert meet == p.meet
    print(f"\n{count} ellipsoids, margin {margin:g}: set-up {set_up:.4f} s, ApDR {ours:.4f} s")
    for name, (seconds, meet) in zip(rivals, others, strict=True):
        report(f"  {name}{'' if meet == p.meet else ', with NO verdict'}", seconds / ours)
    times = []
    for solver in (cp.CLARABEL, cp.SCS):
        seconds, meet = by_conic_solver(p, solver)
        print(f"  {solver}: {seconds:.3f} s{'' if meet == p.meet else ', and is WRONG'}")
        times.append(seconds)
    target = 5 if count == 500 else 0
    report("  the faster of them, with our set-up", min(times) / (set_up + ours), least=target)


if __name__ == "__main__":
    threadpool_limits(1)  # SciPy's threads and NumPy's compete, which slows L-BFGS most
    for size in (50, 500, 2000):
        for overlap in (0.1, 1e-6, -1e-6, -0.1):
            compare(size, overlap)
