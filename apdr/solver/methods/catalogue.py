"""The methods that `solve` offers, by name, and all that other code needs to know of each."""

from typing import NamedTuple

from apdr.solver.methods import alternating, circumcentre, douglas_rachford
from apdr.solver.methods.projector import Method


class MethodEntry(NamedTuple):
    """A method's steps, how it is named and drawn, and what applies to it."""

    steps: Method
    label: str
    colour: str  # of its curve, where methods are compared
    dash: str  # of that curve, by Plotly's name
    uses_epsilon: bool = False
    has_theorem: bool = False  # it is the iteration that the paper's theorem is about
    stepwise: bool = False  # the canvas can show one iteration, and one projection
    vectorised: bool = False  # batch/planar.py can run it from many starts at once


METHODS = {
    "apdr": MethodEntry(
        douglas_rachford.approximate_douglas_rachford,
        "ApDR",
        "#2A8CCB",
        "solid",
        uses_epsilon=True,
        has_theorem=True,
        stepwise=True,
        vectorised=True,
    ),
    "dr": MethodEntry(
        douglas_rachford.douglas_rachford,
        "Exact DR",
        "#CC79A7",
        "dash",
        has_theorem=True,
        stepwise=True,
        vectorised=True,
    ),
    "ap": MethodEntry(
        alternating.alternating_projections, "Alternating projections", "#E69F00", "dot"
    ),
    "ap_condg": MethodEntry(
        alternating.alternating_condg, "Alternating CondG", "#009E73", "dashdot", uses_epsilon=True
    ),
    "alm": MethodEntry(
        alternating.alternating_linear_minimisation,
        "Alternating linear minimisation",
        "#7C8591",
        "longdash",
    ),
    "ccrm": MethodEntry(
        circumcentre.centralised_reflections, "Circumcentred reflections", "#D55E00", "longdashdot"
    ),
}
