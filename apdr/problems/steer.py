"""Move a chain of masses and springs by pushing one end, and leave it at rest."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import expm

from apdr.checks import Array
from apdr.problems.base import DO_THEY_MEET, EPSILON, Answer, Control, Problem
from apdr.problems.film import Film, Mark, Panel, strokes, zooming_windows
from apdr.problems.projection_panel import projection_panel
from apdr.sets.box import Box
from apdr.sets.custom import CustomSet
from apdr.sets.zonotope import Zonotope
from apdr.solver.decision.plan import decide
from apdr.solver.result import Result

MASSES = 10
DURATION = 40
STEPS = 2000
MARGIN = 0.05  # on each mass's last position and speed
_FRAMES = 200  # of the plan being carried out
_SPACING = 3.0  # of the masses at rest, in the picture


def linear_model(distance: float) -> tuple[np.ndarray, np.ndarray]:
    """What a unit force in each step adds to the last positions and speeds, and their target."""
    stretch, n = np.diff(np.eye(MASSES), axis=0), 2 * MASSES
    rates = np.zeros((n + 1, n + 1))  # of the positions, the speeds and a steady force
    rates[:MASSES, MASSES:n] = np.eye(MASSES)
    rates[MASSES:n, :MASSES] = -stretch.T @ stretch
    rates[MASSES, n] = 1
    step = expm(rates * DURATION / STEPS)
    effects = [step[:n, n]]
    while len(effects) < STEPS:
        effects.append(step[:n, :n] @ effects[-1])
    return np.array(effects[::-1]).T, np.repeat([distance, 0.0], MASSES)


def simulate(forces: Array) -> Array:
    """Positions and speeds before and after each step, by Runge-Kutta, not by `linear_model`."""

    def rate(state: Array, force: float) -> Array:
        tension = np.concatenate(([-force], np.diff(state[:MASSES]), [0]))
        return np.concatenate((state[MASSES:], np.diff(tension)))

    states, h = [np.zeros(2 * MASSES)], DURATION / STEPS
    for force in forces:
        now = states[-1]
        k1 = rate(now, force)
        k2 = rate(now + h / 2 * k1, force)
        k3 = rate(now + h / 2 * k2, force)
        states.append(now + h / 6 * (k1 + 2 * k2 + 2 * k3 + rate(now + h * k3, force)))
    return np.array(states)


def _reachable(inputs: tuple[Array, Array]) -> Zonotope:
    return Zonotope(np.zeros(2 * MASSES), inputs[0])


def _by_decide(inputs: tuple[Array, Array]) -> Result:
    return decide(_reachable(inputs), Steer.pose(inputs)["b"])


@dataclass(frozen=True, kw_only=True)
class Steer(Problem):
    """Bounded control of a linear system."""

    title = "Steer a chain of springs"
    sentences = (
        f"Can a force of at most 1 on the first of {MASSES} masses move them all this far in "
        f"{DURATION} seconds, and leave them at rest?",
        f"**A** is all the positions and speeds that {STEPS:,} steps of force can end in, and "
        f"**B** is a box of ±{MARGIN} around the target.",
        "A’s oracle only picks the sign of each step, where an exact projection is a quadratic "
        "program in all of them.",
    )
    controls = (Control("distance", "Distance", tuple(n / 10 for n in range(10, 451))), EPSILON)
    specialists: ClassVar = {"apdr.decide": _by_decide}

    distance: float = 38.2

    @property
    def recipe(self) -> partial[Any]:
        """The chain is always the same."""
        return partial(linear_model, distance=self.distance)

    @staticmethod
    def pose(inputs: tuple[np.ndarray, np.ndarray]) -> dict[str, Any]:
        """A is known by its oracle alone. B is projected exactly."""
        effects, target = inputs
        rest = np.zeros_like(target)
        return {
            "a": CustomSet(rest, lmo=Zonotope(rest, effects).lmo, polytope=True),
            "b": Box(target - MARGIN, target + MARGIN),
            "start": target,
            "delta": 0,
            "stop_at_proof": True,
            "tolerance": 0,
            "max_iterations": 600,
        }

    @staticmethod
    def conclusion(inputs: object, result: Result) -> str:
        """A point of both sets is where some plan ends."""
        if result.separator is not None:
            return "No plan exists."
        if result.point is not None:
            return "There is a plan."
        return "There is no proof either way."

    def run(self, inputs: Any, method: str = "apdr", **options: Any) -> Result:
        """Exact DR is given A's projection too."""
        exact = {"a": _reachable(inputs)} if method == "dr" else {}
        return super().run(inputs, method, **exact, **options)

    def answer(self) -> Answer:
        """The search, then the best plan that it found, carried out."""
        inputs = self.inputs()
        result, reachable = self.run(inputs, trace=True), _reachable(inputs)
        end = result.nearest[0] if result.point is None else result.point
        forces = reachable.weights(reachable.project(end))
        states = simulate(forces)
        off, speed = np.abs(states[-1] - inputs[1]).reshape(2, MASSES).max(axis=1)
        ending = f"ends within {off:.3f} of its place, at a speed of at most {speed:.3f}."
        headline = self.conclusion(inputs, result)
        detail = f"In a separate simulation, each mass {ending}"
        if result.separator is not None:
            detail = f"A plane parts A from B. Under the nearest plan found, each mass {ending}"
        elif result.point is None:
            detail = f"Under the nearest plan found, each mass {ending}"
        film = _film(result, inputs[1], forces, states)
        yes_or_no = DO_THEY_MEET.get(result.verdict, "unsure")
        return Answer(yes_or_no, headline, detail, self.run_summary(result), film)


