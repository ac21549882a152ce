"""Linear programs in fractions, by the textbook simplex method. It shares no code with apdr."""

import math
from fractions import Fraction

import numpy as np


def _pivot(tableau, basis, row, column):
    tableau[row] = tableau[row] / tableau[row, column]
    for other in np.flatnonzero(tableau[:, column]):
        if other != row:
            tableau[other] -= tableau[other, column] * tableau[row]
    basis[row] = column


def _minimise(tableau, basis, costs, columns):
    """By Bland's rule, which cannot cycle. Only the first `columns` may enter."""
    while True:
        reduced = costs[:columns] - costs[basis] @ tableau[:, :columns]
        if reduced.min() >= 0:
            return costs[basis] @ tableau[:, -1]
        column = np.flatnonzero(reduced < 0)[0]
        rows = np.flatnonzero(tableau[:, column] > 0)
        if not rows.size:
            return -math.inf
        row = min(rows, key=lambda i: (tableau[i, -1] / tableau[i, column], basis[i]))
        _pivot(tableau, basis, row, column)


def greatest(rows, values, direction):
    """Of <direction, x> where rows @ x <= values, as the least of its dual. All are fractions.

    It is infinite if there is no greatest, and minus infinity if there is no x.
    """
    height, width = rows.shape
    signs = np.where(direction < 0, -1, 1)[:, None]
    identity = np.eye(width, dtype=int) + Fraction(0)
    tableau = np.hstack((signs * rows.T, identity, abs(direction)[:, None])) + Fraction(0)
    basis = list(range(height, height + width))
    if _minimise(tableau, basis, np.array([0] * height + [1] * width, object), height) > 0:
        return math.inf
    for row in range(width):
        if basis[row] >= height and tableau[row, :height].any():
            _pivot(tableau, basis, row, np.flatnonzero(tableau[row, :height])[0])
    return _minimise(tableau, basis, np.append(values, [0] * width), height)
