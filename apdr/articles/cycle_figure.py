"""The two triangles' cycle, with the accepted regions at each stop of a slider for epsilon."""

import math

import numpy as np

from apdr.checks import Array
from apdr.paper.sharp_bound import Cycle, Projections
from apdr.plane.region import accepted_region
from apdr.session.report import Json
from apdr.solver.theorem import epsilon_bound

_STOPS = np.arange(61) / 100
_DECIMALS = 3  # of a stored coordinate
_FLATNESS = 5e-4  # a stored outline is this near to the computed one, before rounding


def threshold(cycle: Cycle, *sides: Projections) -> float:
    """The least epsilon, rounded up to three decimals so that it is accepted."""
    return math.ceil(1000 * cycle.least_epsilon(*sides)) / 1000


def _thinned(path: Array) -> Array:
    """Without the points that lie almost on a line between others, by Douglas and Peucker."""
    if len(path) <= 2:
        return path
    chord, offsets = path[-1] - path[0], path - path[0]
    along = np.clip(offsets.dot(chord) / (chord.dot(chord) or 1), 0, 1)
    distances = np.hypot(*(offsets - along[:, None] * chord).T)
    farthest = int(distances.argmax())
    if distances[farthest] <= _FLATNESS:
        return path[[0, -1]]
    return np.vstack((_thinned(path[: farthest + 1])[:-1], _thinned(path[farthest:])))


def _side(cycle: Cycle, side: Projections, epsilons: list[float]) -> Json:
    hull, least = side.hull, cycle.least_epsilon(side)
    regions = [accepted_region(hull, side.targets[0], cycle.tolerances(e)[0]) for e in epsilons]
    return {
        "targets": side.targets.tolist(),
        "chosen": side.chosen.tolist(),
        "exact": [hull.project(target).tolist() for target in side.targets],
        "threshold": threshold(cycle, side),
        "accepted": [epsilon >= least for epsilon in epsilons],
        "regions": [_thinned(region).round(_DECIMALS).tolist() for region in regions],
    }


def cycle_figure(cycle: Cycle) -> Json:
    """`CycleFigure` in canvas/article/types.js. The stop nearest the threshold is moved onto it.

    Only the first iteration's regions are stored, so the others must be those turned about 0.
    """
    epsilons, least = _STOPS.tolist(), threshold(cycle)
    opening = int(np.abs(_STOPS - least).argmin())
    epsilons[opening] = least
    return {
        "kind": "cycle",
        "epsilons": epsilons,
        "opening": opening,
        "bound": epsilon_bound(cycle.onto_a.hull, cycle.onto_b.hull),
        "gap": math.dist(cycle.y_a[0], cycle.y_b[0]),
        "a": _side(cycle, cycle.onto_a, epsilons),
        "b": _side(cycle, cycle.onto_b, epsilons),
    }
