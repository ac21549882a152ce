"""Complete a 600 x 600 matrix from half of its entries.

All stop at a gap of 1e-4 of the known entries' norm. Set-up is included.
"""

import time
from functools import partial
from typing import Any

import numpy as np
import pyproximal
from pyproximal.optimization.primal import DouglasRachfordSplitting

import apdr
from apdr.checks import Array
from apdr.studies.specialists import soft_impute
from benchmarks.measure import in_turn, limited, report, timed
from benchmarks.oracle_methods import best_other

SIDE = 600
DECIDE_SECONDS = 30


class Problem:
    """A random matrix of some rank, and a ball whose radius is `slack` times its nuclear norm."""

    def __init__(self, rank: int, slack: float) -> None:
        random = np.random.default_rng(0)
        self.truth = random.standard_normal((SIDE, rank)) @ random.standard_normal((rank, SIDE))
        self.mask = random.random(self.truth.shape) < 0.5
        self.known = self.truth * self.mask
        self.radius = slack * float(np.linalg.norm(self.truth, "nuc"))
        self.tolerance = 1e-4 * float(np.linalg.norm(self.known))

    def sets(self) -> tuple[apdr.ConvexSet, apdr.ConvexSet]:
        """The ball and the known entries."""
        return apdr.NuclearBall((SIDE, SIDE), self.radius), apdr.KnownEntries(self.known, self.mask)

    def decided(self) -> str:
        """The verdict of `decide`, which seeks a proof where the others seek a small gap."""
        return apdr.decide(*self.sets()).verdict

    def ours(self, method: str, **options: Any) -> apdr.Result:
        """B is projected exactly, so the theorem allows epsilon up to 0.5."""
        options |= {"epsilon": 0.49, "tolerance": self.tolerance, "trace": False}
        return apdr.solve(*self.sets(), self.known, method, **options)

    def peer(self, iterations: int) -> Array:
        """PyProximal's DR has no such stopping test, so it is given our exact DR's count."""
        ball = pyproximal.NuclearBall((SIDE, SIDE), self.radius)
        bounds = (np.where(self.mask, self.known, free).ravel() for free in (-np.inf, np.inf))
        shadow, _ = DouglasRachfordSplitting(
            pyproximal.Box(*bounds), ball, self.known.ravel(), tau=1.0, niter=iterations
        )
        return shadow.reshape(SIDE, SIDE)

    def describe(self, answer: Array) -> str:
        """Check that the answer is in the ball and fits the entries, and give its error."""
        assert np.linalg.norm(answer, "nuc") <= self.radius * (1 + 1e-5)
        assert np.linalg.norm(self.mask * answer - self.known) <= 1.1 * self.tolerance
        return f"error {np.linalg.norm(answer - self.truth) / np.linalg.norm(self.truth):.0e}"


def compare(rank: int, slack: float, target: float = 0) -> None:
    """One problem. Plain CondG is given ten times exact DR's time."""
    problem = Problem(rank, slack)
    iterations = problem.ours("dr").iterations
    works = [partial(problem.ours, "apdr"), partial(problem.ours, "dr")]
    (fast, result), (exact, twin), (peer, shadow) = in_turn(
        3, *works, partial(problem.peer, iterations)
    )
    print(f"\nrank {rank}, radius {slack} of the true one")
    print(f"  ApDR {fast:.2f} s, {problem.describe(result.y_a[-1])}. {result.message}")
    report(
        f"  exact DR, {exact:.2f} s, {problem.describe(twin.y_a[-1])}", exact / fast, least=target
    )
    report(f"  PyProximal, {peer:.2f} s, {problem.describe(shadow)}", peer / fast, least=target)
    # As well as ApDR fits them; where that is exactly, as well as it was asked to.
    misfit = float(np.linalg.norm(problem.mask * result.y_a[-1] - problem.known))
    misfit = misfit if result.point is None else problem.tolerance
    ((special, answer),) = in_turn(5, partial(soft_impute, problem.known, problem.mask, misfit))
    report(
        f"  soft-impute to the same fit, {special:.3f} s, {problem.describe(answer)}",
        special / fast,
    )
    best_other(problem.ours, fast, lambda run: run.converged)
    outcome = limited(DECIDE_SECONDS, problem.decided)
    print(f"  decide: {f'{outcome[1]} in {outcome[0]:.2f} s' if outcome else 'not done'}")
    deadline = time.perf_counter() + 10 * exact
    plain, run = timed(
        lambda: problem.ours(
            "apdr", inner="condg", callback=lambda _: time.perf_counter() > deadline
        )
    )
    print(f"  ApDR with plain CondG: {plain:.2f} s{'' if run.converged else ', unfinished'}")


if __name__ == "__main__":
    compare(1, 1.0, target=5)
    compare(3, 1.0)
    compare(3, 1.2)
