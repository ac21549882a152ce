"""Approximate Douglas-Rachford: find a point in two convex sets with a linear oracle alone.

The public names are those listed here and in `apdr.studies`. Other modules are internal.
"""

from apdr import studies
from apdr.figures import animate
from apdr.notebook import playground
from apdr.sets.affine import AffineSet
from apdr.sets.ball import Ball
from apdr.sets.base import ConvexSet
from apdr.sets.box import Box
from apdr.sets.custom import CustomSet
from apdr.sets.ellipse import Ellipse
from apdr.sets.ellipsoid import Ellipsoid
from apdr.sets.half_space import HalfSpace
from apdr.sets.hull import ConvexHull
from apdr.sets.known_entries import KnownEntries
from apdr.sets.l1_ball import L1Ball
from apdr.sets.nuclear_ball import NuclearBall
from apdr.sets.polyhedron import Polyhedron
from apdr.sets.simplex import Simplex
from apdr.sets.zonotope import Zonotope
from apdr.solver.batch.many import solve_many
from apdr.solver.batch.result import BatchResult
from apdr.solver.decision.plan import decide
from apdr.solver.distance.measurement import distance
from apdr.solver.driver import solve
from apdr.solver.methods.projector import Projector
from apdr.solver.result import Progress, Result, Verdict

__version__ = "0.1.0"

__all__ = [
    "AffineSet",
    "Ball",
    "BatchResult",
    "Box",
    "ConvexHull",
    "ConvexSet",
    "CustomSet",
    "Ellipse",
    "Ellipsoid",
    "HalfSpace",
    "KnownEntries",
    "L1Ball",
    "NuclearBall",
    "Polyhedron",
    "Progress",
    "Projector",
    "Result",
    "Simplex",
    "Verdict",
    "Zonotope",
    "animate",
    "decide",
    "distance",
    "playground",
    "solve",
    "solve_many",
    "studies",
]
