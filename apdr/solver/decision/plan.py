"""`decide`: choose the methods that suit a pair of sets, and run them until one has a proof."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from apdr.checks import Array
from apdr.rounding import SLACK, norm
from apdr.sets.base import ConvexSet
from apdr.sets.geometry import Geometry, geometries
from apdr.sets.linear.equations import Equations
from apdr.sets.structures import Bounds, Corners, Inequality, Quadric
from apdr.solver.decision.formulas import against_half_space, two_boxes
from apdr.solver.decision.least_squares import flat_and_box, two_flats
from apdr.solver.decision.projection_oracle import with_oracle
from apdr.solver.decision.quadrics import two_quadrics
from apdr.solver.decision.reflections import reflections
from apdr.solver.decision.state import Case
from apdr.solver.decision.wolfe import wolfe
from apdr.solver.result import Decision, Result, Stop

# Up to this dimension Wolfe's method is the quicker on curved sets too.
_FEW_DIMENSIONS = 12


def decide(a: ConvexSet, b: ConvexSet) -> Result:
    """Prove that two convex sets meet, or that they do not, with nothing to tune.

    The methods that suit the pair are tried in turn, each with a bounded amount of work. The
    result's `method` names the one that found the proof, or else the last. It holds no trace,
    and its `distance` is true but may be loose: `solve` narrows it.

    Raises
    ------
    ValueError, TypeError : if the arguments are not two sets in one space.
    """
    case = Case(*geometries(a, b))
    method = _pursue(case)
    if not case.proofs.found and any(map(_projection_only, (case.a, case.b))):
        method = _pursue_by_probing(case)
    proofs = case.proofs
    y_a, y_b = proofs.nearest
    rounding = np.zeros_like(y_a) if proofs.found else _rounding(case)
    near = bool((np.abs(y_a - y_b) <= rounding).all())
    stop: Stop
    if proofs.found:
        stop = "proof"
    elif near:
        stop = "tolerance"
    else:
        stop = "methods"
    return Decision(
        **proofs.findings(converged=near),
        stopped_by=stop,
        iterations=max(case.steps, 1),
        x=case.a.shaped(y_a)[None],
        y_a=case.a.shaped(y_a)[None],
        y_b=case.a.shaped(y_b)[None],
        gaps=np.array([proofs.upper]),
        oracle_calls=case.calls["lmo"],
        exact_projections=case.calls["project"],
        inner_cut_short=0,
        a=a,
        b=b,
        method=method,
        tolerance=norm(rounding),
    )


def _rounding(case: Case) -> Array:
    """How far apart, in each coordinate, the nearest points of sets that touch may be found."""
    spans = [np.ptp(case.extent(s), axis=0) for s in (case.a, case.b) if s.has_lmo]
    return SLACK * np.sum(np.abs([*case.proofs.nearest, *spans]), axis=0)


def _pursue(case: Case) -> str:
    """Follow the plan to its first proof or its end, and name the last method."""
    for method, attempt in _plan(case):
        attempt(case)
        if case.proofs.found:
            return method
    return method


def _projection_only(s: Geometry) -> bool:
    return not s.has_lmo and s.structure() is None


def _pursue_by_probing(case: Case) -> str:
    length = max(norm(y - s.anchor) for y in case.proofs.nearest for s in (case.a, case.b))
    sets = (with_oracle(s, length) if _projection_only(s) else s for s in (case.a, case.b))
    probed = Case(*sets)
    method = _pursue(probed)
    case.steps += probed.steps
    case.proofs.adopt(probed.proofs, np.ones(1), case.steps)
    return method


def _plan(case: Case) -> Iterator[tuple[str, Callable[[Case], None]]]:
    """Names and methods, the most promising first."""
    sets = (case.a, case.b)
    structures = [s.structure() for s in sets]

    def those(*kinds: type) -> list[Geometry]:
        return [
            s for s, structure in zip(sets, structures, strict=True) if isinstance(structure, kinds)
        ]

    boxes, flats, half_spaces = those(Bounds), those(Equations), those(Inequality)
    bounded = [s for s in sets if s.has_lmo]
    if len(boxes) == 2:
        yield "formula", two_boxes
        return
    if half_spaces and (boxes or bounded):
        yield "formula", partial(against_half_space, half_space=half_spaces[0])
        return
    if len(flats + half_spaces) == 2:
        yield "least_squares", two_flats
    elif flats and boxes:
        yield "least_squares", partial(flat_and_box, flat=flats[0])
        if case.a.anchor.size > _FEW_DIMENSIONS:
            yield "dr", partial(reflections, exact=True)
    elif len(those(Quadric)) == 2:
        yield "perram_wertheim", two_quadrics

    general = []
    if bounded and not any(map(_projection_only, sets)):
        # A box is better as the other set, where it can be cut down to size.
        s = min(bounded, key=lambda s: isinstance(s.structure(), Bounds))
        general.append(("wolfe", partial(wolfe, s=s)))
    if bounded and any(s.has_membership for s in sets):
        polytopes = len(those(Bounds, Corners, Equations)) == 2
        apdr = ("apdr", partial(reflections, exact=False))
        if not polytopes and case.a.anchor.size > _FEW_DIMENSIONS:
            general.insert(0, apdr)
        else:
            general.append(apdr)
    yield from general
    if all(s.has_projection for s in sets):
        yield "dr", partial(reflections, exact=True)
