"""The methods that `solve` offers, by name."""

from typing import NamedTuple

from apdr.solver.methods import alternating, circumcentre, douglas_rachford
from apdr.solver.methods.projector import Method


class Entry(NamedTuple):
    """A method, how it is called in prose, and whether epsilon affects it."""

    steps: Method
    label: str
    uses_epsilon: bool


METHODS = {
    "apdr": Entry(douglas_rachford.approximate_douglas_rachford, "ApDR", True),
    "dr": Entry(douglas_rachford.douglas_rachford, "Exact DR", False),
    "ap": Entry(alternating.alternating_projections, "Alternating projections", False),
    "ap_condg": Entry(alternating.alternating_condg, "Alternating CondG", True),
    "alm": Entry(
        alternating.alternating_linear_minimisation, "Alternating linear minimisation", False
    ),
    "ccrm": Entry(circumcentre.centralised_reflections, "Circumcentred reflections", False),
}
