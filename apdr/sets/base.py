"""What every set offers, and the set that a sum or an image is."""

import warnings
from numbers import Real
from typing import Any, NoReturn, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.inner.active_set import ActiveSet
from apdr.inner.condg import InnerMethod
from apdr.inner.escalation import Escalating
from apdr.inner.extent import measured_extent
from apdr.rounding import SLACK, norm
from apdr.sets.linear.equations import Equations, dense
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.structures import Bounds, Corners, Inequality, Quadric, SupportingPlane
from apdr.sets.sums.term_sum import TermSum
from apdr.sets.sums.terms import BoundedSet, Image

T = TypeVar("T")
Structure = Bounds | Corners | Equations | Inequalities | Inequality | Quadric | None


class ConvexSet:
    """A closed, convex, non-empty set of vectors or matrices.

    `lmo`, `project` and `contains` check their argument and keep its shape. The solver calls
    `_lmo`, `_project` and `_contains`, which take and return flat vectors, check nothing and never
    write to their argument. Those are internal: for a set of your own, use `CustomSet`.
    `geometry.Geometry` hands them to the solver, and describes the traits and attributes.

    `a + vector` and `a - vector` shift any set, `number * a` and `-a` scale it about the origin,
    and `point in a` is `a.contains(point)`. For bounded sets, `a + b` is the Minkowski sum and
    `matrix @ a` the linear image. `sum(sets)` works too.
    """

    __array_ufunc__ = None  # so that a NumPy array on the left leaves each operator to the set
    __pandas_priority__ = 5000  # and a Series or a DataFrame too, whose own are below this
    _parameters: tuple[str, ...] = ()  # the constructor's, kept as attributes that never change
    _has_lmo = True
    _has_projection = True
    _has_membership = True
    _cheap_membership = True
    _projects_by_oracle = False
    _has_support = False

    def __init__(self, anchor: Array, size: float, widths: Array | float) -> None:
        self._point_shape: tuple[int, ...] = anchor.shape
        self._anchor, self._size = anchor.ravel(), size
        self._widths = (
            widths if isinstance(widths, np.ndarray) else np.broadcast_to(widths, anchor.size)
        )
        self._max_norm = norm(self._anchor) + size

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
            frozen(state[name])

    def _refuse_change(self, name: str) -> None:
        if name in self._parameters:
            kind = type(self).__name__
            raise AttributeError(f"{name} cannot be changed: make a new {kind} instead")

    def __add__(self, other: "ConvexSet | ArrayLike") -> "ConvexSet":
        if isinstance(other, ConvexSet):
            if other._point_shape != self._point_shape:
                raise ValueError(
                    f"a sum needs sets of one dimension, but their points have shapes "
                    f"{self._point_shape} and {other._point_shape}"
                )
            return MinkowskiSum(self._as_sum().plus(other._as_sum()), self._point_shape)
        return self._shifted(checks.array("the vector added to a set", other, self._point_shape))

    def __radd__(self, other: ArrayLike) -> "ConvexSet":
        if isinstance(other, int) and other == 0:  # where `sum` starts
            return self
        return self + other

    def __sub__(self, vector: ArrayLike) -> "ConvexSet":
        if isinstance(vector, ConvexSet):
            raise TypeError(
                "a - b has two meanings for sets: for every difference of two points, write a + -b"
            )
        taken = checks.array("the vector taken from a set", vector, self._point_shape)
        return self._shifted(-taken)

    def __rsub__(self, vector: ArrayLike) -> "ConvexSet":
        shift = checks.array("the vector that a set is taken from", vector, self._point_shape)
        return -self + shift

    def __mul__(self, factor: float) -> "ConvexSet":
        if not isinstance(factor, Real) and np.ndim(factor) > 0:
            raise TypeError(
                "a set is scaled by one number: for several, write np.diag(factors) @ a"
            )
        number = checks.number("the factor of a set", factor)
        if number == 0:
            return MinkowskiSum(TermSum.of(np.zeros_like(self._anchor)), self._point_shape)
        return self._scaled(number)

    __rmul__ = __mul__

    def __neg__(self) -> "ConvexSet":
        return self._scaled(-1.0)

    def __contains__(self, point: ArrayLike) -> bool:
        return self.contains(point)

    def __rmatmul__(self, matrix: Any) -> "ConvexSet":
        if len(self._point_shape) > 1:
            raise ValueError(
                f"matrix @ set needs points that are vectors, not of shape {self._point_shape}"
            )
        entries = dense(checks.dense_or_sparse("matrix", matrix))
        if entries.shape[1:] != self._point_shape:
            raise ValueError(
                f"matrix must have shape (k, {self._anchor.size}) to map this set, "
                f"not {entries.shape}"
            )
        return MinkowskiSum(self._as_sum().mapped(entries), (len(entries),))

    def __matmul__(self, matrix: object) -> NoReturn:
        raise TypeError("the matrix goes on the left of a set: matrix @ set")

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
        """Whether `point` is in the set, allowing for the rounding of each coordinate."""
        if not self._has_membership:
            raise TypeError(f"this {type(self).__name__} was given no way to test membership")
        return bool(self._contains(self._flat("point", point), SLACK))

    def _lmo(self, direction: Array) -> Array:
        raise NotImplementedError

    def _project(self, point: Array) -> Array:
        raise NotImplementedError

    def _contains(self, point: Array, slack: float) -> bool:
        """Whether the point is inside, given a relative error of `slack` in it and in the set."""
        raise NotImplementedError

    def _support(self, direction: Array, roundoff: Array, support_point: Array) -> float:
        """A guaranteed upper bound on <direction, z> + <roundoff, |z|> over the set.

        `support_point` is the oracle's answer for -direction, if there is an oracle. `roundoff`
        is at least `dot_roundoff(direction)`, so it covers ordinary rounding.
        """
        return direction.dot(support_point) + roundoff.dot(np.abs(self._anchor) + self._widths)

    def _supporting_plane(self, outside: Array) -> SupportingPlane | None:
        """For a set with no support: a supporting plane that faces the point, if it is outside."""
        raise NotImplementedError

    def _structure(self) -> Structure:
        """The structure that a special method could use, if there is any."""
        return None

    def _corrective_method(self) -> InnerMethod | None:
        """A fresh inner method that suits this set; None for plain CondG."""
        return inner_method(self._structure() if self._has_lmo else None, self._anchor, self._size)

    def _as_sum(self) -> TermSum:
        """The set, ready to be added to or mapped."""
        if not self._has_lmo:
            raise TypeError(
                f"this {type(self).__name__} has no linear oracle, which a sum or an "
                "image is built from: it is unbounded, or has only a projection"
            )
        widths = self._widths
        if np.isinf(widths).any():
            widths = np.abs(measured_extent(self._lmo, self._anchor) - self._anchor).max(axis=0)
        is_polytope = isinstance(self._structure(), Bounds | Corners)
        source = BoundedSet(self._lmo, self._support, self._anchor, widths, is_polytope)
        return TermSum.of(np.zeros_like(self._anchor), Image(source))

    def _shifted(self, vector: Array) -> "ConvexSet":
        """A set that is given by its centre keeps its kind, and so its formulas."""
        if "center" in self._parameters:
            arguments = {name: getattr(self, name) for name in self._parameters}
            kind: Any = type(self)
            return kind(**arguments | {"center": arguments["center"] + vector})
        return MinkowskiSum(self._as_sum().plus(TermSum.of(vector.ravel())), self._point_shape)

    def _scaled(self, factor: float) -> "ConvexSet":
        """The factor is not 0. A set that can keep its kind overrides this."""
        return MinkowskiSum(self._as_sum().scaled(factor), self._point_shape)

    def _flat(self, name: str, value: ArrayLike) -> Array:
        return checks.array(name, value, self._point_shape).ravel()

    def _shaped(self, flat: Array) -> Array:
        return flat.reshape(self._point_shape).copy()

    def _show(self, arguments: dict[str, object]) -> str:
        """A repr in the form of the constructor call, with large arrays named by their shape."""

        def brief(value: Any) -> str:
            if isinstance(value, np.ndarray):
                return repr(value.tolist()) if value.size <= 16 else f"<array {value.shape}>"
            return f"<sparse {np.shape(value)}>" if checks.is_sparse(value) else repr(value)

        listed = ", ".join(f"{name}={brief(value)}" for name, value in arguments.items())
        return f"{type(self).__name__}({listed})"


