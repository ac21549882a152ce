"""The greatest value of a linear function on a polyhedron, with multipliers that bound it."""

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from apdr.checks import LARGEST, Array
from apdr.rounding import SLACK, power_of_two
from apdr.sets.linear.exact import LARGEST_RANK, QUICK_RANK
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.linear.program import FAR_BOUND

# From this far along a direction, the nearest point of a set within `LARGEST` is the farthest one.
_FAR = 2**600
_ROUNDS = 8


class Unbounded(Exception):
    """The polyhedron has no end in some direction, as far as rounding lets one tell."""


class Maximum(NamedTuple):
    """A point of the set, and multipliers y >= 0 such that y @ matrix is about the direction.

    Nothing here is a proof. `is_accurate` says that the two agree on the maximum, to rounding.
    """

    point: Array
    multipliers: Array
    is_accurate: bool = True


def maximum(system: Inequalities, direction: Array, inside: Array) -> Maximum:
    """Of <direction, x> over the solutions, one of which is `inside`. It raises `Unbounded`."""
    if not direction.any():
        return Maximum(inside, np.zeros_like(system.rows.values))
    if system.largest_rank <= QUICK_RANK:
        return _exactly(system, direction, inside)
    found = _by_highs(system, direction, inside)
    if (found is None or not found.is_accurate) and system.largest_rank <= LARGEST_RANK:
        return _exactly(system, direction, inside)
    if found is None:
        raise Unbounded
    return found


def _exactly(system: Inequalities, direction: Array, inside: Array) -> Maximum:
    length = _FAR << max(0, -int(np.frexp(np.abs(direction).max())[1]))
    far = [Fraction(x) + length * Fraction(d) for x, d in zip(inside, direction, strict=True)]
    found = system.exactly_nearest(far, inside, length)
    if found is None or found.point is None or np.abs(found.point).max() > LARGEST:
        raise Unbounded
    return Maximum(found.point, found.multipliers)


def _by_highs(system: Inequalities, direction: Array, inside: Array) -> Maximum | None:
    """None if HiGHS finds no maximum.

    It works to about 1e-7. So each round starts from the last point and multipliers, and magnifies
    what is still wrong with them, as in `program.py`.
    """
    balanced, units = system.in_even_units
    rows = balanced.rows
    point, gains = inside * units, direction / units
    multipliers, unmatched = np.zeros_like(rows.values), gains
    rooms = -rows.residual(point)
    step_unit = first_step_unit = float(power_of_two(np.abs(rooms).max()))
    gain_unit = float(power_of_two(np.abs(gains).max()))
    is_accurate = False
    for attempt in range(_ROUNDS):
        found = _step(
            rows.matrix, rooms / step_unit, unmatched / gain_unit, multipliers / gain_unit
        )
        if found is None and attempt == 0:
            return None
        if found is None:
            break
        step, change = found
        point = point + step_unit * step
        multipliers = np.maximum(multipliers + gain_unit * change, 0)
        rooms, unmatched = -rows.residual(point), gains - multipliers @ rows.matrix

        # A row with a multiplier should have no room, and no row should have less than none.
        size = max(np.abs(point).max(), np.abs(inside * units).max())
        gain_rounding = SLACK * (multipliers @ rows.abs_matrix).max()
        multipliers[multipliers < gain_rounding / len(multipliers)] = 0
        point_error = np.abs(rooms[(multipliers > 0) | (rooms < 0)]).max(initial=0)
        gain_error = np.abs(unmatched).max()
        if point_error > SLACK * size:
            step_unit = float(power_of_two(point_error))
        elif gain_error > gain_rounding:
            step_unit = float(power_of_two(size)) if size else first_step_unit
            gain_unit = float(power_of_two(gain_error))
        else:
            is_accurate = True
            break
        rooms[(rooms < 0) & (rooms > -SLACK * size)] = 0  # opposite rows must not contradict
    point = balanced.project(point, inside * units).point
    return Maximum(point / units, multipliers * rows.scales, is_accurate)


def _step(matrix: Any, rooms: Array, gains: Array, costs: Array) -> tuple[Array, Array] | None:
    """Maximise <gains, step> less the `costs` of the room that it adds to each row.

    Returns the step, and the change to each row's multiplier. Only a row with a cost gets an
    unknown for its room, since those slow HiGHS down several times.
    """
    from scipy import sparse
    from scipy.optimize import linprog

    width, rooms, has_cost = len(gains), np.minimum(rooms, FAR_BOUND), costs > 0
    added_room = sparse.eye_array(len(rooms), format="csc")[:, has_cost]
    whole = sparse.hstack((sparse.csr_array(matrix), added_room), format="csr")
    lowest = np.concatenate((np.full(width, -np.inf), -rooms[has_cost]))
    found = linprog(
        np.minimum(np.concatenate((-gains, costs[has_cost])), FAR_BOUND),
        A_ub=whole[~has_cost],
        b_ub=rooms[~has_cost],
        A_eq=whole[has_cost],
        b_eq=np.zeros(np.count_nonzero(has_cost)),
        bounds=np.column_stack((lowest, np.full_like(lowest, np.inf))),
    )
    if found.status != 0:
        return None
    change = np.empty_like(rooms)
    change[has_cost], change[~has_cost] = -found.eqlin.marginals, -found.ineqlin.marginals
    return found.x[:width], change
