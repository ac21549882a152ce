"""Two ellipsoids, by the search of Perram and Wertheim (J. Comput. Phys. 58, 1985).

With shapes P and Q and centres r apart, solve (p P + q Q) v = r for weights p + q = 1. The point
p P v beyond A's centre is q Q v short of B's. At the weights that put it equally deep in both, it
is a common point if there is any, and otherwise v is the normal of a separator.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from apdr.checks import Array
from apdr.rounding import SLACK
from apdr.sets.geometry import Geometry
from apdr.sets.structures import Quadric
from apdr.solver.decision.state import DecisionState

_SUBSPACE = 60
_FACTORISATIONS = 60


class _Trial(NamedTuple):
    """A vector v, and its products with both shapes."""

    v: Array
    image_a: Array
    image_b: Array

    @property
    def spreads(self) -> tuple[float, float]:
        """How far each ellipsoid reaches from its centre along v."""
        a, b = (math.sqrt(max(self.v.dot(image), 1e-300)) for image in self[1:])
        return a, b


def two_quadrics(state: DecisionState) -> None:
    """Products with the shapes settle most pairs. Thin ones take a factorisation a step."""
    if (state.a.anchor == state.b.anchor).all():
        state.try_common_point(state.a.anchor)
        return
    odds = _in_subspace(state)
    if not state.proofs.found and any(np.ndim(_shape(s)) for s in (state.a, state.b)):
        _by_factorising(state, odds)


def _shape(s: Geometry) -> Array | float:
    structure = s.structure()
    assert isinstance(structure, Quadric)
    return structure.matrix


def _trial(state: DecisionState, v: Array) -> _Trial:
    state.count("lmo", 2)  # a product with a shape is all that an oracle call costs
    return _Trial(v, np.dot(_shape(state.a), v), np.dot(_shape(state.b), v))


def _weights(odds: float) -> tuple[float, float]:
    """p and q, from q / p."""
    return 1 / (1 + odds), odds / (1 + odds)


def _try_proofs(state: DecisionState, trial: _Trial, odds: float) -> float:
    """Try a separator or a common point from the trial. Return the q / p that would balance it."""
    a, b = state.a, state.b
    (p, q), (spread_a, spread_b) = _weights(odds), trial.spreads
    state.steps += 1
    support_points = a.anchor + trial.image_a / spread_a, b.anchor - trial.image_b / spread_b
    state.record_pair(a, *support_points)
    if trial.v.dot(b.anchor - a.anchor) > spread_a + spread_b:
        state.try_direction(a, trial.v, support_points)
    elif max(p * spread_a, q * spread_b) <= 1 + SLACK:
        if spread_a < spread_b:  # built from the smaller set, its rounding suits both
            state.try_common_point(a.anchor + p * trial.image_a, a)
        else:
            state.try_common_point(b.anchor - q * trial.image_b, b)
    return spread_a / spread_b


def _in_subspace(state: DecisionState) -> float:
    """Solve within the span of the residuals so far, as conjugate gradients do at fixed odds."""
    apart = state.b.anchor - state.a.anchor
    size = min(_SUBSPACE, apart.size)
    stacks, small = np.empty((3, size, apart.size)), np.empty((2, size, size))
    diagonals = np.square([state.a.widths, state.b.widths])
    odds, residual = 1.0, apart
    for k in range(size):
        diagonal = np.dot(_weights(odds), diagonals)
        basis, v = stacks[0, :k], residual / diagonal
        before = math.sqrt(v.dot(residual))
        for _ in range(2):
            v = v - basis.dot(v * diagonal).dot(basis)
        length = math.sqrt(v.dot(v * diagonal))
        if not length > 1e-8 * before:
            break
        stacks[:, k] = _trial(state, v / length)
        small[:, k, : k + 1] = small[:, : k + 1, k] = stacks[1:, : k + 1] @ stacks[0, k]
        shapes, right_side = small[:, : k + 1, : k + 1], stacks[0, : k + 1].dot(apart)
        try:
            for balancing in (True, False):
                p, q = _weights(odds)
                coefficients = np.linalg.solve(p * shapes[0] + q * shapes[1], right_side)
                if balancing:
                    squares = shapes.dot(coefficients).dot(coefficients)
                    if squares.min() > 0:
                        odds = math.sqrt(squares[0] / squares[1])
        except np.linalg.LinAlgError:
            break
        trial = _Trial(*(coefficients @ stacks[:, : k + 1]))
        _try_proofs(state, trial, odds)
        if state.proofs.found:
            break
        residual = apart - p * trial.image_a - q * trial.image_b
    return odds


def _by_factorising(state: DecisionState, odds: float) -> None:
    """Find the odds that balance, by Brent's method on their logarithm."""
    from scipy.linalg.blas import dtrsv
    from scipy.optimize import brentq

    apart = state.b.anchor - state.a.anchor
    shape_a, shape_b = (
        shape if isinstance(shape, np.ndarray) else shape * np.eye(apart.size)
        for shape in map(_shape, (state.a, state.b))
    )

    @cache
    def imbalance(log_odds: float) -> float:
        """0 also ends the search, for a verdict or a matrix that rounding has made singular."""
        p, q = _weights(math.exp(log_odds))
        try:
            factor = np.linalg.cholesky(p * shape_a + q * shape_b).T
        except np.linalg.LinAlgError:
            return 0.0
        trial = _trial(state, dtrsv(factor, dtrsv(factor, apart, trans=1)))
        wanted = _try_proofs(state, trial, math.exp(log_odds))
        return 0.0 if state.proofs.found else math.log(wanted) - log_odds

    near = math.log(odds)
    for stretch in 2.0 ** np.arange(1, 9):
        far = near + float(np.clip(stretch * imbalance(near), -20, 20))
        if imbalance(near) * imbalance(far) <= 0:
            brentq(imbalance, near, far, xtol=1e-15, maxiter=_FACTORISATIONS, disp=False)
            return
        near = far
