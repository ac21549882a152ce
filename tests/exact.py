"""Proofs checked from the sets' public numbers alone, in exact fractions where that can be done."""

import math
from fractions import Fraction

import numpy as np
from scipy import sparse
from scipy.optimize import linprog, nnls

import apdr
from tests import simplex_method
from tests.sums import Summed

# A common point may be off by this share of the numbers that make up each of its coordinates.
ALLOWED = Fraction(1, 10**14)
TINY = Fraction(1, 10**99)
SMALL_POLYHEDRON = 1200  # entries


def exact(values):
    return np.vectorize(Fraction, otypes=[object])(np.asarray(values, float))


def root_above(square):
    scale = 1 << 400
    return Fraction(math.isqrt(int(square * scale**2)) + (square > 0), scale)


def eliminate(matrix, side, errors=None):
    """A solution of matrix @ x = side, from the rows whose `errors` are least."""
    errors = abs(matrix).max(axis=1) if errors is None else errors
    rows, found = np.column_stack((matrix, side)), {}
    for column in range(matrix.shape[1]):
        unused = [i for i in range(len(rows)) if i not in found.values() and rows[i, column]]
        if unused:
            i = found[column] = max(
                unused, key=lambda i: abs(rows[i, column]) / (errors[i] or TINY)
            )
            pivot = rows[i] / rows[i, column]
            rows = rows - np.outer(rows[:, column], pivot)
            rows[i] = pivot
    return np.array([rows[found[j], -1] if j in found else 0 for j in range(matrix.shape[1])])


def shape_of(s):
    if isinstance(s, apdr.Ellipsoid):
        return exact(s.shape)
    if isinstance(s, apdr.Ball):
        return exact(np.eye(s.center.size)) * Fraction(s.radius) ** 2
    angle = math.radians(s.angle_deg)
    cos, sin = math.cos(angle), math.sin(angle)
    axes = exact([[cos, -sin], [sin, cos]]) * exact(s.semi_axes)
    return axes @ axes.T


def bounds_of(s):
    if isinstance(s, apdr.Box):
        return s.lower.ravel(), s.upper.ravel()
    return [np.where(s.mask, s.values, end).ravel() for end in (-np.inf, np.inf)]


def rows_of(s):
    if isinstance(s, apdr.HalfSpace):
        return exact(s.normal).reshape(1, -1), exact([s.offset])
    is_polyhedron = isinstance(s, apdr.Polyhedron)
    matrix, values = (s.normals, s.offsets) if is_polyhedron else (s.matrix, s.values)
    matrix = matrix.toarray() if sparse.issparse(matrix) else matrix
    return exact(matrix).reshape(len(matrix), -1), exact(values)


def polyhedron_support(s, d):
    """With no allowance at all, if the polyhedron is small and bounded."""
    if s.normals.size <= SMALL_POLYHEDRON and _has_oracle(s):
        return simplex_method.greatest(*rows_of(s), d)
    return _support_by_multipliers(s, d)


def _has_oracle(s):
    try:
        s.lmo(np.zeros(s.normals.shape[1:]))
    except TypeError:
        return False
    return True


def _support_by_multipliers(s, d):
    """By duality. SciPy only suggests multipliers, and the bound that they give is exact.

    What they leave of d must be rounding, and counts as it does for an affine set.
    """
    rows, values = rows_of(s)
    inside = exact(s.project(np.zeros(s.normals.shape[1:]))).ravel()
    units = abs(rows).max(axis=0) + TINY
    columns, scale = (rows / units).astype(float).T, abs(d / units).max()
    rooms = np.maximum((values - rows @ inside).astype(float), 0)
    mix, left = exact(np.zeros(len(rows))), d
    for _ in range(4):  # each round magnifies what is left, since HiGHS works to 1e-7
        size = abs(left / units).max()
        if size > ALLOWED * scale:
            limits = [(-min(float(m / size), 1e9), None) for m in mix]
            target = (left / units / size).astype(float)
            best = linprog(rooms / (rooms.max() or 1), A_eq=columns, b_eq=target, bounds=limits)
            step = best.x if best.status == 0 else nnls(columns, target)[0]
            mix = np.maximum(mix + exact(step) * size, 0)
            left = d - mix @ rows
    bounds = [math.inf]
    any_mix = exact(nnls(columns, (d / units / scale).astype(float))[0]) * scale
    for multipliers in (mix, any_mix):
        left = d - multipliers @ rows
        if (abs(left) <= 1000 * ALLOWED * units * scale).all():
            bounds.append(multipliers @ values + left @ inside)
    return min(bounds)


def support(s, normal):
    """The largest <normal, z> over the set.

    A normal in floats cannot be exactly that of a tilted plane. So for those, it must agree with
    one to rounding in every entry, and what is left counts as it does at their least point.
    """
    return _support(s, exact(normal).ravel(), normal)


