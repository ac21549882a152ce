"""The theorem's bound cannot be raised, though CondG works far past it: ours, not the paper's."""

import numpy as np

from apdr.articles import blocks
from apdr.articles.blocks import prose
from apdr.articles.cycle_figure import cycle_figure, threshold
from apdr.articles.model import Block, Later, Section
from apdr.lessons.model import Node
from apdr.paper.first_cycle import EPSILONS, ITERATIONS, PAIRS, STARTS, Search, search
from apdr.paper.sharp_bound import Cycle, polytopes, triangles
from apdr.problems.film import Mark, Panel
from apdr.solver.theorem import epsilon_bound

_PERIODS = range(2, 21)
_DIGITS = 6  # to which CondG's run on the triangles closes the gap


def _figure() -> list[Node]:
    return [cycle_figure(triangles())]


def _triangles(cycle: Cycle) -> list[Block]:
    return [
        *prose(
            "This section is ours, not the paper’s. With δ = ε, the theorem needs ε < 1/4. "
            "**For every ε above 1/4 there are two polytopes that meet, and a run that obeys "
            "Algorithm 2 and never converges.**\n\n"
            "Algorithm 2 may take any point of an accepted region as a projection. These runs "
            "choose badly on purpose. Here is one on two triangles, with $A$ inside $B$. It always "
            f"takes a corner, and is back at its start after {len(cycle.x)} iterations."
        ),
        Later("triangles", _figure, "cycle"),
        *prose(
            "> Move ε. The cycle stays as it is, and only the green regions change. From "
            f"ε = {threshold(cycle):g} they hold both chosen corners."
        ),
    ]


def _periods(plane: Cycle) -> list[Node]:
    least = {period: polytopes(period).least_epsilon() for period in _PERIODS}
    bound = epsilon_bound(plane.onto_a.hull, plane.onto_b.hull)
    points, period, longest = np.array([*least.items()]), len(plane.x), _PERIODS[-1]
    window = np.array([[-0.9, 0.2], [longest + 0.9, 0.53]])
    marks = [
        Mark("line", "x thin faint", points),
        Mark("dot", "x", points, "least ε, in any dimension", 3.5),
        Mark("triangle", "b", np.array([[period, plane.least_epsilon()]]), "the two triangles", 6),
        Mark("line", "good dashed", np.array([[1, bound], [longest, bound]]), "the bound, 1/4"),
    ]
    return [
        *prose(
            "With more dimensions and a longer period, a smaller ε is enough. For each period "
            r"$N$ we build two polytopes in $\mathbb R^{3N}$ whose cycle is accepted exactly when "
            r"$\varepsilon \ge N / (4(N - 1))$, which falls to 1/4. No cycle of that period is "
            "accepted at a smaller ε, on any sets."
        ),
        blocks.chart(Panel("", window, marks, axes=("period N", "ε"), true_shape=False)),
        *prose(
            f"> Period {period} needs {least[period]:.3f} in $\\mathbb R^{{{3 * period}}}$, where "
            f"the triangles need {threshold(plane):g} in the plane. Period {longest} needs about "
            f"{least[longest]:.3f}. At exactly 1/4 there is no cycle, but we do not know whether "
            "every run converges. The proofs are in the manual, in `docs/bound.md`."
        ),
    ]


def _finding(found: Search) -> str:
    if found.scene is None:
        return f"**No run cycles up to ε = {EPSILONS[-1]:g}.**"
    epsilon = found.scene.epsilon
    return (
        "We then take the first run that cycles, and change its sets and its start a little at a "
        f"time, to lower its ε. **The least ε at which we find CondG in a cycle is {epsilon:g}, "
        f"which is {epsilon / found.bound:.2g} times the bound.** That run repeats itself every "
        f"{found.length} iterations."
    )


def _search() -> list[Node]:
    found, cycle = search(), triangles()
    run = cycle.with_condg(threshold(cycle), 10.0**-_DIGITS)
    nodes = prose(
        "**CondG chooses better.** On the same triangles, from the same start and at "
        f"ε = {threshold(cycle):g}, it brings the gap below $10^{{-{_DIGITS}}}$ in "
        f"{run.iterations} iterations. To see where it fails, we run {PAIRS} random pairs of "
        f"crossing ellipses from {STARTS} starts each, and count the runs that are unfinished "
        f"after {ITERATIONS} iterations."
    )
    rows = [
        [f"{epsilon:g}", f"{epsilon / found.bound:.2g}", f"**{count:,}**"]
        for epsilon, count in zip(EPSILONS, found.unfinished, strict=True)
    ]
    nodes += blocks.table(["ε", "Times the bound", f"Unfinished, of {PAIRS * STARTS:,}"], rows)
    nodes += prose(_finding(found))
    if found.scene is not None:
        nodes.append(blocks.playground_link("Open this cycle", found.scene))
    return nodes + prose(
        "That is why a larger ε works in practice and still cannot be promised. The theorem "
        "covers every choice of accepted points, the worst included. A wider range would need a "
        "proof about CondG’s own choices, and a search is no proof: other sets may fail sooner."
    )


def section() -> Section:
    """A cycle in the plane, those that approach the bound, and the search for one of CondG's."""
    cycle = triangles()
    contents = [*_triangles(cycle), *_periods(cycle), Later("bound", _search)]
    return Section("bound", ["Our addition: the bound cannot be raised"], contents)