def _film(result: Result, target: Array, forces: Array, states: Array) -> Film:
    steps = np.linspace(0, STEPS, _FRAMES + 1).astype(int)
    shown, idle = np.vstack((result.y_a, states[steps])), np.full(result.iterations, np.nan)
    pushes = np.r_[idle, np.append(forces, np.nan)[steps]]
    errors = (shown - target).reshape(-1, 2, MASSES).swapaxes(1, 2)
    square = MARGIN * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    ends = Panel(
        "Each mass, against the target",
        np.vstack([zooming_windows(phase, 2 * MARGIN) for phase in np.split(errors, [len(idle)])]),
        [Mark("area", "b", square), Mark("dot", "shadow ringed", errors, size=4)],
        axes=("position", "speed"),
        true_shape=False,
    )
    times = np.linspace(0, DURATION, STEPS + 1)
    now = np.column_stack((np.r_[idle, times[steps]], pushes))[:, None]
    plan = np.column_stack((np.repeat(times, 2)[1:-1], np.repeat(forces, 2)))
    evidence = Panel(
        "The plan" if result.point is not None else "The nearest plan",
        np.array([[-3, -1.3], [DURATION + 1, 1.2]]),
        [Mark("line", "good", plan), Mark("dot", "good ringed", now, size=5)],
        axes=("seconds", "force"),
        true_shape=False,
    )
    if result.separator is not None:
        evidence = replace(projection_panel(result, len(shown)), true_shape=False)
    rows = [[_chain(shown[:, :MASSES], target[0], pushes)], [ends, evidence]]
    return Film(rows, result.gaps, epilogue=[f"the plan at {t:.1f} s" for t in times[steps]])


def _chain(moved: Array, distance: float, pushes: Array) -> Panel:
    def at(x: ArrayLike, y: ArrayLike) -> Array:
        return np.stack(np.broadcast_arrays(x, y), axis=-1)

    rest = _SPACING * np.arange(MASSES)
    places, coils = rest + moved, np.linspace(0, MASSES - 1, 8 * (MASSES - 1) + 1)
    along = np.array([np.interp(coils, np.arange(MASSES), row) for row in places])
    spring = at(along, np.resize([0, 0, 0.5, -0.5, 0.5, -0.5, 0.5, 0], len(coils)))
    tip = places[:, :1] + 3 * pushes[:, None]
    arrow = at(
        np.hstack((places[:, :1], tip, tip - pushes[:, None], tip, tip - pushes[:, None])), 0
    )
    arrow[..., 1] = 2.2 + np.abs(pushes[:, None]) * np.array([0, 0, 0.6, 0, -0.6])
    goals = strokes(at(rest + distance, -1.6), at(rest + distance, 1.6))
    marks = [
        Mark("dot", "x hollow faint", at(rest, 0), "start", 5),
        Mark("line", "b bold", goals, "target"),
        Mark("line", "x thin", spring),
        Mark("dot", "shadow ringed", at(places, 0), "masses", 6.5),
        Mark("line", "good bold", arrow, "force"),
    ]
    right = max(places.max(), rest[-1] + distance) + 3
    title = "During the search, where each trial plan ends; then the last plan in motion"
    return Panel(title, np.array([[min(places.min(), 0) - 3, -3], [right, 3.5]]), marks)
