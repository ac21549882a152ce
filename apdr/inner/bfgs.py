"""BFGS with a weak line search, for functions that are made from a set's support.

Close to a curved edge Wolfe's method needs too many steps, and this does not. Unlike SciPy's, it
also converges where the function has kinks (Lewis and Overton, Math. Program. 141, 2013).
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from apdr.checks import Array

LARGEST_DIMENSION = 2000  # it keeps a square matrix
_TRIALS = 40  # in one line search
_ENOUGH_DECREASE, _ENOUGH_FLATTENING = 1e-4, 0.9


class Trial(NamedTuple):
    """An argument, the function's value and gradient there, and what the oracle answered."""

    x: Array
    value: float
    gradient: Array
    answer: Any


def bfgs(evaluate: Callable[[Array], Trial], start: Array, step: float = 1.0) -> Iterator[Trial]:
    """Each evaluation, until rounding allows no progress. `step` is the first step's factor."""
    current, inverse_hessian = evaluate(start), step * np.eye(start.size)
    yield current
    while True:
        direction = -inverse_hessian.dot(current.gradient)
        slope = direction.dot(current.gradient)
        if not slope < 0:
            return
        shortest, length, longest = 0.0, 1.0, np.inf
        for _ in range(_TRIALS):
            trial = evaluate(current.x + length * direction)
            yield trial
            if trial.value >= current.value + _ENOUGH_DECREASE * length * slope:
                longest = length
            elif direction.dot(trial.gradient) < _ENOUGH_FLATTENING * slope:
                shortest = length
            else:
                break
            length = min(2 * length, (shortest + longest) / 2)
        else:
            return
        _update(inverse_hessian, length * direction, trial.gradient - current.gradient)
        current = trial


def _update(inverse_hessian: Array, step: Array, change: Array) -> None:
    """The BFGS formula, in place."""
    scaled_step, image = step / step.dot(change), inverse_hessian.dot(change)
    half = np.outer(scaled_step, (step + change.dot(image) * scaled_step) / 2 - image)
    inverse_hessian += half + half.T
