"""Which methods `decide` tries on each kind of pair, and in what order."""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import NamedTuple

from apdr.sets.geometry import Geometry
from apdr.sets.linear.equations import Equations
from apdr.sets.linear.inequalities import Inequalities
from apdr.sets.structures import Bounds, Corners, Inequality, Quadric
from apdr.solver.decision import formulas, least_distance, least_squares, linear_programs, quadrics
from apdr.solver.decision.projection_oracle import is_projection_only
from apdr.solver.decision.reflections import reflections
from apdr.solver.decision.state import DecisionState
from apdr.solver.decision.wolfe import wolfe

FEW_DIMENSIONS = 12  # up to here, Wolfe's method is the quickest of those that suit any sets


class Method(NamedTuple):
    """Its name in a result, its function, and whether two sets have what it needs."""

    name: str
    run: Callable[[DecisionState], None]
    applies: Callable[[Geometry, Geometry], bool] = lambda a, b: True


def _has_an_oracle(a: Geometry, b: Geometry) -> bool:
    return a.has_lmo or b.has_lmo


def _has_differences(a: Geometry, b: Geometry) -> bool:
    return _has_an_oracle(a, b) and not is_projection_only(a) and not is_projection_only(b)


def _both_project(a: Geometry, b: Geometry) -> bool:
    return all(s.has_projection and not s.is_curved_sum for s in (a, b))


_BOXES = Method("formula", formulas.two_boxes)
_LOWEST_POINT = Method("formula", formulas.against_half_space)
_STACKED = Method("least_squares", least_squares.two_affine_sets)
_FREE_ENTRIES = Method("least_squares", least_squares.affine_and_known_entries)
_HIGHS = Method("highs", linear_programs.linear_program)
_PERRAM_WERTHEIM = Method("perram_wertheim", quadrics.two_quadrics)
_LEAST_DISTANCE = Method("least_distance", least_distance.polyhedron_and_quadric)
_WOLFE = Method("wolfe", wolfe, _has_differences)
_APDR = Method("apdr", partial(reflections, exact=False), _has_an_oracle)
_DR = Method("dr", partial(reflections, exact=True), _both_project)

_WOLFE_FIRST = [_WOLFE, _APDR, _DR]
_APDR_FIRST = [_APDR, _WOLFE, _DR]
_DR_FIRST = [_DR, _WOLFE, _APDR]

# The first row that fits the sets, in either order, gives the methods written for them and then
# the general ones. In few dimensions, those always go in the order `_WOLFE_FIRST`.
_TABLE: dict[tuple[str, str], tuple[list[Method], list[Method]]] = {
    ("box", "box"): ([_BOXES], []),
    ("half-space", "box"): ([_LOWEST_POINT], []),
    ("half-space", "bounded"): ([_LOWEST_POINT], []),
    ("affine edge", "affine edge"): ([_STACKED], [_DR]),
    ("affine", "known entries"): ([_FREE_ENTRIES, _HIGHS], _DR_FIRST),
    ("linear", "linear"): ([_HIGHS], _DR_FIRST),
    ("quadric", "quadric"): ([_PERRAM_WERTHEIM], _APDR_FIRST),
    ("polyhedron", "quadric"): ([_LEAST_DISTANCE], _APDR_FIRST),
    ("polyhedral", "polyhedral"): ([], _WOLFE_FIRST),
    ("any", "any"): ([], _APDR_FIRST),
}

_KINDS: dict[type, set[str]] = {
    Bounds: {"box", "linear", "polyhedral"},
    Inequality: {"half-space", "affine edge", "linear", "polyhedral"},
    Equations: {"affine", "affine edge", "linear", "polyhedral"},
    Inequalities: {"polyhedron", "linear", "polyhedral"},
    Corners: {"polyhedral"},
    Quadric: {"quadric"},
}


def _kinds_of(s: Geometry) -> set[str]:
    """The names in the table that describe the set."""
    structure = s.structure()
    kinds = {"any", *_KINDS.get(type(structure), ())}
    if s.has_lmo:
        kinds.add("bounded")
    if isinstance(structure, Bounds) and structure.only_fixes_entries:
        kinds.add("known entries")
    return kinds


def methods_for(a: Geometry, b: Geometry) -> list[Method]:
    """The most promising first."""
    kinds_a, kinds_b = _kinds_of(a), _kinds_of(b)
    pairs = {*product(kinds_a, kinds_b), *product(kinds_b, kinds_a)}
    special, general = next(methods for pair, methods in _TABLE.items() if pair in pairs)
    if general and a.anchor.size <= FEW_DIMENSIONS:
        general = _WOLFE_FIRST
    return [method for method in (*special, *general) if method.applies(a, b)]
