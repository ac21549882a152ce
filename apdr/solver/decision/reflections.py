"""Douglas-Rachford, inexact where a set has an oracle, run until the first proof."""

from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from apdr.checks import Array
from apdr.rounding import norm, power_of_two
from apdr.sets.base import inner_method
from apdr.sets.geometry import Geometry
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.structures import Bounds
from apdr.solver.decision.answer_hulls import AnswerHulls
from apdr.solver.decision.state import DecisionState, rough_widths
from apdr.solver.defaults import default_start
from apdr.solver.methods.counting import CountingProjector
from apdr.solver.methods.douglas_rachford import approximate_douglas_rachford
from apdr.solver.options import Options
from apdr.solver.proofs import Proofs

_ITERATIONS = 1000
_ORACLE_CALLS = 20_000
_UNEVEN = 16  # the ratio of widths beyond which it pays to change units


def reflections(state: DecisionState, *, exact: bool) -> None:
    """ApDR, with coordinates scaled to like widths; or exact DR, whose projections forbid that."""
    units = np.ones_like(state.a.anchor) if exact else _even_units(state)
    a, b, hulls = state.a, state.b, None
    if not exact and all(s.has_lmo and not s.cheap_membership for s in (a, b)):
        hulls = AnswerHulls(state)
        a, b = hulls.a, hulls.b
    if (units != 1).any():
        a, b = _in_units(a, units), _in_units(b, units)
    epsilon, delta = (0 if exact and s.has_projection else Options.epsilon for s in (a, b))
    options = Options(epsilon=epsilon, delta=delta, max_inner_iterations=200)
    onto_a, onto_b = CountingProjector("a", a, options), CountingProjector("b", b, options)
    proofs, limit = Proofs(a, b), state.calls["lmo"] + _ORACLE_CALLS
    steps = approximate_douglas_rachford(onto_a, onto_b, default_start(a, b))
    try:
        for k, (x, y_a, y_b) in enumerate(islice(steps, _ITERATIONS), start=1):
            state.steps += 1
            gap = norm(y_a - y_b)
            proofs.observe(k, x, y_a, y_b, gap)
            last = gap == 0 or k == _ITERATIONS or state.calls["lmo"] > limit
            if last or (k.bit_count() == 1 and proofs.is_worth_a_full_test(k, x, y_a, y_b)):
                proofs.seek_common_point(k, y_a, y_b, cheap=False)
            if proofs.found or (hulls and hulls.test(only_if_due=not last)) or last:
                break
    finally:  # time may run out
        state.proofs.merge(proofs, units, state.steps)


def _even_units(state: DecisionState) -> Array:
    """Powers of two, which add no rounding; or ones, if scaling would break a projection."""
    sets = (state.a, state.b)
    if all(s.has_lmo or isinstance(s.structure(), Bounds | Inequalities) for s in sets):
        bounded = [s for s in sets if s.has_lmo]
        if _uneven(np.sum([rough_widths(s) for s in bounded], axis=0)):
            widths = np.sum([np.ptp(state.extent(s), axis=0) for s in bounded], axis=0)
            if _uneven(widths):
                return power_of_two(np.where(widths > 0, widths, widths.max()))
    return np.ones_like(state.a.anchor)


def _uneven(widths: Array) -> bool:
    return bool(widths.any() and widths.max() > _UNEVEN * widths[widths > 0].min())


def _in_units(s: Geometry, units: Array) -> Geometry:
    """The set of x / units. Only a box and a polyhedron keep their projections."""
    anchor, size = s.anchor / units, norm(s.widths / units) if s.size else 0.0
    if isinstance(structure := s.structure(), Inequalities):
        scaled = structure.in_units(units)
        return replace(
            s,
            anchor=anchor,
            project=lambda point: scaled.project(point, anchor).point,
            contains=lambda point, slack: s.contains(point * units, slack),
            supporting_plane=scaled.supporting_plane,
        )
    return replace(
        s,
        anchor=anchor,
        size=size,
        widths=s.widths / units,
        max_norm=norm(anchor) + size,
        has_projection=isinstance(structure, Bounds),
        lmo=lambda direction: s.lmo(direction / units) / units,
        project=lambda point: s.project(point * units) / units,
        contains=lambda point, slack: s.contains(point * units, slack),
        support=lambda d, roundoff, support_point: s.support(
            d / units, roundoff / units, support_point * units
        ),
        corrective_method=partial(inner_method, structure, anchor, size),
    )
