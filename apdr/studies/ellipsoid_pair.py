"""Two dense ellipsoids in any dimension, placed a known way from touching."""

from typing import Any

import numpy as np


def ellipsoid_pair(n: int, overlap: float, seed: int = 0) -> tuple[list[Any], np.ndarray]:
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
    return list(zip(centres, shapes, strict=True)), 3 * start / np.linalg.norm(start)
