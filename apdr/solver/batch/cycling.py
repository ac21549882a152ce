"""Notice which of many runs have settled into a cycle, so that a study can stop them.

`solver/cycles.py` describes a run that is over, and may name a cycle that the run is only near.
Here a mistake would change a study's counts, so the test is far stricter.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.solver.methods.catalogue import traits
from apdr.solver.methods.projector import Method

_FIRST_CHECKPOINT = 32  # many runs have ended by then
_LEAST_INTERVAL = 64
_LONGEST_PERIOD = 16
# Of a step of x. At 1e-2, a few runs in 10,000 that are stopped would have finished.
_RETURN = 1e-5
_RETURNS_NEEDED = 4


def is_worth_watching(method: str | Method, epsilon: Array, delta: Array) -> bool:
    """Whether any of these runs is beyond the theorem's bound, within which ApDR cannot cycle."""
    return traits(method).uses_epsilon and bool(2 * np.max(epsilon + delta) >= 1)


class CycleWatch:
    """Compares the iterations after a checkpoint with it, as in Brent's cycle detection.

    A run returns if x, y_A and y_B all miss the checkpoint by a tiny share of one step of x, and
    that iteration is then its checkpoint. A spiral or a slow approach misses by a step or more. A
    run cycles if several returns in a row are exact, or each nearer than the last, which rules out
    a drift and a cycle that repels. If no run returns, nothing is done until the next checkpoint.
    """

    def __init__(self) -> None:
        self._next_checkpoint, self._watched_until = _FIRST_CHECKPOINT, 0
        self._checkpoint, self._before_checkpoint = np.empty(0), np.empty(0)
        # For each run: the largest miss that is a return, the last return's miss, and how many
        # returns in a row have come nearer.
        self._allowed, self._last_miss, self._returns = np.empty(0), np.empty(0), np.empty(0)

    def wants(self, k: int) -> bool:
        """Whether `observe` is to be given iteration k."""
        return k <= self._watched_until or k >= self._next_checkpoint - 1

    def observe(self, k: int, points: Sequence[Array]) -> NDArray[np.intp]:
        """Take in iteration k, and give the runs that cycle.

        `points` has the coordinates of x, then those of y_A and y_B, each with an entry a run.
        """
        if k < self._next_checkpoint - 1:
            return self._compare(k, points)
        if k < self._next_checkpoint:
            self._before_checkpoint = np.array(points)
        else:
            self._set_checkpoint(k, np.array(points))
        return np.empty(0, np.intp)

    def _set_checkpoint(self, k: int, points: Array) -> None:
        step = np.abs(points - self._before_checkpoint)[: len(points) // 3].max(axis=0)
        self._checkpoint, self._allowed = points, _RETURN * step
        self._last_miss, self._returns = np.full_like(step, np.inf), np.zeros_like(step)
        self._next_checkpoint = k + max(_LEAST_INTERVAL, k // 4)
        self._watched_until = k + _LONGEST_PERIOD

    def _compare(self, k: int, points: Sequence[Array]) -> NDArray[np.intp]:
        # One coordinate rules out most runs, at little cost.
        near = np.flatnonzero(np.abs(points[0] - self._checkpoint[0]) <= self._allowed)
        if near.size == 0:
            return near
        now = np.array([coordinate[near] for coordinate in points])
        misses = np.abs(now - self._checkpoint[:, near]).max(axis=0)
        is_back = misses <= self._allowed[near]
        back, miss = near[is_back], misses[is_back]
        is_nearer = (miss < self._last_miss[back]) | (miss == 0)
        self._returns[back] = np.where(is_nearer, self._returns[back] + 1, 0)
        self._checkpoint[:, back], self._last_miss[back] = now[:, is_back], miss
        if back.size:
            self._watched_until = k + _LONGEST_PERIOD
        cycling: NDArray[np.intp] = back[self._returns[back] >= _RETURNS_NEEDED]
        return cycling

    def keep(self, k: int, runs: NDArray[np.intp]) -> None:
        """After iteration k, forget all runs but these, which are the columns from now on."""
        if k == self._next_checkpoint - 1:
            self._before_checkpoint = self._before_checkpoint.take(runs, axis=1)
        elif k < self._watched_until:
            self._checkpoint = self._checkpoint.take(runs, axis=1)
            self._allowed, self._last_miss = self._allowed[runs], self._last_miss[runs]
            self._returns = self._returns[runs]
