"""Turn a direction that is nearly the best into a separator, in the ways that suit the sets."""

import numpy as np

from apdr.checks import Array
from apdr.inner.corral import Atom
from apdr.rounding import norm, without_noise
from apdr.sets.geometry import Geometry
from apdr.sets.linear.equations import Equations
from apdr.sets.linear.stacked import System, rows_of
from apdr.solver.decision.linear_programs import LINEAR, LinearPair
from apdr.solver.decision.projection_oracle import is_projection_only, with_oracle
from apdr.solver.decision.state import DecisionState
from apdr.solver.distance.difference import Difference
from apdr.solver.proofs import Proofs


def try_normal(
    state: DecisionState, difference: Difference, direction: Array, atom: Atom | None = None
) -> None:
    """The direction leads from A to B, and the atom is the difference's answer for its opposite."""
    sets, (y_a, y_b) = (difference.a, difference.b), difference.pair
    if all(s.has_lmo for s in sets):
        answers = None if atom is None else (atom.sources[0], atom.sources[1])
        state.proofs.try_direction(direction, answers)
        return
    # From so far out, the rounding of the points no longer turns the direction.
    away = max(difference.length, norm(y_a), norm(y_b)) / norm(direction) * direction
    proofs = state.proofs
    if any(map(is_projection_only, sets)):
        a, b = (with_oracle(s, difference.length) for s in sets)
        probed = Proofs(a, b)
        probed.try_normals(y_a + away, y_b - away)
        if a.has_support and b.has_support:
            probed.try_direction(direction)
        proofs.merge(probed, np.ones(1), state.steps)
    proofs.try_normals(y_a + away, y_b - away)
    if all(s.has_support for s in sets):
        proofs.try_direction(direction)
    elif all(isinstance(s.structure(), LINEAR) for s in sets) and any(map(_has_many_rows, sets)):
        _try_multipliers(state, difference, away)


def _has_many_rows(s: Geometry) -> bool:
    """One row has only the normal that `try_normals` has tried."""
    structure = s.structure()
    return isinstance(structure, System) and len(rows_of(structure).values) > 1


def _try_multipliers(state: DecisionState, difference: Difference, away: Array) -> None:
    """Two unbounded sets need normals that agree to rounding, which takes polishing."""
    pair, multipliers = LinearPair(state), []
    for s, system in zip(pair.sets, pair.systems, strict=True):
        point, outwards = (
            (difference.pair[0], away) if s is state.a else (difference.pair[1], -away)
        )
        if isinstance(system, Equations):
            multipliers.append(without_noise(system.inverse.multipliers(outwards)))
        else:
            multipliers.append(system.multipliers(point + outwards))
    for version in pair.program.versions(multipliers):
        pair.try_multipliers(version)
