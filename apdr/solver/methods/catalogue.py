"""The methods that `solve` offers, by name, and all that other code needs to know of each."""

from functools import partial
from numbers import Number
from typing import Literal, NamedTuple

from apdr.solver.methods import alternating, circumcentre, douglas_rachford
from apdr.solver.methods.projector import Method

# How a run is drawn.
# "shadow": the x^k are joined, and so are their projections y_A^k, which find the common point.
# "zigzag": one path, from x^k to y_A^k to y_B^k, which is the next x.
# "direct": the x^k are joined. y_A^k and y_B^k are only marked, as neither is a projection of x^k.
PathKind = Literal["shadow", "zigzag", "direct"]


class MethodEntry(NamedTuple):
    """A method's steps, how it is named and drawn, and what applies to it."""

    steps: Method
    label: str
    colour: str  # of its curve, where methods are compared
    dash: str  # of that curve, by Plotly's name
    path: PathKind
    uses_epsilon: bool = False
    exact_form: str | None = None  # the method that it is when every projection is exact
    has_theorem: bool = False  # it is the iteration that the paper's theorem is about
    stepwise: bool = False  # the canvas can show one iteration
    has_closeup: bool = False  # and the inside of one projection
    vectorised: bool = False  # batch/planar.py can run it from many starts at once


METHODS = {
    "apdr": MethodEntry(
        douglas_rachford.approximate_douglas_rachford,
        "ApDR",
        "#2A8CCB",
        "solid",
        "shadow",
        uses_epsilon=True,
        exact_form="dr",
        has_theorem=True,
        stepwise=True,
        has_closeup=True,
        vectorised=True,
    ),
    "dr": MethodEntry(
        douglas_rachford.douglas_rachford,
        "Exact DR",
        "#CC79A7",
        "dash",
        "shadow",
        has_theorem=True,
        stepwise=True,
        has_closeup=True,
        vectorised=True,
    ),
    "ap": MethodEntry(
        alternating.alternating_projections,
        "Alternating projections",
        "#E69F00",
        "dot",
        "zigzag",
        stepwise=True,
    ),
    "ap_condg": MethodEntry(
        alternating.alternating_condg,
        "Alternating CondG",
        "#009E73",
        "dashdot",
        "zigzag",
        uses_epsilon=True,
        exact_form="ap",
        stepwise=True,
    ),
    "alm": MethodEntry(
        alternating.alternating_linear_minimisation,
        "Alternating linear minimisation",
        "#7C8591",
        "longdash",
        "zigzag",
    ),
    "ccrm": MethodEntry(
        circumcentre.centralised_reflections,
        "Circumcentred reflections",
        "#D55E00",
        "longdashdot",
        "direct",
    ),
}


# A user's method, or one of `decide` or `distance`. Nothing is known of it, so nothing applies.
_OTHER = MethodEntry(lambda a, b, x: iter(()), "", "", "", "direct")


def traits(method: str | Method) -> MethodEntry:
    """What applies to a method, which may be a user's function or any `Result.method`."""
    return METHODS.get(method, _OTHER) if isinstance(method, str) else _OTHER


def path_kind(method: str) -> PathKind:
    """How to draw a result of this method."""
    return traits(method).path


def name_of(method: str | Method) -> str:
    """`Result.method`. A user's function never takes one of our names, which carry traits."""
    if isinstance(method, str):
        return method
    name = _function_name(method)
    return f"{name} (your own)" if name in METHODS else name


def _function_name(function: object) -> str:
    """Such as "relaxed", or "relaxed(weight=1.5)" for a partial."""
    if not isinstance(function, partial):
        return str(getattr(function, "__name__", type(function).__name__))
    arguments = [_argument(value) for value in function.args]
    arguments += [f"{name}={_argument(value)}" for name, value in function.keywords.items()]
    return f"{_function_name(function.func)}({', '.join(arguments)})"


def _argument(value: object) -> str:
    if callable(value):
        return _function_name(value)
    return str(value) if value is None or isinstance(value, Number | str) else "…"
