"""Two dense ellipsoids: the time to a proof, for every kind of method.

Everyone starts from the centres and shape matrices, so set-up is included.
"""

from functools import partial
from typing import Any

import cvxpy as cp
import numpy as np
from scipy.linalg import cholesky, solve_triangular

import apdr
from apdr.checks import Array
from apdr.studies.ellipsoid_pair import ellipsoid_pair
from apdr.studies.specialists import Ellipsoids, cholesky_search
from benchmarks.measure import in_turn, limited, report
from benchmarks.oracle_methods import best_other, has_proof

Problem = tuple[Ellipsoids, Array]

PEER_SECONDS = 90


def decided(problem: Problem) -> apdr.Result:
    """By `decide`."""
    a, b = (apdr.Ellipsoid(*arguments) for arguments in problem[0])
    return apdr.decide(a, b)


def ours(problem: Problem, method: str, **options: Any) -> apdr.Result:
    """Stop at the first proof, and at no gap short of it."""
    a, b = (apdr.Ellipsoid(*arguments) for arguments in problem[0])
    return apdr.solve(
        a, b, problem[1], method, stop_at_proof=True, tolerance=0, trace=False, **options
    )


def peer(problem: Problem, solver: str) -> Array | str:
    """A common point, or the solver's status. This form gives the solvers the fewest entries."""
    x, constraints = cp.Variable(len(problem[1])), []
    for centre, shape in problem[0]:
        shrink = solve_triangular(cholesky(shape, lower=True), np.eye(len(centre)), lower=True)
        constraints.append(cp.norm(shrink @ (x - centre)) <= 1)
    task = cp.Problem(cp.Minimize(0), constraints)
    try:
        task.solve(solver=solver)
    except cp.SolverError:
        return "failed"
    return task.status if x.value is None else x.value


def level(problem: Problem, x: Array) -> float:
    """At most 1 for a common point."""
    return max(float((x - c) @ np.linalg.solve(shape, x - c)) for c, shape in problem[0])


def verify(problem: Problem, result: apdr.Result, *, meet: bool) -> None:
    """Check the proof with formulas of its own."""
    if meet:
        assert result.point is not None
        assert level(problem, result.point) <= 1 + 1e-9
    else:
        assert result.separator is not None
        d, offset = result.separator.normal, result.separator.offset
        (low, a), (high, b) = problem[0]
        assert d @ low + np.sqrt(d @ a @ d) < offset < d @ high - np.sqrt(d @ b @ d)


def compare(n: int, overlap: float) -> tuple[float, float]:
    """One size and one placing. Returns the seconds of `decide` and of the specialist."""
    problem, meet = ellipsoid_pair(n, overlap), overlap > 0
    works = [partial(ours, problem, method) for method in ("apdr", "dr")]
    *runs, (special, found) = in_turn(
        9 if n <= 500 else 3,
        *works,
        partial(decided, problem),
        partial(cholesky_search, problem[0]),
        apart=True,
    )
    assert found == meet
    for _, result in runs:
        verify(problem, result, meet=meet)
    (fast, result), (exact, _), (chosen, _) = runs
    print(
        f"\nn = {n}, overlap {overlap:.2%}: ApDR {fast:.4f} s, {result.oracle_calls} oracle calls"
    )
    report(f"  exact DR, {exact:.4f} s", exact / fast)
    report(f"  decide, {chosen:.4f} s", chosen / fast)
    report(f"  Cholesky search, {special:.4f} s", special / fast)
    best_other(partial(ours, problem), fast, has_proof)
    general_solvers(problem, fast, target=25 if (n, overlap) == (500, 0.02) else 0, meet=meet)
    return chosen, special


def general_solvers(problem: Problem, fast: float, target: float, *, meet: bool) -> None:
    """SCS and Clarabel through CVXPY, against ApDR's seconds."""
    best = float(PEER_SECONDS)
    for solver in ("SCS", "CLARABEL"):
        work = partial(peer, problem, solver)
        outcome = limited(PEER_SECONDS, work)
        if outcome is None:
            print(f"  {solver}: not done in {PEER_SECONDS} s")
            continue
        seconds, answer = in_turn(3, work)[0] if outcome[0] < 5 else outcome
        if isinstance(answer, str):
            right = not meet and answer.startswith("infeasible")
        else:
            right = meet and level(problem, answer) <= 1.0001
        print(f"  {solver}: {seconds:.4f} s{'' if right else ', but failed or was wrong'}")
        if right:
            best = min(best, seconds)
    report("  the faster of them", best / fast, least=target)


if __name__ == "__main__":
    for size, shares in ((50, [0.02]), (500, [0.02, 5e-4]), (2000, [0.02])):
        times = np.sum(
            [compare(size, side * share) for share in shares for side in (1, -1)], axis=0
        )
        target = 2.5 if size == 500 else 0
        report(
            f"\nn = {size} in all: decide over the Cholesky search",
            times[0] / times[1],
            most=target,
        )
