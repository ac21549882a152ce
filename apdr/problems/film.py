"""An animation, as data. canvas/film/ plays it, and has a `Film` type with the same fields."""

import base64
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from apdr.checks import Array


def _packed(values: Array) -> dict[str, Any]:
    return {"shape": values.shape, "data": base64.b64encode(values.astype("<f4").data).decode()}


@dataclass(frozen=True)
class Mark:
    """Points (m, 2) that stand still, or (frames, m, 2) that move. NaN hides one, or cuts a line.

    A trail has one point for each frame, and is drawn up to the current frame. `style` holds
    classes of canvas/drawing/marks.css. A `name`, in plain text, puts it in the legend.
    """

    kind: Literal["area", "line", "trail", "dot", "diamond", "square", "triangle", "star"]
    style: str
    points: Array
    name: str = ""
    size: float = 3


@dataclass(frozen=True)
class Panel:
    """Marks in a window: its lower and upper corners, once or for each frame.

    With `axes` it has ticks under those names. With `true_shape`, both axes have one scale.
    """

    title: str
    window: Array
    marks: list[Mark]
    axes: tuple[str, str] | None = None
    true_shape: bool = True

    def to_json(self) -> dict[str, Any]:
        """As JSON values, with arrays in single precision."""
        marks = [vars(m) | {"points": _packed(np.ascontiguousarray(m.points))} for m in self.marks]
        return vars(self) | {"window": _packed(self.window), "marks": marks}


@dataclass(frozen=True)
class Film:
    """Rows of panels, beside ApDR's gaps. There is a frame for each gap, then the `epilogue`'s.

    The epilogue has a caption for each of its frames. With `start` it plays from the first frame;
    otherwise it opens on the last.
    """

    rows: list[list[Panel]]
    gaps: Array
    tolerance: float | None = None
    epilogue: list[str] = field(default_factory=list)
    start: bool = True

    def to_json(self) -> dict[str, Any]:
        """As JSON values, with arrays in single precision."""
        rows = [[panel.to_json() for panel in row] for row in self.rows]
        return vars(self) | {"rows": rows, "gaps": self.gaps.tolist()}


def window_around(*points: Array, margin: float = 0.08) -> Array:
    """A window on all of these."""
    flat = np.concatenate([each.reshape(-1, 2) for each in points])
    low, high = np.nanmin(flat, axis=0), np.nanmax(flat, axis=0)
    room = margin * np.where(high > low, high - low, max((high - low).max(), 1.0))
    return np.array([low - room, high + room])


def zooming_windows(points: Array, least: float) -> Array:
    """Windows on the origin, each of which holds its frame's points and all later ones."""
    reach = np.maximum.accumulate(np.abs(points).max(axis=1)[::-1])[::-1]
    return 1.2 * np.maximum(reach, least)[:, None] * np.array([[-1], [1]])


def strokes(*ends: Array) -> Array:
    """For a line mark: separate strokes, each through one point of every argument."""
    joined = np.stack(np.broadcast_arrays(*ends, np.full(2, np.nan)), axis=-2)
    return joined.reshape(*joined.shape[:-3], -1, 2)
