"""Sets and random scenes that the tests share, and slow, obvious geometry to check against."""

import numpy as np
from hypothesis import strategies as st

import apdr
from apdr.content.examples import PRESETS

E1 = PRESETS["E2"].a.build()
E2, E3, H1, H2 = (PRESETS[name].b.build() for name in ("E2", "E3", "H1", "H2"))
START = (-1, 1.5)
DISC = apdr.Ellipse((0, 0), (1, 1))

generators = st.integers(0, 2**32).map(np.random.default_rng)


def line(normal, offset=0):
    """As a scene has it."""
    return {"kind": "line", "normal": list(normal), "offset": offset}


def random_set(random, kind):
    centre = random.uniform(-2, 2, 2)
    if kind == "ellipse":
        return apdr.Ellipse(centre, random.uniform(0.15, 2, 2), random.uniform(0, 180))
    if kind == "polygon":
        return apdr.ConvexHull(centre + random.uniform(-1.5, 1.5, (random.integers(3, 9), 2)))
    normal = random.standard_normal(2)
    if kind == "line":
        return apdr.AffineSet([normal], [normal @ centre])
    return apdr.HalfSpace(normal, normal @ centre)


def random_pair(random, kinds=("ellipse", "polygon", "half_plane", "line")):
    """Two sets, at least one of them bounded, in either order."""
    bounded = [kind for kind in kinds if kind not in ("half_plane", "line")]
    sets = [random_set(random, random.choice(options)) for options in (bounded, kinds)]
    return sets[:: random.choice([1, -1])]


def edge_points(convex_set, count=4000):
    """From the public parameters alone, without the set's own oracle."""
    if isinstance(convex_set, apdr.ConvexHull):
        return convex_set.points
    t = np.linspace(0, 2 * np.pi, count, endpoint=False)
    a, b = convex_set.semi_axes
    turned = (a * np.cos(t) + 1j * b * np.sin(t)) * np.exp(1j * np.radians(convex_set.angle_deg))
    return convex_set.center + np.column_stack((turned.real, turned.imag))


def brute_inner_gap(convex_set, u, y):
    return ((edge_points(convex_set) - y) @ (u - y)).max()


def nudged(scene, seed):
    """The scene with its start and its ellipses changed in their last few binary digits.

    A run on it shows what another processor, which rounds differently, may make of the scene.
    """
    random = np.random.default_rng(seed)

    def nudge(pair):
        return (np.array(pair) * (1 + random.uniform(-1e-15, 1e-15, 2))).tolist()

    changes = {"start": nudge(scene.start)}
    for name, shape in (("a", scene.a), ("b", scene.b)):
        if shape.kind == "ellipse":
            moved = {"center": nudge(shape.center), "semi_axes": nudge(shape.semi_axes)}
            changes[name] = dict(shape) | moved
    return scene.but(**changes)
