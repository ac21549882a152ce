"""Table 2: the time of ApDR relative to exact Douglas-Rachford."""

import statistics
import time
from dataclasses import dataclass

from apdr.checks import Array
from apdr.inner.condg import condg
from apdr.paper.experiments import EXPERIMENTS, PublishedRun
from apdr.rounding import SLACK, norm
from apdr.sets.geometry import geometries
from apdr.solver.methods.douglas_rachford import approximate_douglas_rachford, douglas_rachford
from apdr.solver.methods.projector import Method, Projector
from apdr.solver.options import Options

BASELINE_INNER_GAP = 1e-6
INEXACT_RUNS = [run for e in EXPERIMENTS.values() for run in e.runs if run.epsilon is not None]


class _BaselineProjector(Projector):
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


def measure(published: PublishedRun, as_printed: bool = False, repeats: int = 30) -> Timing:
    """Time the bare iterations of the three methods in turn, and compare their medians."""
    scene = published.scene(as_printed=as_printed)
    (a, b), options = geometries(scene.a.build(), scene.b.build()), Options(**scene.options())
    start, tolerance = a.flat("start", scene.start), options.tolerance or 0.0

    def once(method: Method, projector: type[Projector]) -> tuple[float, int]:
        onto_a, onto_b = projector("a", a, options), projector("b", b, options)
        steps, began = method(onto_a, onto_b, start), time.perf_counter()
        for _ in range(options.max_iterations):
            _, y_a, y_b = next(steps)
            if norm(y_a - y_b) < tolerance:
                break
        return time.perf_counter() - began, onto_a.oracle_calls + onto_b.oracle_calls

    contenders = (
        (approximate_douglas_rachford, Projector),
        (douglas_rachford, _BaselineProjector),
        (douglas_rachford, Projector),
    )
    rounds = [[once(*contender) for contender in contenders] for _ in range(repeats)]
    inexact, baseline, exact = (statistics.median(r[i][0] for r in rounds) for i in range(3))
    return Timing(published, inexact / baseline, rounds[0][0][1] / rounds[0][1][1], inexact / exact)
