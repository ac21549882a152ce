"""The arrays that agree with some known entries."""

import numpy as np
from numpy.typing import ArrayLike

from apdr import checks
from apdr.checks import Array
from apdr.rounding import norm
from apdr.sets.base import ConvexSet, frozen
from apdr.sets.structures import Bounds


class KnownEntries(ConvexSet):
    """The set of x that equal `values` wherever `mask` is true: an affine set, kept cheap.

    Parameters
    ----------
    values : shaped like x. Entries outside the mask are ignored, and may be missing: NaN,
        masked, None or `pandas.NA`.
    mask : true at the known entries. By default, those of `values` that are not missing.
    """

    _parameters = ("values", "mask")
    _has_lmo = False
    _has_support = True

    def __init__(self, values: ArrayLike, mask: ArrayLike | None = None) -> None:
        given = checks.numbers("values", values)
        flags = checks.array("mask", ~np.isnan(given) if mask is None else mask, given.shape)
        if not ((flags == 0) | (flags == 1)).all():
            raise ValueError("mask must hold only True and False")
        self.mask = flags == 1
        self.mask.flags.writeable = False
        self.values = frozen(checks.point("values", np.where(self.mask, given, 0.0)))
        # Multiplying by 0 or 1 is exact, and several times faster than a random mask.
        self._known, self._free = flags.ravel(), 1 - flags.ravel()
        super().__init__(self.values, 0.0, np.inf)

    def _structure(self) -> Bounds:
        known = self.mask.ravel()
        return Bounds(np.where(known, self._anchor, -np.inf), np.where(known, self._anchor, np.inf))

    def _shifted(self, vector: Array) -> "KnownEntries":
        return KnownEntries(self.values + vector, self.mask)

    def _scaled(self, factor: float) -> "KnownEntries":
        return KnownEntries(factor * self.values, self.mask)

    def _project(self, point: Array) -> Array:
        return point * self._free + self._anchor

    def _contains(self, point: Array, slack: float) -> bool:
        residual = point * self._known - self._anchor
        if norm(residual) > slack * self._max_norm:  # the usual answer, in fewer passes
            return False
        return bool((np.abs(residual) <= slack * np.abs(self._anchor)).all())

    def _support(self, direction: Array, roundoff: Array, support_point: Array) -> float:
        return self._structure().support(direction, roundoff)
