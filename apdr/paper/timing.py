"""Table 2: the time of ApDR relative to exact Douglas-Rachford."""

import statistics
import time
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from apdr.checks import Array
from apdr.inner.condg import condg
from apdr.paper.experiments import EXPERIMENTS, PublishedRun
from apdr.rounding import SLACK, norm
from apdr.scene.model import Scene
from apdr.sets.geometry import geometries
from apdr.solver.methods.counting import CountingProjector
from apdr.solver.methods.douglas_rachford import approximate_douglas_rachford, douglas_rachford
from apdr.solver.methods.projector import Method
from apdr.solver.options import Options

BASELINE_INNER_GAP = 1e-6
REPEATS = 30
INEXACT_RUNS = [run for e in EXPERIMENTS.values() for run in e.runs if run.epsilon is not None]


class _BaselineProjector(CountingProjector):
    """What the paper's Table 2 calls exact: CondG from the centre to an inner gap of 1e-6."""

    def exact(self, u: Array) -> Array:
        if not self.set.has_lmo or self.set.contains(u, SLACK):
            return super().exact(u)
        steps = condg(self.set.lmo, self.anchor, u)
        for _ in range(10**6):
            w, _, gap = next(steps)
            self.oracle_calls += 1
            if gap <= BASELINE_INNER_GAP:
                break
        return w


@dataclass(frozen=True)
class Timing:
    """ApDR's cost over that of the paper's baseline, and its time over the true projection's."""

    published: PublishedRun
    time_ratio: float
    oracle_ratio: float
    true_projection_ratio: float


class Counts(NamedTuple):
    """The work of one run."""

    oracle_calls: int
    iterations: int


class _Contender(NamedTuple):
    method: Method
    projector: type[CountingProjector]


_APDR = _Contender(approximate_douglas_rachford, CountingProjector)
_BASELINE = _Contender(douglas_rachford, _BaselineProjector)
_TRUE_PROJECTION = _Contender(douglas_rachford, CountingProjector)


def _run(contender: _Contender, scene: Scene) -> tuple[float, Counts]:
    """The time of the bare iterations, and their work."""
    (a, b), options = geometries(scene.a.build(), scene.b.build()), Options(**scene.options())
    start, tolerance = a.flat("start", scene.start), options.tolerance or 0.0
    onto_a, onto_b = contender.projector("a", a, options), contender.projector("b", b, options)
    steps, iterations, began = contender.method(onto_a, onto_b, start), 0, time.perf_counter()
    for _, y_a, y_b in islice(steps, options.max_iterations):
        iterations += 1
        if norm(y_a - y_b) < tolerance:
            break
    seconds = time.perf_counter() - began
    return seconds, Counts(onto_a.oracle_calls + onto_b.oracle_calls, iterations)


def counts(published: PublishedRun) -> Counts:
    """Those of ApDR, under the published conventions."""
    return _run(_APDR, published.scene())[1]


def baseline_counts(published: PublishedRun) -> Counts:
    """Those of the paper's baseline, on the same sets and from the same start."""
    return _run(_BASELINE, published.scene())[1]


def measure(published: PublishedRun, as_printed: bool = False, repeats: int = REPEATS) -> Timing:
    """Time the three methods in turn, and compare their medians."""
    scene, contenders = published.scene(as_printed=as_printed), (_APDR, _BASELINE, _TRUE_PROJECTION)
    rounds = [[_run(contender, scene) for contender in contenders] for _ in range(repeats)]
    inexact, baseline, exact = (statistics.median(r[i][0] for r in rounds) for i in range(3))
    calls, baseline_calls, _ = (work.oracle_calls for _, work in rounds[0])
    return Timing(published, inexact / baseline, calls / baseline_calls, inexact / exact)
