"""Our own experiment, not the paper's: the least epsilon at which a seeded search finds a cycle."""

from dataclasses import dataclass

import numpy as np

from apdr.checks import Array
from apdr.scene.model import Scene
from apdr.solver.batch.many import solve_many
from apdr.solver.options import PAPER_EPSILON
from apdr.solver.result import cycle_length
from apdr.solver.theorem import epsilon_bound
from apdr.studies.grids import random_starts

EPSILONS = (PAPER_EPSILON, 0.5, 1.0, 1.25, 1.5, 2.0, 3.0)
PAIRS, STARTS, ITERATIONS = 20, 200, 40
# The local search: how many changed scenes it tries, and by how much it tries to lower epsilon.
_TRIALS = 30
_REDUCTIONS = np.array([0.32, 0.16, 0.08, 0.04, 0.02, 0.01])


@dataclass(frozen=True)
class Search:
    """What runs with delta equal to epsilon came to.

    Attributes
    ----------
    bound : the theorem's, on epsilon.
    unfinished : for each of `EPSILONS`, how many random runs took more than `ITERATIONS`.
    scene, length : the cycle with the least epsilon that was found, if any, and its period.
    """

    bound: float
    unfinished: list[int]
    scene: Scene | None
    length: int | None


def search(seed: int = 1) -> Search:
    """Run random scenes, then change one that cycles to cycle at a smaller epsilon."""
    random = np.random.default_rng(seed)
    unfinished: list[Scene] = []
    for _ in range(PAIRS):
        pair = _crossing_ellipses(random)
        a, b = pair.a.build(), pair.b.build()
        starts = random_starts(a, b, STARTS, int(random.integers(2**32)))
        unfinished += _unfinished_runs(pair, np.array(EPSILONS), starts)
    bound = epsilon_bound(a, b)
    counts = [sum(run.epsilon == epsilon for run in unfinished) for epsilon in EPSILONS]
    best = _first_cycle(unfinished)
    if best is None:
        return Search(bound, counts, None, None)

    for _ in range(_TRIALS):
        epsilons = (best.epsilon - _REDUCTIONS).round(2)
        starts = best.start + random.normal(0, 0.2, (60, 2))
        best = _first_cycle(_unfinished_runs(_changed(best, random), epsilons, starts)) or best
    return Search(bound, counts, best, cycle_length(best.solve()))


def _crossing_ellipses(random: np.random.Generator) -> Scene:
    """Two ellipses that meet: A holds the centre of B."""
    long_axes, short_axes = random.uniform(1.5, 2.5, 2), random.uniform(0.5, 1.0, 2)
    axes_a, axes_b = np.column_stack((long_axes, short_axes)).round(1).tolist()
    centre, angle = random.uniform(-0.3, 0.3, 2).round(1).tolist(), int(random.integers(30, 150))
    return Scene.model_validate(
        {
            "a": {"kind": "ellipse", "center": [0, 0], "semi_axes": axes_a},
            "b": {"kind": "ellipse", "center": centre, "semi_axes": axes_b, "angle_deg": angle},
            "start": [0, 0],
            "tolerance": 1e-3,
            "max_iterations": ITERATIONS,
        }
    )


def _changed(scene: Scene, random: np.random.Generator) -> Scene:
    """The scene with both ellipses stretched a little, and B moved and turned."""
    a, b = dict(scene.a), dict(scene.b)
    for shape in (a, b):
        factors = np.exp(random.normal(0, (0.06, 0.15)))
        shape["semi_axes"] = (shape["semi_axes"] * factors).round(2).tolist()
    b["center"] = (b["center"] * random.uniform(0.3, 1.2, 2)).round(2).tolist()
    b["angle_deg"] += int(random.integers(-6, 7))
    return scene.but(a=a, b=b)


def _unfinished_runs(scene: Scene, epsilons: Array, starts: Array) -> list[Scene]:
    """Of the runs with each epsilon from each start, those that hit the budget."""
    a, b, starts = scene.a.build(), scene.b.build(), starts.round(2)
    batch = solve_many(a, b, starts, epsilon=epsilons[:, None], **scene.options("epsilon", "delta"))
    return [
        scene.but(epsilon=float(epsilons[row]), start=starts[column].tolist())
        for row, column in np.argwhere(~batch.finished)
    ]


def _first_cycle(runs: list[Scene]) -> Scene | None:
    """The run with the least epsilon that repeats itself, and is not just slow."""
    for run in sorted(runs, key=lambda run: run.epsilon):
        if cycle_length(run.solve()):
            return run
    return None
