"""Ellipses, half-planes and lines acting on many points at once.

Points are given as separate x and y arrays, which NumPy runs through fastest. Only operations
that IEEE 754 rounds exactly are used, so a run's outcome does not depend on its neighbours.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from apdr.checks import Array
from apdr.rounding import EPS, SLACK, proof_slack
from apdr.sets.ellipse import Ellipse, axis_magnitudes, unit_axes
from apdr.sets.geometry import geometry
from apdr.sets.half_space import HalfSpace, unit_form
from apdr.sets.secular import project_on_axes
from apdr.solver.methods.counting import Accuracy, rounding_floor

Mask = NDArray[np.bool_]

# Rows of the per-run memory that a kernel is handed.
WARM_X, WARM_Y, CALLS, EXACT, CUT = range(5)
MEMORY_ROWS = 5

# With this few runs left in an inner loop, Python floats beat NumPy's cost per call.
_SCALAR_LOOP_RUNS = 20
_PROOF_SLACK = proof_slack(2)
_TINY = 5e-324  # keeps 0 / 0 out of the oracle, and changes no other sum


class HalfPlaneKernel:
    """A half-plane, always projected exactly."""

    def __init__(self, half_plane: HalfSpace) -> None:
        normal, self.level = unit_form(half_plane)
        self.nx, self.ny = normal.tolist()

    def _excess(self, x: Array, y: Array) -> Array:
        return self.nx * x + self.ny * y - self.level

    def violation(self, x: Array, y: Array) -> Array:
        """How far each point lies from the set, along the normal."""
        return np.maximum(self._excess(x, y), 0)

    def contains(self, x: Array, y: Array) -> Mask:
        """As `HalfSpace.contains`, with the slack of a proof."""
        return self._excess(x, y) <= _PROOF_SLACK * (np.abs(self.nx * x) + np.abs(self.ny * y))

    def project(self, x: Array, y: Array, allowed: Array, memory: Array) -> tuple[Array, Array]:
        """As the set's own `project`."""
        memory[EXACT] += 1
        for overshoot in (1, 1 + 8 * EPS):
            excess = overshoot * self.violation(x, y)
            x, y = x - excess * self.nx, y - excess * self.ny
        return x, y


class LineKernel(HalfPlaneKernel):
    """The edge of the given half-plane: a point on either side of it is outside."""

    def violation(self, x: Array, y: Array) -> Array:
        return self._excess(x, y)

    def contains(self, x: Array, y: Array) -> Mask:
        """As `AffineSet.contains`, with the slack of a proof."""
        magnitude = np.abs(self.nx * x) + np.abs(self.ny * y) + abs(self.level)
        return np.abs(self._excess(x, y)) <= _PROOF_SLACK * magnitude


