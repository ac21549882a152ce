"""Each set as CVXPY constraints: an independent twin."""

import cvxpy as cp
import numpy as np

import apdr
from tests.sums import Summed


def _image_of_a_ball(x, center, root):
    u = cp.Variable(root.shape[1])
    return [cp.norm(u) <= 1, x == center + root @ u]


def constraints(s, x):
    flat = cp.vec(x, order="C")
    match s:
        case Summed():
            parts = [(matrix, part, cp.Variable(shape)) for matrix, part, shape in s.flat_parts()]
            total = s.shift.ravel() + sum(m @ cp.vec(z, order="C") for m, _, z in parts)
            inside = [rule for _, part, z in parts for rule in constraints(part, z)]
            return [flat == total, *inside]
        case apdr.Ellipse():
            angle = np.radians(s.angle_deg)
            back = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
            return _image_of_a_ball(x, s.center, back.T * s.semi_axes)
        case apdr.Ellipsoid():
            squares, axes = np.linalg.eigh(s.shape)
            squares[squares < 1e-14 * squares[-1]] = 0
            return _image_of_a_ball(flat, s.center.ravel(), axes * np.sqrt(squares))
        case apdr.HalfSpace():
            return [cp.sum(cp.multiply(s.normal, x)) <= s.offset]
        case apdr.Ball():
            return [cp.norm(cp.vec(x - s.center, order="C")) <= s.radius]
        case apdr.Box():
            return [x >= np.maximum(s.lower, -1e3), x <= np.minimum(s.upper, 1e3)]
        case apdr.Simplex():
            return [x >= 0, cp.sum(x) == s.total]
        case apdr.L1Ball():
            return [cp.sum(cp.abs(x - s.center)) <= s.radius]
        case apdr.ConvexHull():
            weights = cp.Variable(len(s.points), nonneg=True)
            return [cp.sum(weights) == 1, flat == weights @ s.points.reshape(len(s.points), -1)]
        case apdr.Zonotope() if not s.generators.size:
            return [x == s.center]
        case apdr.Zonotope():
            u = cp.Variable(s.generators.shape[-1])
            return [cp.abs(u) <= 1, flat == s.center.ravel() + s.generators.reshape(x.size, -1) @ u]
        case apdr.NuclearBall():
            return [cp.normNuc(x) <= s.radius]
        case apdr.Polyhedron():
            return [s.normals.reshape(len(s.offsets), -1) @ flat <= s.offsets]
        case apdr.AffineSet():
            return [s.matrix.reshape(len(s.values), -1) @ flat == s.values]
        case apdr.KnownEntries():
            return [cp.multiply(s.mask, x - s.values) == 0]
    raise AssertionError(f"no twin for {s!r}")


def minimise(objective, subject_to):
    problem = cp.Problem(cp.Minimize(objective), subject_to)
    problem.solve(solver=cp.CLARABEL)
    assert problem.status == "optimal"
    return problem.value


def distance(a, b, shape=(2,)):
    x, y = cp.Variable(shape), cp.Variable(shape)
    return minimise(cp.norm(cp.vec(x - y, order="C")), constraints(a, x) + constraints(b, y))


def distance_to(s, point):
    x = cp.Variable(point.shape)
    return minimise(cp.norm(cp.vec(x - point, order="C")), constraints(s, x))
