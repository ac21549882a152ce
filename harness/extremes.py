"""Scenes at the limits."""

import numpy as np

from apdr.checks import Array
from apdr.content.examples import PRESETS
from apdr.scene import limits

_random = np.random.default_rng(0)
_CORNERS = PRESETS["zigzag"].a.model_dump()["points"]


def _polygon(points: Array) -> dict[str, object]:
    return {"kind": "convex_hull", "points": points.tolist()}


def _long_numbers() -> Array:
    size = (limits.CORNERS, 2)
    return _random.uniform(-1, 1, size) * 10.0 ** _random.integers(-150, 0, size)


# Its link is about as long as one can be, since none of it can be compressed.
LONGEST = PRESETS["active_set"].but(
    a=_polygon(_long_numbers()),
    b=_polygon(_long_numbers()),
    title="".join(map(chr, _random.integers(0x20000, 0x2A000, limits.TITLE_CHARACTERS))),
)
# Plain CondG zig-zags on the largest polygon, until every oracle call that is allowed is spent.
HEAVIEST = PRESETS["zigzag"].but(
    a=_polygon(np.r_[_CORNERS, _random.uniform(0, 2, (limits.CORNERS - 4, 2))]),
    title="",
    tolerance=0,
    max_iterations=limits.ITERATIONS,
    max_inner_iterations=limits.INNER_ITERATIONS,
)