class MinkowskiSum(ConvexSet):
    """A sum of linear images of bounded sets. Its oracle is the sum of theirs."""

    _cheap_membership = False
    _projects_by_oracle = True

    def __init__(self, terms: TermSum, point_shape: tuple[int, ...]) -> None:
        checks.array("the sum or image", np.abs(terms.center) + terms.magnitude)
        super().__init__(terms.anchor.reshape(point_shape), norm(terms.widths), terms.widths)
        self._terms = terms

    def __repr__(self) -> str:
        return f"<a sum or image of sets, with points of shape {self._point_shape}>"

    def _as_sum(self) -> TermSum:
        return self._terms

    def _lmo(self, direction: Array) -> Array:
        return self._terms.lmo(direction)

    def _project(self, point: Array) -> Array:
        return self._terms.project(point)

    def _contains(self, point: Array, slack: float) -> bool:
        return self._terms.contains(point, slack)

    def _support(self, direction: Array, roundoff: Array, support_point: Array) -> float:
        return self._terms.support(direction, roundoff)

    def _structure(self) -> Corners | None:
        return Corners() if self._terms.is_polytope else None


def inner_method(structure: Structure, anchor: Array, size: float) -> InnerMethod:
    """Plain CondG zig-zags on a polytope, which so gets the active-set method from the start."""
    return ActiveSet(anchor, size) if isinstance(structure, Bounds | Corners) else Escalating()


def warn_of_inaccuracy(s: ConvexSet, claim: str) -> None:
    """For a public method whose answer fails its check. `claim` is what the answer should be."""
    warnings.warn(
        f"this point of the {type(s).__name__} may not be the {claim}: its rows are too nearly "
        "parallel, or its columns' units too unequal, for the accuracy of floats",
        RuntimeWarning,
        stacklevel=3,
    )


def frozen(values: T) -> T:
    """Make a dense or sparse array read-only: sets cache what they derive from their parameters."""
    if checks.is_sparse(values):
        parts = [vars(values)[name] for name in ("data", "indices", "indptr")]
    else:
        parts = [values]
    for part in parts:
        if isinstance(part, np.ndarray):
            part.flags.writeable = False
    return values
