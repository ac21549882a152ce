"""How far the theorem's bound is from the first failure: our experiment, not the paper's."""

from apdr.articles import blocks
from apdr.articles.blocks import prose
from apdr.articles.model import Later, Section
from apdr.lessons.model import Node
from apdr.paper.first_cycle import EPSILONS, ITERATIONS, PAIRS, STARTS, Search, search


def _finding(found: Search) -> str:
    if found.scene is None:
        return f"**No run cycles up to ε = {EPSILONS[-1]:g}.**"
    epsilon = found.scene.epsilon
    return (
        "We then take the first run that cycles, and change its sets and its start a little at a "
        f"time, to lower its ε. **The least ε at which we find a cycle is {epsilon:g}, which is "
        f"{epsilon / found.bound:.2g} times the bound.** That run repeats itself every "
        f"{found.length} iterations, so some bound is needed."
    )


def _search() -> list[Node]:
    found = search()
    nodes = prose(
        f"This experiment is ours, not the paper’s. With δ = ε, the theorem needs "
        f"ε < {found.bound:g}. At each ε below, we run {PAIRS} random pairs of crossing ellipses "
        f"from {STARTS} starts each, and count the runs that are unfinished after {ITERATIONS} "
        "iterations."
    )
    rows = [
        [f"{epsilon:g}", f"{epsilon / found.bound:.2g}", f"**{count:,}**"]
        for epsilon, count in zip(EPSILONS, found.unfinished, strict=True)
    ]
    nodes += blocks.table(["ε", "Times the bound", f"Unfinished, of {PAIRS * STARTS:,}"], rows)
    nodes += prose(
        f"{_finding(found)} The search does not show that smaller values are safe: other sets "
        "may fail sooner, and only the theorem’s range is proved."
    )
    if found.scene is not None:
        nodes.append(blocks.playground_link("Open this cycle", found.scene))
    return nodes


def section() -> Section:
    """The search, its counts, and the first cycle that it found."""
    return Section("bound", ["Our addition: how tight is the bound?"], [Later("bound", _search)])