def _support(s, d, normal=None):
    match s:
        case Summed():
            parts = (_support(part, d @ exact(matrix)) for matrix, part, _ in s.flat_parts())
            return d @ exact(s.shift).ravel() + sum(parts)
        case apdr.Ellipse() | apdr.Ellipsoid() | apdr.Ball():
            return d @ exact(s.center).ravel() + root_above(d @ shape_of(s) @ d)
        case apdr.Box() | apdr.KnownEntries():
            lower, upper = bounds_of(s)
            ends = np.where(d > 0, upper, lower)[d != 0]
            return d[d != 0] @ exact(ends) if np.isfinite(ends).all() else math.inf
        case apdr.Simplex():
            return d.max() * Fraction(s.total)
        case apdr.L1Ball():
            return d @ exact(s.center).ravel() + abs(d).max() * Fraction(s.radius)
        case apdr.ConvexHull():
            return (exact(s.points).reshape(-1, d.size) @ d).max()
        case apdr.Zonotope():
            columns = exact(s.generators).reshape(d.size, -1)
            return d @ exact(s.center).ravel() + abs(d @ columns).sum()
        case apdr.Polyhedron():
            return polyhedron_support(s, d)
        case apdr.NuclearBall():
            return s.radius * math.sqrt(np.linalg.eigvalsh(normal.T @ normal)[-1])
    rows, values = rows_of(s)
    mix = eliminate(rows.T, d, abs(eliminate(rows.T, d)) @ abs(rows))
    left = d - mix @ rows
    parallel = (abs(left) <= 1000 * ALLOWED * (abs(mix) @ abs(rows))).all()
    if not parallel or (isinstance(s, apdr.HalfSpace) and mix[0] < 0):
        return math.inf
    return mix @ values + left @ exact(s.project(0 * normal)).ravel()


def holds(s, point):
    """Whether the point is in the set, to `ALLOWED` in each coordinate."""
    p = exact(point).ravel()
    room = ALLOWED * abs(p)
    if isinstance(s, apdr.ConvexHull | apdr.Zonotope) and not s.contains(point):
        return False
    match s:
        case Summed():
            total, sizes = exact(s.shift).ravel(), abs(p)
            for (matrix, part, _), z in zip(
                s.flat_parts(), s.points_that_add_up_to(point), strict=True
            ):
                if not holds(part, z):
                    return False
                total = total + exact(matrix) @ exact(z).ravel()
                sizes = sizes + abs(exact(matrix)).sum(axis=1) * Fraction(abs(z).max())
            return (abs(total - p) <= 6 * ALLOWED * sizes).all()
        case apdr.Ellipse() | apdr.Ellipsoid() | apdr.Ball():
            shape, offset = shape_of(s), p - exact(s.center).ravel()
            if (abs(offset) > room)[shape.diagonal() == 0].any():
                return False
            slope, widths = eliminate(shape, offset), np.array([*map(root_above, shape.diagonal())])
            doubt = (
                2 * abs(slope) @ (room + ALLOWED * widths) + ALLOWED * (abs(slope) @ widths) ** 2
            )
            return slope @ offset <= 1 + doubt
        case apdr.Box() | apdr.KnownEntries():
            return (abs(p - exact(np.clip(point.ravel(), *bounds_of(s)))) <= room).all()
        case apdr.Simplex():
            return max(-p.min(), abs(p.sum() - Fraction(s.total))) <= ALLOWED * Fraction(s.total)
        case apdr.L1Ball():
            offset = np.maximum(abs(p - exact(s.center).ravel()) - room, 0)
            return offset.sum() <= Fraction(s.radius) * (1 + ALLOWED)
        case apdr.NuclearBall():
            return np.linalg.norm(point, "nuc") <= s.radius * (1 + 1e-14)
        case apdr.ConvexHull():  # the weights are only a witness, and are checked here
            weights, rows = exact(s.weights(point)), exact(s.points).reshape(-1, p.size)
            miss = abs(weights @ (rows - p))
            return weights.min() >= 0 and (miss <= 6 * ALLOWED * (weights @ abs(rows))).all()
        case apdr.Zonotope():
            u, columns = exact(s.weights(point)), exact(s.generators).reshape(p.size, -1)
            miss = abs(exact(s.center).ravel() + columns @ u - p)
            return abs(u).max() <= 1 and (miss <= 6 * (room + ALLOWED * abs(columns).sum(1))).all()
    rows, values = rows_of(s)
    miss = rows @ p - values
    miss = miss if isinstance(s, apdr.HalfSpace | apdr.Polyhedron) else abs(miss)
    return (miss <= abs(rows) @ room + ALLOWED * abs(values)).all()


def check(result, a, b):
    """Assert whatever the result claims of these sets."""
    if result.point is not None:
        assert holds(a, result.point)
        assert holds(b, result.point)
    if result.separator is not None:
        normal, offset = result.separator.normal, Fraction(result.separator.offset)
        assert support(a, normal) <= offset
        assert offset < -support(b, -normal)
