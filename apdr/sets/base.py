"""What every set offers."""

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.inner.condg import InnerMethod
from apdr.rounding import SLACK, norm


class ConvexSet:
    """A closed, convex, non-empty set of vectors or matrices.

    `lmo`, `project` and `contains` check their argument and keep its shape. The solver calls
    their underscored twins, which take and return flat vectors, check nothing and never write
    to their argument. Those twins are internal: for a set of your own, use `CustomSet`.
    """

    _parameters: tuple[str, ...] = ()  # the constructor's, kept as attributes that never change
    _has_lmo = True
    _has_projection = True
    _has_membership = True
    # Whether a membership test costs about one oracle call, and so can run at every iteration.
    _cheap_membership = True

    def __init__(self, anchor: Array, size: float) -> None:
        self._point_shape: tuple[int, ...] = anchor.shape
        # A point of the set, its centre if it has one: the first y_A or y_B.
        self._anchor = anchor.ravel()
        # About the radius; 0 if the set is unbounded or its extent unknown.
        self._size = size
        # How large its coordinates get, and so how large their rounding errors are.
        self._reach = norm(self._anchor) + size

    def __repr__(self) -> str:
        return self._show({name: getattr(self, name) for name in self._parameters})

    def __setattr__(self, name: str, value: object) -> None:
        if name in vars(self):
            self._refuse_change(name)
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        self._refuse_change(name)
        super().__delattr__(name)

    def __setstate__(self, state: dict[str, object]) -> None:
        """Copying or pickling makes arrays writeable again."""
        vars(self).update(state)
        for name in self._parameters:
            if isinstance(value := state[name], np.ndarray):
                frozen(value)

    def _refuse_change(self, name: str) -> None:
        if name in self._parameters:
            kind = type(self).__name__
            raise AttributeError(f"{name} cannot be changed: make a new {kind} instead")

    def lmo(self, direction: ArrayLike) -> Array:
        """A point z of the set that minimises <direction, z>: the linear oracle."""
        if not self._has_lmo:
            raise TypeError(f"this {type(self).__name__} has no linear oracle: use project")
        flat = self._flat("direction", direction)
        largest = np.abs(flat).max()
        return self._shaped(self._lmo(flat / largest if largest else flat))

    def project(self, point: ArrayLike) -> Array:
        """The point of the set that is nearest to `point`."""
        if not self._has_projection:
            raise TypeError(f"this {type(self).__name__} was given no project function")
        return self._shaped(self._project(self._flat("point", point)))

    def contains(self, point: ArrayLike) -> bool:
        """Whether `point` is in the set, allowing for rounding at the set's own scale."""
        if not self._has_membership:
            raise TypeError(f"this {type(self).__name__} was given no way to test membership")
        return bool(self._contains(self._flat("point", point)))

    def _lmo(self, direction: Array) -> Array:
        raise NotImplementedError

    def _project(self, point: Array) -> Array:
        raise NotImplementedError

    def _contains(self, point: Array) -> bool:
        return norm(self._project(point) - point) <= SLACK * max(self._reach, norm(point))

    def _face(self, outside: Array) -> tuple[Array, Array, float] | None:
        """A supporting plane that faces `outside`, for sets with no oracle.

        Returns its outward unit normal, a point on it and the angle by which rounding may
        have tilted it; None if the point is not outside after all.
        """
        foot = self._project(outside)
        distance = norm(outside - foot)
        if distance == 0:
            return None
        tilt = SLACK * (norm(outside) + norm(foot) + self._reach) / distance
        return (outside - foot) / distance, foot, tilt

    def _corrective_method(self) -> InnerMethod | None:
        """A fresh inner method that suits this set better than plain CondG, if there is one."""
        return None

    def _flat(self, name: str, value: ArrayLike) -> Array:
        return checks.array(name, value, self._point_shape).ravel()

    def _shaped(self, flat: Array) -> Array:
        return flat.reshape(self._point_shape).copy()

    def _show(self, arguments: dict[str, object]) -> str:
        """A repr in the form of the constructor call, with large arrays named by their shape."""

        def brief(value: object) -> str:
            if isinstance(value, np.ndarray):
                return repr(value.tolist()) if value.size <= 16 else f"<array {value.shape}>"
            return repr(value)

        listed = ", ".join(f"{name}={brief(value)}" for name, value in arguments.items())
        return f"{type(self).__name__}({listed})"


def frozen(values: Array) -> Array:
    """Make `values` read-only: sets cache what they derive from their parameters."""
    values.flags.writeable = False
    return values
