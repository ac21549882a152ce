"""A panel that shows a run of any dimension as a projection onto a plane."""

import numpy as np

from apdr.plane.projection import Projection
from apdr.problems.film import Mark, Panel, window_around
from apdr.solver.result import Result


def projection_panel(result: Result, frames: int) -> Panel:
    """A traced run on two bounded sets, with the whole of both in sight.

    The origin is the last shadow. Frames after the run's last repeat it.
    """
    plane = Projection.of(result)
    flat, rows = plane.flatten(result), np.minimum(np.arange(frames), result.iterations - 1)
    a, b = plane.outline(result.a), plane.outline(result.b)
    marks = [
        Mark("area", "a", a, "A"),
        Mark("area", "b", b, "B"),
        Mark("trail", "x", flat.x[rows], "iterate"),
        Mark("trail", "shadow", flat.y_a[rows], "its shadow on A"),
        Mark("square", "b ringed", flat.y_b[rows, None], "its partner on B", 4),
    ]
    window = window_around(a, b, flat.x[0])
    if flat.separator is not None:
        normal, reach = flat.separator.normal, np.ptp(window)
        foot = flat.separator.offset * normal / normal.dot(normal)
        line = foot + np.outer([-reach, reach], [-normal[1], normal[0]])
        marks.insert(2, Mark("line", "proof dashed", line, "separating plane"))
    if flat.point is not None:
        star = np.where(rows[:, None] == rows[-1], flat.point, np.nan)[:, None]
        marks.append(Mark("star", "good ringed", star, "common point", 8))
    title = f"A projection of {result.x[0].size:,} dimensions"
    return Panel(title, window, marks)
