"""Wolfe's method on the Minkowski difference of a bounded set and the other set.

The sets meet if 0 is a convex combination of differences. The method needs only oracles, does not
depend on the units, and ends with a common point or a separator.
"""

from itertools import islice

import numpy as np

from apdr.checks import Array
from apdr.inner.corral import KEPT_NUMBERS
from apdr.inner.mixture import Mixture
from apdr.sets.geometry import Geometry
from apdr.sets.linear.equations import Equations
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.structures import Bounds
from apdr.solver.decision.differences import Difference, MinusBox, MinusRows
from apdr.solver.decision.state import DecisionState

_WORK = 4e9  # oracle calls times the numbers in the factorisation
_MEMBERSHIP_TEST_INTERVAL = 32  # steps between tests of the mixture so far


def _budget(rows: int, dimension: int) -> int:
    """Oracle calls. There are never more atoms than calls, nor than `rows` + 1."""
    if (rows + 1) * dimension > KEPT_NUMBERS:
        return int(KEPT_NUMBERS / dimension)
    return int(min(2000 + 400 * rows, _WORK / rows**2))


def wolfe(state: DecisionState) -> None:
    """One set is bounded, and the other is bounded, a box, affine or a polyhedron."""
    # A box is better as the other set, where it can be cut down to size.
    bounded = [s for s in (state.a, state.b) if s.has_lmo]
    s = min(bounded, key=lambda s: isinstance(s.structure(), Bounds))
    match state.other(s).structure():
        case Bounds() as bounds:
            _search(MinusBox(state, s, bounds))
        case Equations() as equations:
            _search(MinusRows(state, s, equations, np.ones(len(equations.values), bool)))
        case Inequalities() as inequalities:
            _against_polyhedron(state, s, inequalities)
        case _:
            _search(Difference(state, s))


def _against_polyhedron(state: DecisionState, s: Geometry, inequalities: Inequalities) -> None:
    """Satisfy the most broken rows, then add those that the answer breaks, until it breaks none."""
    rows, point = inequalities.rows, s.anchor
    widths = rows.abs_matrix @ np.ptp(state.extent(s), axis=0)
    chosen = np.zeros(len(widths), bool)
    while not state.try_common_point(point, s):
        broken = np.flatnonzero(inequalities.violated(point, state.proofs.slack) & ~chosen)
        if not broken.size:
            return
        shares = widths[broken] / rows.residual(point)[broken]
        chosen[broken[np.argsort(shares)[: 2 * point.size]]] = True
        point = _search(MinusRows(state, s, inequalities, chosen))


def _search(difference: Difference) -> Array:
    """Run Wolfe's method to a proof or its end, and return its last point of the bounded set."""
    state, s = difference.state, difference.s
    guess, widths = difference.guess_and_widths()
    if not guess.size:  # the box holds all of `s`
        state.try_common_point(s.anchor, s)
        return s.anchor
    mixture = Mixture(difference.atom, widths + np.abs(guess), state.proofs.slack / 2)
    for direction, atom in islice(mixture.search(guess), _budget(guess.size, s.anchor.size)):
        state.steps += 1
        if direction.dot(atom.vector) > 0 and difference.try_separator(direction, atom):
            break
        test_is_due = state.steps % _MEMBERSHIP_TEST_INTERVAL == 0
        if test_is_due and _try_current_points(difference, mixture):
            break
    own, other = difference.pair(mixture)
    if mixture.cancels:
        state.try_mixture(s, mixture, own, other)
    return own


def _try_current_points(difference: Difference, mixture: Mixture) -> bool:
    """Test the current point of each set for membership of the other, where that is cheap.

    One of them is often a common point long before the two coincide.
    """
    state, s, t = difference.state, difference.s, difference.other
    if isinstance(difference, MinusRows):
        return state.try_common_point(mixture.mixed(0), s)
    if not s.cheap_membership and not t.cheap_membership:
        return False
    own, other = difference.pair(mixture)
    if t.cheap_membership and state.try_common_point(own, s):
        return True
    return s.cheap_membership and state.try_common_point(other, t)
