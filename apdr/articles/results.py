"""The paper's tables and figures, recomputed beside the published numbers."""

from functools import cache, partial

import numpy as np

from apdr.articles import blocks
from apdr.articles.blocks import prose
from apdr.articles.model import Block, Cases, Later, Section
from apdr.checks import Array
from apdr.lessons.model import Node
from apdr.paper import timing
from apdr.paper.comparison import Comparison, compare_all
from apdr.paper.experiments import EXPERIMENTS, PublishedRun
from apdr.plane.shapes import outline, window
from apdr.problems.film import Mark, Panel

# By their words in the address: each one's name, and whether Algorithm 2 is run as printed.
_CONVENTIONS = {
    "published": ("Published conventions", False),
    "printed": ("Algorithm 2 as printed", True),
}
_RUN_STYLES = ("a", "good", "other")
_OPEN = "Open in the Playground"

_comparisons = cache(compare_all)


def _name(b: str) -> str:
    return f"${b[0]}_{b[1]}$"


def _scientific(value: float) -> str:
    mantissa, exponent = f"{value:.1e}".split("e")
    if value == 0 or int(exponent) == 0:
        return mantissa
    return rf"${mantissa} \times 10^{{{int(exponent)}}}$"


def _mark(comparison: Comparison) -> str:
    if comparison.result.iterations != comparison.published.iterations:
        return "≠"
    if not comparison.remark:
        return "✓"
    return "†" if comparison.remark == "bracket differs" else "‡"


def _iterations(*, as_printed: bool) -> list[Node]:
    table, rows = _comparisons(as_printed=as_printed), []
    for runs in zip(*table.values(), strict=True):
        rows.append(
            [f"**{runs[0].published.label}**", *(f"**{c.cells[0]}** {_mark(c)}" for c in runs)]
        )
        rows.append(["published", *(c.cells[1] for c in runs)])
    everything = [c for runs in table.values() for c in runs]
    return blocks.table(["Run", *map(_name, table)], rows) + prose(
        "> Bold rows are computed here. In brackets, the first iteration with a common point. "
        "† The bracket differs. ‡ The paper gives no bracket. ≠ The count differs.\n\n"
        f"**{sum(c.reproduces for c in everything)} of {len(everything)} runs reproduce.** The "
        "largest deviation from any plotted number is "
        f"{_scientific(max(c.deviation for c in everything))}."
    )


def table_1() -> Section:
    """Iterations, with the choice of conventions that every later result follows."""
    names = {word: name for word, (name, _) in _CONVENTIONS.items()}
    cases = {word: _iterations(as_printed=printed) for word, (_, printed) in _CONVENTIONS.items()}
    contents: list[Block] = [
        *prose(
            "Set $A$ is the ellipse $E_1$. Set $B$ is an ellipse or a half-plane that overlaps it "
            "($E_2$, $H_1$) or only touches it ($E_3$, $H_2$). The published runs begin "
            "[differently from the printed algorithm](#differences), and both are run here."
        ),
        blocks.choice("conventions", "Conventions", names),
        Cases("conventions", cases),
    ]
    return Section("table-1", ["Table 1: iterations"], contents)


def _link(run: PublishedRun, *, as_printed: bool) -> Node:
    others = [pin.epsilon or 0.0 for pin in EXPERIMENTS[run.b].pins_beside(run)]
    return blocks.playground_link(_OPEN, run.scene(as_printed=as_printed), others)


def _panel(comparison: Comparison, view: Array) -> Panel:
    """Shadows are drawn where the paper draws them."""
    published, result = comparison.published, comparison.result
    plotted = published.x if published.y_a is None else np.vstack((published.x, published.y_a))
    marks = [
        Mark("area", "a", outline(result.a, view), "A"),
        Mark("area", "b", outline(result.b, view), "B"),
        Mark("line", "x thin", result.x),
        Mark("dot", "x", result.x, "iterate, computed", 1.9),
    ]
    if published.y_a is not None:
        marks.append(Mark("diamond", "shadow", result.y_a, "shadow, computed", 2.8))
    marks.append(Mark("dot", "proof ring", plotted, "published", 4.4))
    return Panel("", view, marks, axes=("", ""))


def _figures(b: str, *, as_printed: bool) -> list[Node]:
    comparisons, (first, second) = _comparisons(as_printed=as_printed)[b], EXPERIMENTS[b].figures
    view = window(*(c.result for c in comparisons))
    pictures = [
        blocks.Still(
            prose(f"**{c.published.label}** · off by at most {_scientific(c.deviation)}"),
            _panel(c, view),
            [_link(c.published, as_printed=as_printed)],
        )
        for c in comparisons
    ]
    gaps = [
        blocks.Gaps(c.published.label, style, c.result.gaps, c.published.gaps)
        for c, style in zip(comparisons, _RUN_STYLES, strict=True)
    ]
    return [
        *prose(f"**Figure {first}: the iterates** for $A = E_1$ and $B =$ {_name(b)}."),
        blocks.stills(*pictures),
        *prose(rf"**Figure {second}: the gap** $\|y_A^k - y_B^k\|$ at each iteration $k$."),
        blocks.gap_chart(gaps, comparisons[0].result.tolerance),
        {"tag": "blockquote", "children": [_link(comparisons[0].published, as_printed=as_printed)]},
    ]


def figures() -> Section:
    """Two figures for each experiment."""
    names = {b: f"{_name(b)}: {each.description}" for b, each in EXPERIMENTS.items()}
    cases = {
        word: [Cases("experiment", {b: _figures(b, as_printed=printed) for b in EXPERIMENTS})]
        for word, (_, printed) in _CONVENTIONS.items()
    }
    contents: list[Block] = [
        *prose(
            "Dots are computed here, and rings are the points that the paper plots. In the "
            "Playground a run can be dragged, with the other two pinned beside it."
        ),
        blocks.choice("experiment", "Experiment", names),
        Cases("conventions", cases),
    ]
    return Section("figures", ["The figures"], contents)


def _times(machine: str, *, as_printed: bool) -> list[Node]:
    header = ["Run", "Time", "Published", "Oracle calls", "Time, true projection"]
    rows = [
        [
            f"{_name(t.published.b)}, {t.published.label}",
            f"**{t.time_ratio:.2f}**",
            f"{t.published.relative_time:.2f}",
            f"**{t.oracle_ratio:.2f}**",
            f"**{t.true_projection_ratio:.2f}**",
        ]
        for t in (timing.measure(run, as_printed) for run in timing.INEXACT_RUNS)
    ]
    return blocks.table(header, rows) + prose(
        f"> Bold numbers are computed here. Times are those of {machine}: medians of "
        f"{timing.REPEATS} runs of each method, taken in turn."
    )


def table_2(*, is_stored: bool) -> Section:
    """Relative times. A site has them stored, and a server measures them when it is asked to."""
    machine = "the machine that built this site" if is_stored else "this server"
    button = None if is_stored else "Measure on this server"
    cases = {
        word: [Later(f"times-{word}", partial(_times, machine, as_printed=printed), button=button)]
        for word, (_, printed) in _CONVENTIONS.items()
    }
    contents: list[Block] = [
        *prose(
            "The paper divides the time of ApDR by that of Douglas–Rachford with CondG run to an "
            "inner gap of $10^{-6}$. Below 1, ApDR is faster. The ratio of oracle calls does not "
            "depend on the machine’s speed. The last column is against the true ellipse "
            "projection, by Newton’s method."
        ),
        Cases("conventions", cases),
    ]
    return Section("table-2", ["Table 2: time"], contents)
