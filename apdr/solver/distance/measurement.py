"""`distance`: decide whether two sets meet, and if they do not, measure the gap."""

import math
from dataclasses import replace

from apdr import checks
from apdr.sets.base import ConvexSet
from apdr.solver.decision.plan import first_state, result_of, seek_proof
from apdr.solver.distance.narrowing import Narrowing
from apdr.solver.result import Decision, Result, Verdict, cost

_CAUSES = {"rounding": "Rounding", "methods": "A lack of progress"}


class Measurement(Decision):
    """The result of `distance`, whose message shows as many digits as are known."""

    @property
    def message(self) -> str:
        """The distance and its cost in plain words, and why the bounds are loose if they are."""
        if self.verdict is not Verdict.DISJOINT:
            return super().message
        lower, upper = self.distance
        known_digits = int(-math.log10(max(1 - lower / upper, 1e-15)))
        if self.stopped_by == "proof":
            middle = f"{(lower + upper) / 2:.{max(known_digits, 1)}g}"
            return f"The sets are disjoint: they lie {middle} apart, as found in {cost(self)}."
        cause = _CAUSES.get(self.stopped_by, "The budget")
        low, high = (f"{bound:.{known_digits + 2}g}" for bound in self.distance)
        return (
            f"The sets are disjoint: they lie {low} to {high} apart. {cause} stopped the bounds "
            f"short of the accuracy that was asked for, after {cost(self)}."
        )


def distance(a: ConvexSet, b: ConvexSet, accuracy: float = 1e-9) -> Result:
    """The distance between two convex sets, as two true bounds, and their nearest points.

    The result's `distance` is (0, 0) if the sets meet, and its `point` is then in both. Otherwise
    `nearest` holds a point of each, and `separator` proves the lower bound. If the bounds
    cannot be made to agree, `finished` is false and the message says why.

    Parameters
    ----------
    accuracy : the share of the distance by which the bounds may differ.

    Raises
    ------
    ValueError, TypeError : naming the argument that is wrong.
    """
    share = checks.non_negative("accuracy", accuracy)
    if share >= 1:
        raise ValueError(f"accuracy is a share of the distance, so must be below 1, not {share:g}")
    state = first_state(a, b)
    seek_proof(state)
    if state.proofs.point is not None:
        return result_of(state, a, b)
    narrowing = Narrowing(state, share)
    stop = narrowing.run()
    result = Measurement(**vars(result_of(state, a, b)))
    return replace(
        result,
        distance=(result.distance[0], narrowing.upper),
        stopped_by=stop if result.verdict is Verdict.DISJOINT else result.stopped_by,
    )
