"""The other methods that need only oracles, which are ApDR's nearest rivals."""

import time
from collections.abc import Callable
from functools import partial

import apdr
from benchmarks.measure import in_turn, report, timed

TIME_LIMIT_FACTOR = 200  # times ApDR's time
LONGEST = 30  # seconds


def best_other(
    run: Callable[..., apdr.Result], ours: float, done: Callable[[apdr.Result], bool]
) -> None:
    """Report both against ApDR's seconds. `run` takes a method and further options of `solve`."""
    limit = min(TIME_LIMIT_FACTOR * ours, LONGEST)

    def attempt(method: str) -> apdr.Result:
        deadline = time.perf_counter() + limit
        return run(method, max_iterations=10**9, callback=lambda _: time.perf_counter() > deadline)

    for method in ("ap_condg", "alm"):
        seconds, result = timed(partial(attempt, method))
        if done(result) and seconds < 2:
            seconds = in_turn(3, partial(attempt, method), apart=True)[0][0]
        report(
            f"  {method}, {'done' if done(result) else 'NOT done'} in {seconds:.4f} s",
            seconds / ours,
        )


def has_proof(result: apdr.Result) -> bool:
    """Whether it has a common point or a separator."""
    return result.verdict in ("intersect", "disjoint")
