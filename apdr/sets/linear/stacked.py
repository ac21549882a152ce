"""Several systems of equations and inequalities, and a box, as one linear program."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from apdr.checks import Array
from apdr.sets.linear.equations import Equations
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.linear.program import LinearProgram
from apdr.sets.structures import Bounds

System = Equations | Inequalities


def rows_of(system: System) -> Equations:
    """Its scaled rows, to which multipliers refer."""
    return system.rows if isinstance(system, Inequalities) else system


class StackedProgram:
    """Each inequality becomes an equation, with a slack variable that is at least 0."""

    def __init__(self, systems: Sequence[System], bounds: Bounds | None = None) -> None:
        from scipy import sparse

        parts = [rows_of(system) for system in systems]
        heights = [len(part.values) for part in parts]
        self._ends, self._width = np.cumsum(heights)[:-1], parts[0].matrix.shape[1]
        self._is_inequality = np.repeat([isinstance(s, Inequalities) for s in systems], heights)
        slacks = sparse.eye_array(sum(heights), format="csc")[:, self._is_inequality]
        matrix = sparse.vstack([sparse.csr_array(part.matrix) for part in parts])
        lower, upper = bounds or np.outer([-1, 1], np.full(self._width, np.inf))
        zeros = np.zeros(slacks.shape[1])
        self._program = LinearProgram(
            sparse.hstack((matrix, slacks), format="csr"),
            np.concatenate([part.values for part in parts]),
            np.concatenate([part.value_errors for part in parts]),
            Bounds(np.concatenate((lower, zeros)), np.concatenate((upper, zeros + np.inf))),
        )

    def candidates(
        self, seconds_left: Callable[[], float] = lambda: math.inf
    ) -> Iterator[tuple[Array, list[Array] | None]]:
        """As `LinearProgram.candidates`, with the multipliers of each system apart."""
        for point, multipliers in self._program.candidates(seconds_left):
            yield point[: self._width], None if multipliers is None else self._split(multipliers)

    def versions(self, multipliers: Sequence[Array]) -> Iterator[list[Array]]:
        """As `LinearProgram.versions`."""
        return map(self._split, self._program.versions(np.concatenate(multipliers)))

    def _split(self, multipliers: Array) -> list[Array]:
        """An inequality may only be multiplied by a number that is at least 0."""
        allowed = np.where(self._is_inequality, np.maximum(multipliers, 0), multipliers)
        return np.split(allowed, self._ends)
