"""How the cost of reaching a common point of two dense ellipsoids grows with their dimension."""

import time

import numpy as np

from apdr.checks import Array
from apdr.rounding import norm
from apdr.sets.ellipsoid import Ellipsoid
from apdr.solver.driver import solve

Problem = tuple[list[tuple[Array, Array]], Array]


def ellipsoid_pair(n: int, overlap: float, seed: int = 0) -> Problem:
    """(centre, shape) of two randomly turned ellipsoids with semi-axes 0.2 to 2, and a start.

    They are placed to touch, and then their centres are brought closer by the share `overlap`:
    they meet if it is positive, and are disjoint if it is negative.
    """
    random = np.random.default_rng(seed)
    d = random.standard_normal(n)
    shapes = []
    for _ in range(2):
        stretched = np.linalg.qr(random.standard_normal((n, n)))[0] * np.linspace(0.2, 2, n)
        shapes.append(stretched @ stretched.T)
    touching = np.sum([shape @ d / np.sqrt(d @ shape @ d) for shape in shapes], axis=0)
    start = random.standard_normal(n)
    centres = (np.zeros(n), (1 - overlap) * touching)
    return list(zip(centres, shapes, strict=True)), 3 * start / norm(start)


def time_to_proof(n: int, repeats: int = 3) -> dict[str, float]:
    """Best milliseconds of ApDR and of exact DR, with the set-up of the sets, and ApDR's calls."""
    sets, start = ellipsoid_pair(n, overlap=0.02)
    row: dict[str, float] = {"dimension": n}
    for method in ("dr", "apdr"):
        seconds = []
        for _ in range(repeats):
            began = time.perf_counter()
            a, b = (Ellipsoid(*arguments) for arguments in sets)
            result = solve(a, b, start, method, stop_at_proof=True, trace=False)
            seconds.append(time.perf_counter() - began)
        row[f"{method}_ms"] = 1000 * min(seconds) if result.point is not None else np.inf
    return row | {"apdr_oracle_calls": result.oracle_calls}
