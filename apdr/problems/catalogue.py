"""The problems, by the names that `Applications?problem=` takes."""

from apdr.problems.base import Problem
from apdr.problems.data import Data
from apdr.problems.ellipsoids import Ellipsoids
from apdr.problems.shape import Shape
from apdr.problems.steer import Steer

PROBLEMS: dict[str, type[Problem]] = {
    "shape": Shape,
    "steer": Steer,
    "ellipsoids": Ellipsoids,
    "data": Data,
}
