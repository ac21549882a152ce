"""Notice that a run repeats itself, from one stored iteration and with no trace.

As in Brent's cycle detection, each iteration is compared with a checkpoint, which is moved on at
growing intervals. Distances are measured against the gap, which is the length of a
Douglas-Rachford step. So neither the place nor the scale of the sets matters, and a spiral, which
misses its last turn by more than a step however slowly it closes, never counts as coming back.
"""

import math
from collections import deque

import numpy as np

from apdr.rounding import EPS, norm
from apdr.sets.geometry import Geometry
from apdr.solver.methods.catalogue import traits
from apdr.solver.methods.projector import Step
from apdr.solver.options import Options

_FIRST_CHECKPOINT = 8  # most runs have ended by then
_LEAST_INTERVAL = 12
# Shares of the gap. An iteration this near to the checkpoint ends a period;
_RETURN = 1e-2
# the iterates may have this far still to go to the cycle that they approach;
_REMAINING = 1e-3
# and a miss this small is rounding error, as the inner loop amplifies it.
_NEGLIGIBLE = 1e-10
_PERIODS_COMPARED = 2


class CycleDetector:
    """Give it every iteration of a run, then ask for the `length` of the cycle at its end."""

    def __init__(self, a: Geometry, b: Geometry) -> None:
        self._sets = a, b
        self._next_checkpoint = _FIRST_CHECKPOINT
        self._checkpoint: Step | None = None
        self._k, self._gap = 0, 0.0
        # One coordinate of the checkpoint's x, which rules out most iterations at little cost.
        self._axis, self._coordinate = 0, 0.0
        # The last period's length, and by how much the latest ones of that length missed.
        self._period = 0
        self._misses: deque[float] = deque(maxlen=2 * _PERIODS_COMPARED)

    def observe(self, k: int, step: Step, gap: float) -> None:
        """Take in iteration k."""
        if self._checkpoint is not None:
            allowed = _RETURN * self._gap
            if abs(step[0].item(self._axis) - self._coordinate) <= allowed:
                miss = max(norm(p - q) for p, q in zip(step, self._checkpoint, strict=True))
                if miss <= allowed:
                    self._end_period(k, step, gap, miss)
                    return
            if k - self._k == self._period:  # it should have come back by now
                self._misses.clear()
        if k == self._next_checkpoint:
            self._set_checkpoint(k, step, gap)

    def _set_checkpoint(self, k: int, step: Step, gap: float) -> None:
        x, y_a, y_b = self._checkpoint = step
        self._k, self._gap = k, gap
        self._axis = int(np.abs(y_b - y_a).argmax())
        self._coordinate = x.item(self._axis)
        self._next_checkpoint = k + max(_LEAST_INTERVAL, k // 3)

    def _end_period(self, k: int, step: Step, gap: float, miss: float) -> None:
        if k - self._k != self._period:
            self._period = k - self._k
            self._misses.clear()
        if self._period == 1:  # the run stands still; look again at the next checkpoint
            self._checkpoint = None
            return
        self._misses.append(miss)
        self._set_checkpoint(k, step, gap)

    def length(self) -> int | None:
        """The iterations in one period, if the run is in a cycle or is closing in on one."""
        if self._checkpoint is None or len(self._misses) < _PERIODS_COMPARED:
            return None
        rounding, projection_error = self._rounding_errors(self._checkpoint)
        if self._gap <= max(rounding / _REMAINING, projection_error):
            return None
        misses = list(self._misses)
        latest = max(misses[-_PERIODS_COMPARED:])
        if latest <= max(rounding, _NEGLIGIBLE * self._gap):
            return self._period
        # The misses to come add up as a geometric series. If the run drifts, or is converging to
        # a point, their sum is not small beside the gap.
        earlier = max(misses[:-_PERIODS_COMPARED], default=0.0)
        if latest >= earlier:
            return None
        remaining = _PERIODS_COMPARED * latest / (1 - latest / earlier)
        return self._period if remaining <= _REMAINING * self._gap else None

    def _rounding_errors(self, step: Step) -> tuple[float, float]:
        """How far rounding may move an iterate, and how far it may move an inexact projection.

        The inner gap is a squared length, so the second is about the square root of the first.
        """
        magnitude = max(norm(point) for point in step)
        size = 0.0
        for convex_set, y in zip(self._sets, step[1:], strict=True):
            magnitude = max(magnitude, norm(convex_set.anchor))
            if convex_set.has_lmo:
                size = max(size, convex_set.size, norm(y - convex_set.anchor))
        rounding = 16 * EPS * max(magnitude, size)
        return rounding, 10 * math.sqrt(rounding) * math.sqrt(size)


def parameters_to_lower(a: Geometry, b: Geometry, options: Options) -> tuple[str, ...]:
    """Those of "ε" and "δ" that can have caused a cycle: none, if they are within the theorem."""
    if not traits(options.method).uses_epsilon:
        return ()
    of_a = ("ε", options.epsilon)
    of_b = of_a if options.delta is None else ("δ", options.delta)
    names, total = [], 0.0
    for convex_set, (name, forcing) in ((a, of_a), (b, of_b)):
        if convex_set.has_lmo and forcing:
            total += math.inf if callable(forcing) else forcing
            if name not in names:
                names.append(name)
    return tuple(names) if 2 * total >= 1 else ()