class EllipseKernel:
    """An ellipse, worked on in the frame of its own axes."""

    def __init__(self, ellipse: Ellipse, options: Accuracy) -> None:
        self.cx, self.cy = ellipse.center.tolist()
        self.a, self.b = ellipse.semi_axes.tolist()
        self.cos, self.sin = unit_axes(ellipse.angle_deg)[0].tolist()
        self._max_norm, self._cap = geometry(ellipse).max_norm, options.max_inner_iterations
        self._inside_is_free = options.inside_is_free
        self._magnitudes = axis_magnitudes(ellipse).tolist()
        self._surely_outside = (1 + 2 * SLACK * max(self._magnitudes)) ** 2
        # The rounding that the ellipse allows for each unit of a direction's x and y.
        view, axes = geometry(ellipse), np.eye(2)
        self._allowance: list[Any] = [view.support(d, 6 * EPS * d, np.zeros(2)) for d in axes]

    def _rotate(self, x: Any, y: Any) -> tuple[Array, Array]:
        return self.cos * x + self.sin * y, self.cos * y - self.sin * x

    def _inside(self, p: Array, q: Array, slack: float) -> Mask:
        level = np.square(p * (1 / self.a)) + np.square(q * (1 / self.b))
        inside = level <= self._surely_outside
        edge = np.flatnonzero(inside & (level > 1))
        if edge.size:
            p = np.maximum(np.abs(p[edge]) / self.a - slack * self._magnitudes[0], 0)
            q = np.maximum(np.abs(q[edge]) / self.b - slack * self._magnitudes[1], 0)
            inside[edge] = np.square(p) + np.square(q) <= 1
        return inside

    def contains(self, x: Array, y: Array) -> Mask:
        """As `Ellipse.contains`, with the slack of a proof."""
        return self._inside(*self._rotate(x - self.cx, y - self.cy), _PROOF_SLACK)

    def support(self, dx: Array, dy: Array) -> Array:
        """A guaranteed upper bound on <d, z> over the set."""
        p, q = self._rotate(dx, dy)
        reach: Array = np.sqrt(np.square(self.a * p) + np.square(self.b * q))
        allowance = self._allowance[0] * abs(dx) + self._allowance[1] * abs(dy)
        return reach + (self.cx * dx + self.cy * dy) + allowance

    def project(self, x: Array, y: Array, allowed: Array, memory: Array) -> tuple[Array, Array]:
        """As `Projector.inexact`, and exact where the allowed inner gap is 0."""
        p, q = self._rotate(x - self.cx, y - self.cy)
        inside, exact = self._inside(p, q, SLACK), allowed == 0
        if not self._inside_is_free:
            inside &= exact
        v, w = memory[WARM_X], memory[WARM_Y]
        if exact.any():
            memory[EXACT] += exact
            runs = np.flatnonzero(exact & ~inside)
            axes = np.array([[self.a], [self.b]])
            v[runs], w[runs] = project_on_axes(np.array([p[runs], q[runs]]), axes)
        if not exact.all():
            self._condg(p, q, allowed, ~(inside | exact), memory)
        kept = np.flatnonzero(inside)
        v[kept], w[kept] = p[kept], q[kept]
        out_x = self.cx + (self.cos * v - self.sin * w)
        out_y = self.cy + (self.sin * v + self.cos * w)
        out_x[kept], out_y[kept] = x[kept], y[kept]
        return out_x, out_y

    def _oracle(self, v: Any, w: Any, p: Any, q: Any, sqrt: Callable[[Any], Any]) -> Any:
        """CondG's Step 2 at (v, w), for arrays or floats: the way to z, and the inner gap."""
        gx, gy = p - v, q - w
        sx, sy = (self.a * self.a) * gx, (self.b * self.b) * gy
        length = sqrt(gx * sx + gy * sy + _TINY)
        dx, dy = sx / length - v, sy / length - w
        return dx, dy, gx * dx + gy * dy

    def _condg(self, p: Array, q: Array, allowed: Array, wanted: Mask, memory: Array) -> None:
        """Move the warm starts of the wanted runs until each meets its tolerance."""
        warm_v, warm_w, calls = memory[WARM_X], memory[WARM_Y], memory[CALLS]
        dx, dy, gap = self._oracle(warm_v, warm_w, p, q, np.sqrt)
        calls += wanted
        runs = np.flatnonzero(wanted & (gap > allowed))
        if runs.size == 0:
            return
        v, w, p, q, dx, dy, gap, allowed = (
            values[runs] for values in (warm_v, warm_w, p, q, dx, dy, gap, allowed)
        )
        floor = rounding_floor(self._max_norm) * np.sqrt(np.square(p - v) + np.square(q - w))
        enough = np.maximum(allowed, floor)
        first_runs, last_gap, steps = runs, np.empty_like(warm_v), 1
        while steps < self._cap and runs.size > _SCALAR_LOOP_RUNS:
            going = gap > enough
            if not going.all():
                ended, kept = np.flatnonzero(~going), np.flatnonzero(going)
                done = runs[ended]
                warm_v[done], warm_w[done], last_gap[done] = v[ended], w[ended], gap[ended]
                calls[done] += steps - 1
                runs = runs[kept]
                v, w, p, q, dx, dy, gap, enough = (
                    values[kept] for values in (v, w, p, q, dx, dy, gap, enough)
                )
            alpha = np.minimum(gap / (dx * dx + dy * dy), 1.0)
            v, w = v + alpha * dx, w + alpha * dy
            dx, dy, gap = self._oracle(v, w, p, q, np.sqrt)
            steps += 1
        if runs.size:
            rows = np.array([v, w, p, q, dx, dy, gap, enough]).T.tolist()
            ends = np.array([self._finish(steps, row) for row in rows]).T
            warm_v[runs], warm_w[runs], last_gap[runs] = ends[:3]
            calls[runs] += ends[3] - 1
        memory[CUT][first_runs[last_gap[first_runs] > allowed]] += 1

    def _finish(self, steps: int, state: list[float]) -> tuple[float, float, float, int]:
        """The rest of one run's inner loop."""
        v, w, p, q, dx, dy, gap, enough = state
        while gap > enough and steps < self._cap:
            alpha = min(gap / (dx * dx + dy * dy), 1.0)
            v, w = v + alpha * dx, w + alpha * dy
            dx, dy, gap = self._oracle(v, w, p, q, math.sqrt)
            steps += 1
        return v, w, gap, steps
