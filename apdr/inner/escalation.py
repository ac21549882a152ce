"""CondG while it is quick, and the active-set method once it is not."""

from collections.abc import Iterator
from itertools import islice

from apdr.checks import Array
from apdr.inner.active_set import ActiveSet
from apdr.inner.condg import InnerStep, Oracle, condg

CONDG_CALLS = 20  # in one projection


class Escalating:
    """An inner method for a set that may have edges, flat sides or very unequal widths.

    CondG zig-zags beside those. The first projection that it does not finish in `CONDG_CALLS`
    hands the set to the active-set method, for the rest of the run. Both report the same gap.
    """

    def __init__(self) -> None:
        self._active_set: ActiveSet | None = None

    def __call__(self, lmo: Oracle, y: Array, u: Array) -> Iterator[InnerStep]:
        """Steps towards the projection of u, from y."""
        if self._active_set is None:
            for step in islice(condg(lmo, y, u), CONDG_CALLS):
                yield step
            last_iterate, _, _ = step
            self._active_set = ActiveSet(last_iterate, 0.0)
        yield from self._active_set(lmo, y, u)
