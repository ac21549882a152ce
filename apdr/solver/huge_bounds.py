"""A box whose bounds dwarf the other numbers of the problem is treated as an unbounded one.

Its centre, its corners and its size would make the start and the tolerance huge too, and the
other numbers would be lost in their rounding.
"""

from dataclasses import replace

import numpy as np

from apdr.checks import Array
from apdr.rounding import norm
from apdr.sets.geometry import Geometry
from apdr.sets.structures import Bounds

_HUGE = 1e3  # times the other numbers


def without_huge_bounds(
    a: Geometry, b: Geometry, *, keep_oracles: bool = False
) -> tuple[Geometry, Geometry]:
    """The same sets, but a huge box has no size and is anchored at its point nearest the other.

    It is also projected exactly, unless `keep_oracles`. Its support still uses its true bounds.
    """
    return _adjusted(a, b, keep_oracles), _adjusted(b, a, keep_oracles)


def _is_box(s: Geometry) -> bool:
    return isinstance(s.structure(), Bounds)


def _adjusted(box: Geometry, other: Geometry, keep_oracle: bool) -> Geometry:
    if not _is_box(box) or not np.isfinite(box.widths).any():
        return box
    nearest, length = _nearest_point_and_length(box, other)
    if box.widths.max(where=np.isfinite(box.widths), initial=0) <= _HUGE * length:
        return box
    has_lmo = box.has_lmo and keep_oracle
    return replace(box, anchor=nearest, size=0.0, max_norm=norm(nearest), has_lmo=has_lmo)


def _nearest_point_and_length(box: Geometry, other: Geometry) -> tuple[Array, float]:
    """A point of the box near the other set, and a length that is typical of the problem there."""
    if _is_box(other):
        nearest = box.project(other.project(box.project(np.zeros_like(box.anchor))))
    else:
        nearest = box.project(other.anchor)
    if other.has_lmo and not _is_box(other):
        length = max(other.size, norm(nearest - other.anchor))
    else:
        length = norm(nearest - other.project(nearest))
    return nearest, length or norm(nearest) or 1.0
