"""Linear programs of varied kinds, for the tests and the benchmarks: equations against a box."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from apdr.checks import Array

KINDS = ("plan", "transport", "assignment", "flows", "random")


class Program(NamedTuple):
    """matrix @ x = values, with lower <= x <= upper."""

    matrix: Any
    values: Array
    lower: Array
    upper: Array

    def badly_scaled(self, random: np.random.Generator, orders: float) -> "Program":
        """The same, with each row and column in a unit of its own, up to 10**orders from 1."""
        rows, columns = (10 ** random.uniform(-orders, orders, n) for n in self.matrix.shape)
        matrix = sparse.diags_array(rows) @ self.matrix @ sparse.diags_array(1 / columns)
        return Program(matrix, self.values * rows, self.lower * columns, self.upper * columns)


def plan(days: int, demand: float) -> Program:
    """Make at most 1 a day, and keep stock, for this demand on each day of the last quarter."""
    stock = sparse.eye_array(days, k=-1) - sparse.eye_array(days)
    values = np.where(np.arange(days) >= days - days // 4, demand, 0.0)
    matrix = sparse.hstack((sparse.eye_array(days), stock), format="csr")
    return Program(matrix, values, np.zeros(2 * days), np.repeat([1, np.inf], days))


def transport(supply: Array, demand: Array, capacity: float = np.inf) -> Program:
    """A table of amounts with these row and column sums."""
    ones, eye = np.ones((1, len(supply))), sparse.eye_array(len(supply))
    matrix = sparse.vstack((sparse.kron(eye, ones), sparse.kron(ones, eye)), format="csr")
    zeros = np.zeros(matrix.shape[1])
    return Program(matrix, np.concatenate((supply, demand)), zeros, zeros + capacity)


def bell(size: int, centre: float, width: float) -> Array:
    """A bell curve on [0, 1] that adds up to 1."""
    curve = np.exp(-(((np.linspace(0, 1, size) - centre) / width) ** 2) / 2)
    return curve / curve.sum()


def _flows(side: int, load: float) -> Program:
    """Carry `load` from each node on a grid's left side to its right, by pipes of capacity 1."""
    steps = sparse.eye_array(side - 1, side, k=1) - sparse.eye_array(side - 1, side)
    eye = sparse.eye_array(side)
    matrix = sparse.vstack((sparse.kron(steps, eye), sparse.kron(eye, steps))).T.tocsr()
    values = np.zeros((side, side))
    values[0], values[-1] = -load, load
    ones = np.ones(matrix.shape[1])
    return Program(matrix, values.ravel(), -ones, ones)


def _random(unknowns: int, feasible: bool, random: np.random.Generator) -> Program:
    """Degenerate: the known solution has most unknowns on a bound."""
    shape = (unknowns // 4, unknowns)
    matrix = sparse.random_array(
        shape, density=2.5 / shape[0], rng=random, data_sampler=random.standard_normal
    ).tocsr()
    solution = random.random(unknowns) * (random.random(unknowns) < 0.2)
    if not feasible:  # just beyond the corner of the box that is farthest in some direction
        direction = random.standard_normal(shape[0]) @ matrix
        solution = np.where(direction > 0, 1.001, -0.001)
    return Program(matrix, matrix @ solution, np.zeros(unknowns), np.ones(unknowns))


def program(kind: str, unknowns: int, *, feasible: bool, seed: int = 0) -> Program:
    """One of `KINDS`, of about this size."""
    side = round(unknowns**0.5)
    if kind == "plan":
        return plan(unknowns // 2, 3.9 if feasible else 4.1)
    if kind == "transport":
        supply, demand = bell(side, 0.3, 0.07), bell(side, 0.6, 0.1)
        return transport(supply, demand, np.inf if feasible else supply.max() * demand.max() / 3)
    if kind == "assignment":
        return transport(np.ones(side), np.ones(side), 1 if feasible else 0.99 / side)
    if kind == "flows":
        return _flows(round((unknowns / 2) ** 0.5), 1 if feasible else 1.01)
    return _random(unknowns, feasible, np.random.default_rng(seed))
