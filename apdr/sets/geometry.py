"""The one interface through which the rest of the package uses a set."""

from collections.abc import Callable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.inner.condg import InnerMethod, Oracle
from apdr.sets.base import ConvexSet, Structure
from apdr.sets.structures import SupportingPlane


@dataclass(slots=True, kw_only=True)
class Geometry:
    """A set as the solver sees it.

    Its functions take and return flat vectors, check nothing and never write to their argument.
    They are the set's own underscored methods, which `ConvexSet` describes one by one.

    Attributes
    ----------
    shape : of the user's points.
    anchor : a point of the set, its centre if it has one: the first y_A or y_B.
    size : about the radius; 0 if the set is unbounded or its extent unknown.
    widths : how far each coordinate can stray from the anchor's; infinite if that is unknown.
    max_norm : about the largest norm of a point of the set.
    has_lmo, has_projection, has_membership, has_support : which of the functions may be called.
        A set with an oracle has `support`, and one with no support has `supporting_plane`.
    cheap_membership : whether `contains` costs about one oracle call, and so can run often.
    projects_by_oracle : whether `project` is itself a long search with the oracle.
    """

    shape: tuple[int, ...]
    anchor: Array
    size: float
    widths: Array
    max_norm: float
    has_lmo: bool
    has_projection: bool
    has_membership: bool
    has_support: bool
    cheap_membership: bool
    projects_by_oracle: bool
    lmo: Oracle
    project: Callable[[Array], Array]
    contains: Callable[[Array, float], bool]
    support: Callable[[Array, Array, Array], float]
    supporting_plane: Callable[[Array], SupportingPlane | None]
    structure: Callable[[], Structure]
    corrective_method: Callable[[], InnerMethod | None]

    @property
    def is_curved_sum(self) -> bool:
        """Whether `project`, and `contains` near the edge, take hundreds of oracle calls."""
        return self.projects_by_oracle and self.structure() is None

    def flat(self, name: str, value: ArrayLike) -> Array:
        """A user's point, checked and flattened."""
        return checks.array(name, value, self.shape).ravel()

    def shaped(self, flat: Array) -> Array:
        """A copy that is the user's to keep."""
        return flat.reshape(self.shape).copy()


def geometry(s: ConvexSet) -> Geometry:
    """The solver's view of a set."""
    return Geometry(
        shape=s._point_shape,
        anchor=s._anchor,
        size=s._size,
        widths=s._widths,
        max_norm=s._max_norm,
        has_lmo=s._has_lmo,
        has_projection=s._has_projection,
        has_membership=s._has_membership,
        has_support=s._has_lmo or s._has_support,
        cheap_membership=s._cheap_membership,
        projects_by_oracle=s._projects_by_oracle,
        lmo=s._lmo,
        project=s._project,
        contains=s._contains,
        support=s._support,
        supporting_plane=s._supporting_plane,
        structure=s._structure,
        corrective_method=s._corrective_method,
    )


def geometries(a: object, b: object) -> tuple[Geometry, Geometry]:
    """The views of a user's two arguments, which must be sets in one space."""
    if not isinstance(a, ConvexSet) or not isinstance(b, ConvexSet):
        name, value = ("b", b) if isinstance(a, ConvexSet) else ("a", a)
        raise TypeError(
            f"{name} must be one of apdr's sets, not {type(value).__name__}: "
            "wrap your own oracle or projection in apdr.CustomSet"
        )
    if a._point_shape != b._point_shape:
        raise ValueError(
            f"a and b must have the same dimension, but the points of a have shape "
            f"{a._point_shape} and those of b {b._point_shape}"
        )
    return geometry(a), geometry(b)


def is_bounded(s: ConvexSet) -> bool:
    """Whether the set has an oracle, which is all that drawings and pages ask of it."""
    return s._has_lmo
