"""The methods that `solve` offers, by name."""

from typing import NamedTuple

from apdr.solver.methods import alternating, circumcentre, douglas_rachford
from apdr.solver.methods.projector import Method


class MethodEntry(NamedTuple):
    """A method, how it is called in prose, and whether epsilon affects it."""

    steps: Method
    label: str
    uses_epsilon: bool


METHODS = {
    "apdr": MethodEntry(douglas_rachford.approximate_douglas_rachford, "ApDR", True),
    "dr": MethodEntry(douglas_rachford.douglas_rachford, "Exact DR", False),
    "ap": MethodEntry(alternating.alternating_projections, "Alternating projections", False),
    "ap_condg": MethodEntry(alternating.alternating_condg, "Alternating CondG", True),
    "alm": MethodEntry(
        alternating.alternating_linear_minimisation, "Alternating linear minimisation", False
    ),
    "ccrm": MethodEntry(circumcentre.centralised_reflections, "Circumcentred reflections", False),
}
